"""Rows, DataFrames and other libraries' tables as the typed text that the command reads."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterator
from typing import Any, BinaryIO

import numpy
import pandas

# A float holds every whole number below this one, and rounds some above it.
_EXACT = 2**53


def is_table(thing: Any) -> bool:
    """Report whether something has columns with names: a table of pandas, polars or Arrow, or an array of records."""
    if isinstance(thing, numpy.ndarray):
        return thing.dtype.names is not None
    return hasattr(thing, "column_names") or hasattr(thing, "columns")


def as_table(data: Any) -> pandas.DataFrame:
    """Return any table or rows as a DataFrame, whose columns are a RangeIndex if they have no names."""
    if isinstance(data, pandas.DataFrame):
        return data
    if is_table(data) and not isinstance(data, numpy.ndarray):
        return _from_another_library(data)
    rows = list(data) if isinstance(data, Iterator) else data
    if numpy.ma.isMaskedArray(rows) and holds_names(rows):
        rows = rows.tolist()
    table = pandas.DataFrame(rows)
    # In a column with a gap, pandas turns integers into floats. That could round two long names to the same one.
    rounded = [name for name, column in table.items() if column.dtype.kind == "f" and (column.abs() >= _EXACT).any()]
    if rounded and isinstance(rows, (list, tuple, dict)):
        table[rounded] = pandas.DataFrame(rows, dtype=object)[rounded]
    return table


def holds_names(array: numpy.ndarray) -> bool:
    """Report whether an array has words, or integers that are too long for a float."""
    if array.dtype.kind in "iu":
        return bool(numpy.ma.filled((array >= _EXACT) | (array <= -_EXACT), False).any())
    if array.dtype.kind == "O":
        return any(isinstance(cell, str) or isinstance(cell, int) and abs(cell) >= _EXACT for cell in array.flat)
    return array.dtype.kind == "U"


def _from_another_library(table: Any) -> pandas.DataFrame:
    try:
        return table.to_pandas()
    except (AttributeError, ImportError):  # polars needs pyarrow for that.
        names = table.column_names if hasattr(table, "column_names") else table.columns
        return as_table({name: _values(table[name]) for name in names})


def _values(column: Any) -> list[Any]:
    return column.to_pylist() if hasattr(column, "to_pylist") else list(column)


def is_numbered(table: pandas.DataFrame) -> bool:
    """Report whether the columns have no names, only the numbers that pandas gives them."""
    return isinstance(table.columns, pandas.RangeIndex)


def is_square(table: pandas.DataFrame) -> bool:
    """Report whether a table has the same names on top and at the side, in any order."""
    top, side = list(map(str, table.columns)), set(map(str, table.index[:len(table.columns) + 1]))
    return len(table) == len(top) == len(side) > 1 and set(top) == side


def is_stack(table: pandas.DataFrame) -> bool:
    """Report whether a table has a matrix for each time, one below another, as ``rolling().corr()`` gives."""
    if table.index.nlevels != 2 or table.shape[1] < 2:
        return False
    return set(table.index.unique(level=1)) == set(table.columns)


def with_index(table: pandas.DataFrame) -> pandas.DataFrame:
    """Make the index a column, unless it only numbers the rows or repeats a column."""
    names = list(table.index.names)
    if names == [None]:
        if pandas.api.types.is_integer_dtype(table.index):
            return table
        names = ["time" if isinstance(table.index, (pandas.DatetimeIndex, pandas.PeriodIndex)) else ""]
    return table if any(name in table.columns for name in names) else _index_as_columns(table.rename_axis(names))


def with_row_names(matrix: pandas.DataFrame) -> pandas.DataFrame:
    """Make the index of a matrix its first column, spelled as the names on top are."""
    return _index_as_columns(matrix.set_axis(pandas.Index(map(str, matrix.index), name=""), axis=0))


def _index_as_columns(table: pandas.DataFrame) -> pandas.DataFrame:
    # Among headers that are dates, pandas would turn an empty one into NaT.
    return table.set_axis([str(name) for name in table.columns], axis=1).reset_index()


def has_floats(table: pandas.DataFrame) -> bool:
    return any(dtype.kind in "fm" for dtype in table.dtypes)


def write(table: pandas.DataFrame, file: BinaryIO) -> None:
    """Write a header and rows. Text is in quotes, so that "NA" is a name and no gap. Numbers keep every digit."""
    cells = pandas.DataFrame({i: _marked(table.iloc[:, i]).array for i in range(table.shape[1])})
    text = io.TextIOWrapper(file, encoding="utf-8", newline="")
    cells.to_csv(text, index=False, header=[str(name) for name in table.columns], quoting=csv.QUOTE_NONNUMERIC)
    text.detach()


def spell(values: list[Any]) -> list[str]:
    """Return values as a column of them would be written."""
    column = _plain(pandas.Series(values))
    return ["" if gap else str(value) for value, gap in zip(column, column.isna())]


class _Seconds(float):
    """A length of time. It is written with ~ before it, which tells the command to ignore any unit in the header."""

    def __repr__(self) -> str:
        return "~" + super().__repr__()

    __str__ = __repr__


def _marked(column: pandas.Series) -> pandas.Series:
    if isinstance(column.dtype, pandas.CategoricalDtype):
        column = column.astype(object).infer_objects()
    if pandas.api.types.is_timedelta64_dtype(column):
        return pandas.Series([_Seconds(seconds) for seconds in _plain(column)], dtype=object)
    return _plain(column)


def _plain(column: pandas.Series) -> pandas.Series:
    types = pandas.api.types
    if isinstance(column.dtype, pandas.PeriodDtype):
        return _plain(column.dt.start_time)
    if types.is_datetime64_any_dtype(column):
        return _dates(column)
    if types.is_timedelta64_dtype(column):
        return column / pandas.Timedelta(seconds=1)
    if types.is_bool_dtype(column):
        return column.astype("Int64")
    if not types.is_float_dtype(column):
        return column
    # pandas turns a column of whole names into floats when one is missing.
    column = column.astype("float64")
    numbers = column.dropna()
    return column.astype("Int64") if ((numbers % 1 == 0) & (numbers.abs() < _EXACT)).all() else column


def _dates(column: pandas.Series) -> pandas.Series:
    """Spell dates in UTC, in the shortest form that suits them all, since they may become labels."""
    if column.dt.tz is not None:
        column = column.dt.tz_convert("UTC").dt.tz_localize(None)
    moments, known = column.to_numpy(), column.notna().to_numpy()
    unit = next((u for u in ("D", "s", "us") if (moments.astype(f"datetime64[{u}]") == moments)[known].all()), "ns")
    return pandas.Series(numpy.where(known, numpy.datetime_as_string(moments, unit), None))
