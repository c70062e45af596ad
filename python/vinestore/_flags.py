"""Keywords as the command's flags."""

from __future__ import annotations

import datetime
import os
from collections.abc import Iterable, Mapping
from typing import Any, Union

import numpy
import pandas

from ._times import DATES, DURATIONS, as_number
from ._wording import SWITCHES

# The types of common keywords. A Version is a number, a tag or "head". A Frame is a number, which may be a fraction
# or count from the end, or else a label. A Length is a number, or a duration such as "5m".
Path = Union[str, "os.PathLike[str]"]
Version = Union[int, str]
Frame = Union[float, str, datetime.date, datetime.timedelta]
Length = Union[float, str, datetime.timedelta]

# A dataset remembers these switches, so False must be passed on to turn them off. Any other is left out, since the
# command refuses some switches together, whatever their values.
_REMEMBERED = {"bipartite", "descending", "exact-names", "keep-order", "skip-incomplete"}


def flags(keywords: Mapping[str, Any]) -> list[str]:
    """Spell keywords as flags. None leaves one out."""
    spelled = []
    for keyword, value in keywords.items():
        name = keyword.rstrip("_").replace("_", "-")
        if value is None or value is False and name in SWITCHES - _REMEMBERED:
            continue
        if name == "header" and isinstance(value, bool):
            value = "yes" if value else "no"
        elif name == "grid" and not isinstance(value, str):
            value = ":".join(word(_value(part)) for part in value)
        elif name in ("infinite", "alive-at"):
            value = _value(value)
        elif name == "vertices-at":
            value = as_number(value)
        elif name == "output":
            value = os.path.abspath(value)
        spelled.append(f"--{name}={word(value)}")
    return spelled


def _value(value: Any) -> Any:
    """Return a value of the filtration, with a duration as seconds.

    A date is left to the command, which knows whether a dataset has dates.
    """
    return as_number(value) if isinstance(value, DURATIONS) else value


def word(value: Any) -> str:
    """Spell one value as the command reads it, with every digit."""
    if isinstance(value, (bool, numpy.bool_)):
        return "true" if value else "false"
    if isinstance(value, DURATIONS):
        return f"{numpy.format_float_positional(as_number(value), trim='-')}s"
    if isinstance(value, DATES):
        return pandas.Timestamp(value).isoformat()
    if isinstance(value, (float, numpy.floating)):
        # A version may come out of a DataFrame as 3.0.
        return str(int(value)) if float(value).is_integer() else repr(float(value))
    if isinstance(value, Mapping):
        return ",".join(f"{role}={column}" for role, column in value.items())
    if isinstance(value, Iterable) and not isinstance(value, str):
        return ",".join(map(word, value))
    return str(value)
