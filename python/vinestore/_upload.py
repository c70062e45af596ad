"""Hands Python's objects to the command, as files in a temporary folder.

A table, and most arrays, start with a line of JSON that says what a reader could only guess:
the labels, the decimal mark, and so on. input/internal/source/preamble.go reads that line.

The command runs in that folder, and each file is named for the argument that it holds, as "frames.npy" is. Messages
leave the ending out, and so speak of the argument. The log keeps the whole name, by which resume=True finds an
earlier run, so the names must stay the same in every release.
"""

from __future__ import annotations

import json
import os
import re
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, BinaryIO

import numpy
import pandas

from . import _arrays, _tables
from ._command import Command
from ._errors import warn
from ._messages import Message

_PREAMBLE_MARK = b"\x93VINESTORE"


def is_path(thing: Any) -> bool:
    return isinstance(thing, (str, os.PathLike))


class Upload:
    """The files of one call, and its flags. ``remembers`` says that the dataset has further flags from its import."""

    def __init__(self, keywords: Mapping[str, Any], remembers: bool = False) -> None:
        self.remembers = remembers
        self.keywords = {keyword: value for keyword, value in keywords.items() if value is not None}
        if isinstance(self.keywords.get("nodes"), Iterator):
            self.keywords["nodes"] = list(self.keywords["nodes"])
        for keyword in ("nodes", "mask", "values"):
            if is_path(self.keywords.get(keyword)):
                self.keywords[keyword] = os.path.abspath(self.keywords[keyword])
        self._folder = tempfile.TemporaryDirectory(prefix="vinestore-")
        self._tables: list[Path] = []
        self.has_array = False

    def __enter__(self) -> Upload:
        return self

    def __exit__(self, *_: object) -> None:
        self._folder.cleanup()

    def run(self, command: Command, verb: str, *arguments: str, frames: Iterable[str] = ()) -> None:
        files = {"nodes": self._nodes(self.keywords.get("nodes")), "mask": self._mask(self.keywords.get("mask"))}
        line = command.line(verb, arguments, {**self.keywords, **files})
        dashes = line.index("--")
        line[dashes:dashes] = [f"--frames={file}" for file in frames]
        command.run(line, self._folder.name, self._reword)

    def _reword(self, message: Message) -> str:
        """Speak of arguments and their rows in place of files and their lines."""
        text, place = message.text, message.place
        if place is not None and self.path(place["file"]) in self._tables:
            frame = f"frame {place['frame']}: " if place["frame"] else ""
            text = text.replace(place["text"], f"{place['file']}: {frame}{_row(place['line'])}", 1)
        for file in Path(self._folder.name).glob("*.*"):
            text = re.sub(rf"(?<![\w/-]){re.escape(file.name)}\b", file.stem, text)
        return text

    def path(self, name: str) -> Path:
        return Path(self._folder.name, name)

    def _create(self, name: str, **preamble: Any) -> BinaryIO:
        self.path(name).parent.mkdir(exist_ok=True)
        file = self.path(name).open("wb")
        known = {key: value for key, value in preamble.items() if value is not None}
        # Without a preamble the command can read an array in place, which pays if it must jump along another axis.
        if known or self.keywords.get("time_axis", "none") == "none":
            file.write(_PREAMBLE_MARK + json.dumps(known).encode() + b"\n")
        return file

    def write(
        self, name: str, table: pandas.DataFrame, indexed: pandas.DataFrame | None = None,
        labels: list[str] | None = None,
    ) -> str:
        """Write a table. If ``indexed`` is given, write that: the same table with its index as columns."""
        written = table if indexed is None else indexed
        # Only numbers that the table holds as text can have a decimal comma.
        decimal = "point" if _tables.has_floats(written) else self.keywords.get("decimal")
        with self._create(
            name, numbered=_tables.is_numbered(written), index=written.shape[1] - table.shape[1], decimal=decimal,
            labels=labels,
        ) as file:
            _tables.write(written, file)
        self._tables.append(self.path(name))
        self.keywords.setdefault("exact_names", True)
        return name

    def save(self, name: str, data: Any, labels: list[str] | None = None, names: list[str] | None = None) -> str:
        """Write an array, with the labels of its frames and the names of a matrix's rows."""
        self.has_array = True
        with self._create(name, labels=labels, names=names) as file:
            numpy.save(file, _arrays.numbers(data))
        return name

    def save_each(self, name: str, arrays: Iterable[Any], labels: list[str] | None = None) -> str:
        """Write arrays one after another, so that they may differ in shape."""
        with self._create(name, labels=labels) as file:
            for array in arrays:
                numpy.save(file, _arrays.numbers(array))
        return name

    def _mask(self, mask: Any) -> Any:
        """Return the file of a mask. What an array has as NaN, or masks, is left out as 0 is."""
        if mask is None or is_path(mask):
            return mask
        return self.save("mask", numpy.nan_to_num(_arrays.numbers(mask)) != 0)

    def _nodes(self, nodes: Any) -> Any:
        """Return the file of a table of nodes, or of their names."""
        if nodes is None or is_path(nodes):
            return nodes
        if isinstance(nodes, Mapping) and any(numpy.isscalar(value) for value in nodes.values()):
            warn("took only the keys of nodes; for values, pass a DataFrame with the columns name and value")
        is_rows = _tables.is_table(nodes) or isinstance(nodes, numpy.ndarray) and nodes.ndim == 2
        table = _tables.as_table(nodes if is_rows else {"name": list(nodes)})
        return self.write("nodes", table, _tables.with_index(table))


def _row(line: int) -> str:
    """Name the row on a line of a file. Rows count from 0, as iloc does, and start below the header."""
    return f"row {line - 2}" if line > 1 else "header"
