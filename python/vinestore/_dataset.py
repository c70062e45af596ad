"""A dataset, and the ways in which it grows."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, Literal

import numpy

from . import _frames, _rows, _tables
from ._errors import Error, InputError
from ._flags import Frame, Length, Path, Version
from ._history import History
from ._upload import Upload, is_path


class Dataset(History):
    """A filtration with its history. Get one from a Store.

    Each call reads what is in the file at that moment. Those that read one version take
    ``at=`` a version or a tag, or ``frame=`` a number (-1 is the last), a fraction, a label or a date, or
    ``label=`` a label that may be a number, and else read the latest. ``len`` gives the number of frames.
    Those that read a range take ``from_``, ``to`` and ``every``. With ``fill=True`` those that read
    bars fill the triangles first, or a grid's squares and cubes, so that dimension 1 counts holes and dimension 2
    the voids of a volume. A dataset that was imported so needs no keyword.
    """

    # The graph whose nodes were the columns of the array that was imported.
    _graph: Any = None

    def __repr__(self) -> str:
        try:
            info = self.info()
        except Error:  # It may have been dropped.
            return f"<vinestore.Dataset {self.name!r} in {self._command.db}>"
        kind = ("filled " if info.get("filled") else "") + info["kind"]
        frames = f"{info['frames']:,} frame{'' if info['frames'] == 1 else 's'}"
        size = f"{frames}, {info['events']:,} events on {info['vertices']:,} vertices"
        return f"<vinestore.Dataset {self.name!r} in {self._command.db}: {kind}, {size}>"

    def __len__(self) -> int:
        """Return the number of frames. A filtration that was imported whole is one."""
        return self.info()["frames"]

    def __bool__(self) -> bool:
        """Return True, so that ``if dataset:`` neither runs the command nor depends on ``len``."""
        return True

    def extend(
        self, frames: Any, *, graph: Any = None, weight: str | None = "weight", node_value: str | None = None,
        format: str | None = None, resume: bool = False, **flags: Any,
    ) -> None:
        """Add frames to a series or a sweep, in any form that ``Store.import_frames`` takes.

        They are read with the keywords of the import, unless others are given. ``graph`` only says which node each
        column of an array belongs to. To go on after an interruption, pass all of the same frames again with
        ``resume=True``.
        """
        flags.update(format=format, resume=resume)
        frames = list(frames) if isinstance(frames, Iterator) else frames
        # The command remembers the import's keywords, but these two decide how the frames are handed over.
        is_table = _tables.is_table(frames) or isinstance(frames, Mapping)
        if format is None and is_table and self._first_input() == _frames.SIGNALS:
            flags["format"] = "signals"
        if flags.get("time_axis") is None and _frames.are_arrays(frames) and self.info()["kind"] == "series":
            flags["time_axis"] = 0
        with Upload(flags, remembers=True) as upload:
            files = _frames.files_of(upload, frames, self._graph if graph is None else graph, weight, node_value)
            if graph is None and upload.has_array and self._first_input() == _frames.NAMED_ARRAY:
                raise InputError(
                    f"the columns of {self.name!r} were those of a graph's nodes: pass that graph, or a DataFrame")
            upload.run(self._command, "sweep", self.name, *files)

    def _first_input(self) -> str:
        """Return what the log calls the input of the import."""
        return self.log()["runs"]["input"][0]

    def slice(
        self, name: str, value: float | Iterable[float], *, between: Literal["union", "intersection"] = "union",
        overwrite: bool = False, **flags: Any,
    ) -> Dataset:
        """Store the zigzag of the graphs that the frames of this series have at a value, as a new dataset.

        Frame k is at time k, and ``between`` two frames lies their union or their intersection. A list of values
        makes a frame for each, with a label such as ``value=0.3``.
        """
        self._ask("slice", name, value=value, between=between, overwrite=overwrite, **flags)
        return Dataset(self._command, name)

    def append(self, rows: Any, *, label: str | None = None, every: Length | None = None, **flags: Any) -> None:
        """Add rows, a table or a file, to those that the dataset has, as one frame with an optional ``label``.

        With ``every``, they become one frame for each so much of their time.
        """
        self.update(rows, append=True, label=label, every=every, **flags)

    def update(self, data: Any, *, weight: str | None = "weight", label: str | None = None, **flags: Any) -> None:
        """Replace the filtration by that of a table, a graph or a file, as one frame."""
        with Upload(dict(flags, label=label)) as upload:
            upload.run(self._command, "update", self.name, _rows.file_of(upload, data, weight))

    def switch(
        self,
        positions: int | Iterable[int] | Path,
        *,
        method: Literal["auto", "paper"] = "auto",
        **flags: Any,
    ) -> None:
        """Exchange the events at each position and the next, one version each. A path names a file of them.

        ``method="paper"`` gives the same results with only the link-cut trees of Dey, Hou and Parsa.
        """
        flags["method"] = method
        if is_path(positions):
            self._ask("switch", file=os.path.abspath(str(positions)), **flags)
            return
        with Upload(flags) as upload:
            many = positions if isinstance(positions, Iterable) else numpy.ravel(positions)
            with upload.path("positions").open("w") as file:
                file.writelines(f"{position}\n" for position in many)
            upload.keywords["file"] = "positions"
            upload.run(self._command, "switch", self.name)

    def tag(
        self, name: str, *, at: Version | None = None, frame: Frame | None = None, label: Frame | None = None,
        **flags: Any,
    ) -> None:
        """Give a version a name, which ``at`` then takes."""
        flags.update(at=at, frame=frame, label=label)
        self._ask("tag", name, **flags)

    def untag(self, name: str) -> None:
        """Remove a tag."""
        self._ask("tag", name, delete=True)

    def fork(
        self, name: str, *, at: Version | None = None, frame: Frame | None = None, label: Frame | None = None,
        **flags: Any,
    ) -> Dataset:
        """Start a new dataset from one version of this one."""
        flags.update(at=at, frame=frame, label=label)
        self._ask("fork", name, **flags)
        fork = Dataset(self._command, name)
        fork._graph = self._graph
        return fork
