"""Tells whether one of Python's objects is a table, a matrix or a graph, and writes its file."""

from __future__ import annotations

import os
from typing import Any

import numpy
import pandas

from . import _graphs, _sparse, _tables
from ._errors import warn
from ._upload import Upload, is_path


def file_of(upload: Upload, data: Any, weight: str | None = "weight") -> str:
    """Return the file of a table, a matrix or a graph."""
    if _graphs.is_graph(data):
        _graphs.write(data, weight, upload.path("graph.graphml"))
        upload.keywords.setdefault("exact_names", True)
        return "graph.graphml"
    note_unused(weight)
    if is_path(data):
        return os.path.abspath(data)
    if upload.keywords.get("skip"):
        warn("skip is for files, and left out no row; slice the table to do that")
    if _sparse.is_sparse(data):
        data = data.toarray()
        if not _asks_for_rows(upload):
            upload.keywords.setdefault("format", "matrix")
    if isinstance(data, numpy.ndarray) and not _tables.is_table(data) and _is_matrix(upload, data):
        return upload.save("matrix.npy", data)
    table = _tables.as_table(data)
    if _is_labelled_matrix(upload, table):
        upload.keywords.setdefault("format", "matrix")
        return upload.write("table.csv", table, _tables.with_row_names(table))
    return upload.write("table.csv", table, None if _tables.is_numbered(table) else _tables.with_index(table))


def _asks_for_rows(upload: Upload) -> bool:
    if "format" in upload.keywords:
        return upload.keywords["format"] != "matrix"
    return any(keyword in upload.keywords for keyword in ("columns", "window", "radius"))


def _is_matrix(upload: Upload, array: numpy.ndarray) -> bool:
    if _asks_for_rows(upload):
        return False
    is_square = array.ndim == 2 and array.shape[0] == array.shape[1]
    return "format" in upload.keywords or is_square and not _is_a_few_rows(array)


def _is_a_few_rows(square: numpy.ndarray) -> bool:
    """Report whether a square array is a short table of edges, such as three rows of u, v and weight.

    Such a table has words or huge integers as names. A matrix may have a huge integer too, for "no edge", but
    then it is symmetric, or wider than any table of edges.
    """
    return len(square) <= 5 and _tables.holds_names(square) and square.tolist() != square.T.tolist()


def _is_labelled_matrix(upload: Upload, table: pandas.DataFrame) -> bool:
    """Report whether a table is a matrix. The rows 0 to 2 of the columns 0 to 2 could as well be three edges."""
    if _asks_for_rows(upload) or not _tables.is_square(table):
        return False
    has_own_names = not _tables.is_numbered(table) and not isinstance(table.index, pandas.RangeIndex)
    return has_own_names or "format" in upload.keywords


def note_unused(weight: str | None) -> None:
    if weight not in ("weight", None):
        warn(f"weight= is for networkx graphs, and is unused; for a table, pass columns={{'w': {weight!r}}}")
