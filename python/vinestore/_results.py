"""What the command prints, as DataFrames and arrays."""

from __future__ import annotations

import io
import json
from typing import Any

import numpy
import pandas

from ._times import as_number

CELLS = ["creator", "destroyer"]
BAR = ["dim", "birth", "death", "type", *CELLS]
_VALUES = {"frame", "frame_a", "frame_b", "birth", "death", "value", "total", "longest", "entropy", "distance"}


def numbers(printed: bytes, columns: list[str] | None = None) -> pandas.DataFrame:
    """Read all or some columns of CSV. They must hold no names."""
    columns = columns or printed[:printed.index(b"\n")].decode().split(",")
    types = {name: "float64" if name in _VALUES else "int64" for name in columns}
    if b"\n," in printed:  # Only a vine can be empty, and it is the first column.
        types["vine"] = "Int64"
    return pandas.read_csv(io.BytesIO(printed), usecols=columns, dtype=types, float_precision="round_trip")


def named(printed: bytes, key: str, columns: list[str] | None = None) -> pandas.DataFrame:
    """Read the rows under a key of JSON, which unlike CSV changes no name. Other keys become the attrs.

    The columns are by default those of the first row.
    """
    document = json.loads(printed)
    rows = document.pop(key)
    return table_of(rows, columns or list(rows[0] if rows else ()), document)


def lines(printed: bytes, columns: list[str]) -> pandas.DataFrame:
    """Read JSON Lines."""
    return table_of(json.loads(b"[" + b",".join(printed.splitlines()) + b"]"), columns, {})


def table_of(rows: list[dict[str, Any]], columns: list[str], attrs: dict[Any, Any]) -> pandas.DataFrame:
    """Return rows of JSON with the type that each column has everywhere in this package."""
    table = pandas.DataFrame({name: _column(name, [row.get(name) for row in rows]) for name in columns})
    table.attrs.update(attrs)
    return table


def _column(name: str, values: list[Any]) -> pandas.Series:
    stem = name.removesuffix("_a").removesuffix("_b")
    if stem in CELLS:
        return pandas.Series([cell and (cell[0] if len(cell) == 1 else tuple(cell)) for cell in values], dtype=object)
    if stem in _VALUES:
        column = pandas.Series(values, dtype="float64")
        return column.fillna(numpy.inf) if stem == "death" else column
    if stem in ("u", "v", "vertex", "type", "event", "change"):
        return pandas.Series(values, dtype=object)
    return pandas.Series(values, dtype="Int64" if None in values else "int64")


def diagram(bars: pandas.DataFrame, descending: bool, infinite: Any) -> numpy.ndarray:
    """Return bars as rows with birth ≤ death. Dropping infinite ones is left to ``finite``."""
    points = numpy.array(bars[["birth", "death"]], dtype="float64")
    endless = numpy.isinf(points[:, 1])
    if infinite is not None and not _drops(infinite):
        # A bar that is born after the end has no length.
        later = numpy.minimum if descending else numpy.maximum
        points[endless, 1], endless = later(points[endless, 0], float(as_number(infinite))), numpy.zeros_like(endless)
    if descending:
        points = 0 - points
        points[endless, 1] = numpy.inf
    return numpy.sort(points, axis=1)


def finite(points: numpy.ndarray, infinite: Any) -> numpy.ndarray:
    return points[numpy.isfinite(points[:, 1])] if _drops(infinite) else points


def _drops(infinite: Any) -> bool:
    return isinstance(infinite, str) and infinite == "drop"
