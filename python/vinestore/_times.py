"""Dates and durations as the numbers and labels that a store has for them."""

from __future__ import annotations

import datetime
from typing import Any

import numpy
import pandas

DATES = (datetime.date, numpy.datetime64)
DURATIONS = (datetime.timedelta, numpy.timedelta64)
TIMES = (*DATES, *DURATIONS, pandas.Period)


def as_number(value: Any) -> Any:
    """Return a date as Unix seconds, a duration as seconds, and anything else as it is. No time zone means UTC."""
    if isinstance(value, DATES):
        nanoseconds = pandas.Timestamp(value).value
        return nanoseconds // 10**9 + nanoseconds % 10**9 / 1e9
    return pandas.Timedelta(value).value / 1e9 if isinstance(value, DURATIONS) else value


def labels_at(labels: pandas.Series, time: Any) -> pandas.Series:
    """Mark the labels that give a duration in seconds, or a date in Unix seconds or any spelling of ISO 8601."""
    numbers = pandas.to_numeric(labels.astype(str).str.removeprefix("t="), errors="coerce")
    if isinstance(time, DURATIONS):
        return numbers == as_number(time)
    moment = pandas.Timestamp(time.start_time if isinstance(time, pandas.Period) else time)
    # Parsing is slow, so only labels of that day are parsed. In another time zone it is the day before or after.
    days = [moment + pandas.Timedelta(days=shift) for shift in (-1, 0, 1)]
    near = {f"{day:%Y-%m-%d}" for day in days} | {f"{day:%Y-%m}" for day in days}
    spelled = labels.map(lambda label: str(label)[:10] in near and _is_at(label, moment)).astype(bool)
    return spelled | (numbers == as_number(moment))


def _is_at(label: str, moment: pandas.Timestamp) -> bool:
    try:
        return bool(pandas.Timestamp(label).value == moment.value)
    except ValueError:  # such as the file name 2024-01-31.csv
        return False
