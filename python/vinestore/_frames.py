"""Tells which form the frames of a series have, and writes their files."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from typing import Any

import numpy
import pandas

from . import _arrays, _graphs, _sparse, _tables
from ._errors import InputError, warn
from ._rows import note_unused
from ._upload import Upload, is_path

# The file that an array becomes when a graph names its columns. Dataset.extend looks for this name in the log,
# and then refuses an array that comes without the graph.
NAMED_ARRAY = "array-by-name.csv"
# The file of signals. By that name in the log, Dataset.extend knows that the index of a DataFrame holds labels.
SIGNALS = "signals"


def files_of(upload: Upload, data: Any, graph: Any, weight: str | None, node_value: str | None) -> list[str]:
    """Return the files of frames. A graph only names the columns of an array."""
    data = list(data) if isinstance(data, Iterator) else data
    if upload.keywords.get("format") == "signals" and not _are_paths(data):
        note_unused(weight)
        return [_signals(upload, data)]
    labels, data = _labels_and_frames(data)
    if are_arrays(data) and upload.keywords.get("time_axis") == "none":
        upload.keywords["time_axis"] = 0  # Each item is one frame, so the list is their axis of time.
    if isinstance(data, list) and _graphs.is_graph(data[0]):
        table = _graphs.table_of(data, labels or _arrays.numerals(len(data)), weight, node_value)
        return [upload.write("frames.csv", table, labels=labels)]
    note_unused(weight)
    if _are_paths(data):
        if labels:
            warn("files are labelled by their names, so the keys are unused")
        return [os.path.abspath(path) for path in data]
    if isinstance(data, list) and graph is None and _sparse.is_sparse(data[0]):
        return [_sparse.write(upload, data, labels)]
    if _tables.is_table(data) or graph is None and labels is None and _is_rows(upload, data):
        return [_table_of_frames(upload, _tables.as_table(data), graph)]
    if isinstance(data, list) and any(map(_has_named_values, data)):
        return [upload.write("frames.csv", _by_name(data), labels=labels)]
    if isinstance(data, list) and graph is None and _are_matrices(upload, data):
        return [_dense(upload, data, labels)]
    if isinstance(data, list) and graph is None and _are_tables_of_rows(upload, data):
        return [_table_for_each_frame(upload, data, labels)]
    if graph is None and (are_arrays(data) and _has_own_time_axes(upload) or _are_uneven_clouds(upload, data)):
        return [_array_for_each_item(upload, data, labels)]
    return [_array(upload, data, labels, _column_names(graph))]


def _are_paths(data: Any) -> bool:
    return is_path(data) or isinstance(data, (list, tuple)) and bool(data) and all(map(is_path, data))


def are_arrays(data: Any) -> bool:
    """Report whether something is a list or dict of arrays, and not one array in nested lists."""
    items = list(data.values()) if isinstance(data, Mapping) else data
    return isinstance(items, (list, tuple)) and all(isinstance(item, numpy.ndarray) for item in items)


def _signals(upload: Upload, data: Any) -> str:
    """Write a column for each signal. A dict has the signals by name."""
    if not _tables.is_table(data) and not isinstance(data, Mapping):
        return upload.save(SIGNALS, data)
    table = _tables.as_table(data)
    if table.index.names == [None] and not table.index.equals(pandas.RangeIndex(len(table))):
        table = table.rename_axis("")  # Its numbers are labels too, as in a part of a longer table.
    return upload.write(SIGNALS, table, _tables.with_index(table))


def _are_tables_of_rows(upload: Upload, frames: list[Any]) -> bool:
    """Report whether each frame is a table whose header matters, such as one of id, x and y."""
    if not all(map(_tables.is_table, frames)) or upload.keywords.get("format") == "grid":
        return False
    tables = [_tables.as_table(frame) for frame in frames]
    has_named_points = upload.keywords.get("format") == "points" and any(map(_has_named_rows, tables))
    return "columns" in upload.keywords or has_named_points or not all(map(_tables.is_numbered, tables))


def _has_named_rows(table: pandas.DataFrame) -> bool:
    return table.index.names == [None] and table.index.inferred_type == "string"


def _table_for_each_frame(upload: Upload, frames: list[Any], labels: list[str] | None) -> str:
    for number, frame in enumerate(frames):
        table = _tables.as_table(frame)
        indexed = _tables.with_index(table.rename_axis("id") if _has_named_rows(table) else table)
        upload.write(f"frames/{number}", table, indexed, [labels[number] if labels else ""])
    upload.keywords["keep_order"] = False  # The order of the numbers is that of the list.
    return "frames"


def _has_own_time_axes(upload: Upload) -> bool:
    """Report whether each array of a list has frames along an axis of its own, as each of several files has."""
    return str(upload.keywords.get("time_axis", 0)) not in ("0", "none")


def _are_uneven_clouds(upload: Upload, frames: Any) -> bool:
    """Report whether frames are n×d with one d and several n. Without a format, the dataset may remember it."""
    if not isinstance(frames, list) or upload.keywords.get("format", "points") != "points":
        return False
    shapes = {_arrays.numbers(frame).shape for frame in frames}
    return len(shapes) > 1 and {len(shape) for shape in shapes} == {2} and len({shape[1] for shape in shapes}) == 1


def _array_for_each_item(upload: Upload, arrays: list[Any], labels: list[str] | None) -> str:
    if not _has_own_time_axes(upload):
        return upload.save_each("frames.npy", ([array] for array in arrays), labels)
    if labels:
        raise InputError("each value of a dict is one frame, and so has no time_axis; pass a list of the arrays")
    return upload.save_each("frames.npy", arrays)


def _is_rows(upload: Upload, data: Any) -> bool:
    """Report whether a list holds the rows of one table. NumPy would turn all their cells into floats or text."""
    if not isinstance(data, list) or not isinstance(data[0], (list, tuple)):
        return False
    return any(isinstance(cell, str) for cell in data[0]) or "columns" in upload.keywords


def _table_of_frames(upload: Upload, table: pandas.DataFrame, graph: Any) -> str:
    if graph is None and _tables.is_stack(table) and "columns" not in upload.keywords:
        upload.keywords.setdefault("format", "matrix")
    if graph is None and upload.keywords.get("format") == "matrix":
        if len(table) == table.shape[1]:
            return _dense(upload, [table], None)
        if set(map(str, table.index)) == set(map(str, table.columns)):
            return upload.write("frames.csv", table, _tables.with_row_names(table))
    return upload.write("frames.csv", table, _tables.with_index(table))


def _are_matrices(upload: Upload, frames: list[Any]) -> bool:
    if "format" in upload.keywords:
        return upload.keywords["format"] == "matrix"
    return any(isinstance(frame, pandas.DataFrame) and _tables.is_square(frame) for frame in frames)


def _dense(upload: Upload, frames: list[Any], labels: list[str] | None) -> str:
    names, matrices = _arrays.aligned(frames)
    nodes = upload.keywords.get("nodes")
    if nodes is not None and (is_path(nodes) or set(map(str, nodes)) != set(names or ())):
        names = None  # The nodes are new names for the rows.
    if names:
        upload.keywords.setdefault("exact_names", True)
        upload.keywords.setdefault("format", "matrix")
    return upload.save("frames.npy", matrices, labels, names)


def _array(upload: Upload, data: Any, labels: list[str] | None, names: list[str] | None) -> str:
    if names is None or names == _arrays.numerals(len(names)):
        return upload.save("frames.npy", data, labels)
    array = numpy.atleast_2d(_arrays.numbers(data))
    if array.shape[1:] != (len(names),):
        raise InputError(f"the graph has {len(names)} nodes, and the frames have the shape {array.shape}")
    if set(names) == set(_arrays.numerals(len(names))):
        warn(
            f"the columns are taken in the order of the graph's nodes, which starts {', '.join(names[:5])}; "
            "if column k is that of the node k, pass pandas.DataFrame(values)")
    if labels and set(labels) == set(names):
        warn("the keys are taken as the labels of frames; if they are nodes, pass pandas.DataFrame(values)")
    return upload.write(NAMED_ARRAY, pandas.DataFrame(array, columns=names), labels=labels)


def _labels_and_frames(data: Any) -> tuple[list[str] | None, Any]:
    """Return the keys of a dict as labels. The frames are a list, unless they are one array or table."""
    if is_path(data) or _graphs.is_graph(data) or _sparse.is_sparse(data) or _is_one_named_frame(data):
        return None, [data]
    if _tables.is_table(data) or hasattr(data, "__array__"):
        return None, data
    frames = list(data.values() if isinstance(data, Mapping) else data)
    if not frames:
        raise InputError("there are no frames")
    if not isinstance(data, Mapping):
        return None, frames
    keys = pandas.Index(list(data))
    if keys.dtype.kind in "iufmM" and not keys.is_monotonic_increasing:
        warn("the frames come in the order of the dict, though its keys do not ascend")
    return _tables.spell(list(data)), frames


def _has_named_values(frame: Any) -> bool:
    if isinstance(frame, pandas.Series):
        return not isinstance(frame.index, pandas.RangeIndex) or frame.index.start != 0 or frame.index.step != 1
    return isinstance(frame, Mapping)


def _is_one_named_frame(data: Any) -> bool:
    if isinstance(data, Mapping):
        return bool(data) and all(isinstance(value, (int, float, numpy.number)) for value in data.values())
    return _has_named_values(data)


def _by_name(frames: list[Any]) -> pandas.DataFrame:
    """Return Series or dicts of values as a table with a row for each, and a gap where one lacks a name."""
    try:
        return pandas.DataFrame([pandas.Series(frame) for frame in frames]).reset_index(drop=True)
    except (ValueError, pandas.errors.InvalidIndexError) as cause:
        raise InputError(f"the frames cannot be matched by their names: {cause}") from None


def _column_names(graph: Any) -> list[str] | None:
    """Return the names of a graph's vertices in order, or None if the graph gives them no order."""
    if _graphs.is_graph(graph):
        return list(_graphs.names_of(graph).values())
    if isinstance(graph, pandas.DataFrame) and _tables.is_square(graph) and not _tables.is_numbered(graph):
        return [str(name) for name in graph.columns]
    return None
