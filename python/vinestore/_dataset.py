"""A dataset, and the ways in which it grows."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Iterable
from typing import Any, Literal

import numpy

from . import _frames, _rows
from ._errors import InputError
from ._history import History
from ._upload import Upload, is_path


class Dataset(History):
    """A filtration with its history. Get one from a Store.

    Each call reads what is in the file at that moment. Those that read one version take
    ``at=`` a version or a tag, or ``frame=`` a number, a fraction, a label or a date, and else read
    the latest. Those that read a range take ``from_``, ``to`` and ``every``. With ``fill=True`` those that read
    bars fill the triangles first, or a grid's squares and cubes, so that dimension 1 counts holes and dimension 2
    the voids of a volume. A dataset that was imported so needs no keyword.
    """

    # The graph whose nodes were the columns of the array that was imported.
    _graph: Any = None

    def __repr__(self) -> str:
        return f"<vinestore.Dataset {self.name!r} in {self._command.db}>"

    def extend(
        self, frames: Any, *, graph: Any = None, weight: str | None = "weight", node_value: str | None = None,
        **flags: Any,
    ) -> None:
        """Add frames to a series or a sweep, in any form that ``Store.import_frames`` takes.

        ``graph`` only says which node each column of an array belongs to. To go on after an
        interruption, pass all of the same frames again with ``resume=True``.
        """
        with Upload(flags) as upload:
            files = _frames.files_of(upload, frames, self._graph if graph is None else graph, weight, node_value)
            if files == ["frames.npy"] and graph is None and self.log()["runs"]["input"][0] == _frames.NAMED_ARRAY:
                raise InputError(
                    f"the columns of {self.name!r} were those of a graph's nodes: pass that graph, or a DataFrame")
            upload.run(self._command, "sweep", self.name, *files)

    def append(self, rows: Any, **flags: Any) -> None:
        """Add rows, a table or a file, to those that the dataset has, as one frame with an optional ``label``.

        With ``every``, they become one frame for each so much of their time.
        """
        self.update(rows, append=True, **flags)

    def update(self, data: Any, *, weight: str | None = "weight", **flags: Any) -> None:
        """Replace the filtration by that of a table, a graph or a file, as one frame."""
        with Upload(flags) as upload:
            upload.run(self._command, "update", self.name, _rows.file_of(upload, data, weight))

    def switch(
        self,
        positions: int | Iterable[int] | str | os.PathLike[str],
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
        with tempfile.NamedTemporaryFile("w", prefix="positions-") as file:
            many = positions if isinstance(positions, Iterable) else numpy.ravel(positions)
            file.writelines(f"{position}\n" for position in many)
            file.flush()
            self._ask("switch", file=file.name, **flags)

    def tag(self, name: str, **flags: Any) -> None:
        """Give a version a name, which ``at`` then takes."""
        self._ask("tag", name, **flags)

    def untag(self, name: str) -> None:
        """Remove a tag."""
        self._ask("tag", name, delete=True)

    def fork(self, name: str, **flags: Any) -> Dataset:
        """Start a new dataset from one version of this one."""
        self._ask("fork", name, **flags)
        fork = Dataset(self._command, name)
        fork._graph = self._graph
        return fork
