"""Frames that are sparse matrices of SciPy, as the rows of a table."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy
import pandas

from . import _arrays, _tables
from ._errors import InputError
from ._upload import Upload, is_path


def is_sparse(thing: Any) -> bool:
    """Report whether something is a sparse matrix of SciPy."""
    return hasattr(thing, "tocoo")


def write(upload: Upload, matrices: list[Any], labels: list[str] | None) -> str:
    """Write only the entries that are stored, as rows. The keywords for matrices are thus obeyed here."""
    keywords = upload.keywords
    nodes = keywords.get("nodes")
    names_rows = nodes is not None and not is_path(nodes) and not _tables.is_table(nodes)
    names = list(map(str, keywords.pop("nodes"))) if names_rows else None
    if keywords.get("format") == "matrix":
        del keywords["format"]
    rows = _rows_of(matrices, names, keep_zeros=keywords.pop("zero", None) != "absent")
    if "combine" not in keywords and not upload.remembers:
        rows = rows.drop_duplicates()  # A symmetric matrix has each edge twice, which would get a note.
    return upload.write("frames.csv", rows, labels=labels or [""] * len(matrices))


def _rows_of(matrices: Sequence[Any], names: Sequence[str] | None, keep_zeros: bool) -> pandas.DataFrame:
    """Return sparse matrices as frame,u,v,value. An entry that is not stored is no edge, and a row without v a node."""
    parts = []
    for frame, matrix in enumerate(matrices):
        if not is_sparse(matrix):
            raise InputError(f"frame {frame} is a {type(matrix).__name__}, among sparse matrices")
        size = matrix.shape[0]
        if size == 0 or matrix.shape != (size, size):
            raise InputError(f"frame {frame} has the shape {matrix.shape}, and a matrix of weights is square")
        if names is not None and len(names) != size:
            raise InputError(f"frame {frame} has {size} rows, and nodes= has {len(names)} names for them")
        entries = matrix.tocsr().tocoo()  # This adds up repeated entries, as SciPy does.
        edges = pandas.DataFrame({
            "u": numpy.minimum(entries.row, entries.col), "v": numpy.maximum(entries.row, entries.col),
            "value": entries.data.astype(float),
        })
        edges = edges[(edges.u != edges.v) & numpy.isfinite(edges.value) & (keep_zeros | (edges.value != 0))]
        vertices = numpy.array(names or _arrays.numerals(size), dtype=object)
        parts.append(pandas.DataFrame({"frame": frame, "u": vertices}))
        parts.append(edges.assign(frame=frame, u=vertices[edges.u], v=vertices[edges.v]))
    return pandas.concat(parts, ignore_index=True)[["frame", "u", "v", "value"]]
