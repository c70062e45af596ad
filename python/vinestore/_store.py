"""The file of datasets."""

from __future__ import annotations

import json
import os
from collections.abc import Iterator
from typing import Any, Union

import pandas

from . import _frames, _rows
from ._command import Command
from ._dataset import Dataset
from ._pictures import Viewer
from ._upload import Upload

Path = Union[str, "os.PathLike[str]"]


def open(path: Path | None = None, *, progress: bool | None = None) -> Store:
    """Return the store at a path, by default ``$VINESTORE_DB`` or vinestore.db.

    The file appears with its first dataset. Long calls show their progress on a terminal and in
    a notebook, unless ``progress`` says otherwise.
    """
    return Store(path or os.environ.get("VINESTORE_DB") or "vinestore.db", progress=progress)


class Store:
    """A file of datasets, which ``store[name]`` gives.

    It holds nothing open, so there is nothing to close, and it can be passed to other processes.
    """

    def __init__(self, path: Path, *, progress: bool | None = None) -> None:
        self.path = os.path.abspath(path)
        self._command = Command(self.path, progress)

    def __repr__(self) -> str:
        return f"<vinestore.Store {self.path}>"

    def __enter__(self) -> Store:
        return self

    def __exit__(self, *_: object) -> None:
        """Do nothing: every call has committed by the time that it returns."""

    def __getitem__(self, name: str) -> Dataset:
        dataset = Dataset(self._command, name)
        dataset.info()
        return dataset

    def __iter__(self) -> Iterator[str]:
        return iter(self.list()["name"])

    def __len__(self) -> int:
        return len(self.list())

    def list(self) -> pandas.DataFrame:
        """Describe each dataset, as ``Dataset.info`` does."""
        datasets = json.loads(self._command("list", json=True)) if os.path.exists(self.path) else []
        return pandas.DataFrame(datasets or {"name": []})

    def demo(self) -> None:
        """Make the small datasets of ``vinestore demo``."""
        self._command("demo")

    def import_file(self, name: str, path: Path, **flags: Any) -> Dataset:
        """Store a file of contacts, intervals, edges, points or any other format as a new dataset."""
        return self.import_table(name, os.fspath(path), **flags)

    def import_table(self, name: str, table: Any, **flags: Any) -> Dataset:
        """Store a DataFrame, or anything that makes one, as a file of the same columns would be.

        ``columns={"u": "From", "v": "To"}`` gives the roles of headers that are not plain. Dates
        become Unix seconds. An index counts as a column if it has a name or is not of integers.
        """
        return self.import_graph(name, table, **flags)

    def import_graph(self, name: str, graph: Any, *, weight: str | None = "weight", **flags: Any) -> Dataset:
        """Store a networkx graph or a square matrix, whose edges enter by their ``weight``."""
        with Upload(flags) as upload:
            upload.run(self._command, "import", name, _rows.file_of(upload, graph, weight))
        return Dataset(self._command, name)

    def import_frames(
        self, name: str, frames: Any, graph: Any = None, *, weight: str | None = "weight",
        node_value: str | None = None, fill: bool = False, no_vines: bool = False,
        neighbours: int | None = None, **flags: Any,
    ) -> Dataset:
        """Store a series, with one version for each frame. The frames are one of:

        - a T×n×n array with ``format="matrix"``, or a T×H×W array with ``format="grid"``;
        - with ``graph``, a T×n array in the order of its nodes, or a DataFrame with a column for each;
        - single frames in a list, or in a dict by label: arrays, or DataFrames and Series, which are
          matched by their names;
        - networkx graphs in such a list or dict. Their values are the edges' ``weight``, or the nodes'
          attribute ``node_value``;
        - a DataFrame of frame, u, v and value, of points, or of timed rows with ``bin``;
        - a file, a folder or a list of files.

        ``descending`` and ``extended`` apply to all of them. ``fill=True`` fills the triangles, so that dimension 1
        counts holes and their vines are followed. ``no_vines=True`` follows no bar, which suits unrelated frames.

        A filled image has holes too. A filled volume has tunnels in dimension 1, which never have vines, and
        voids in dimension 2. With ``neighbours=8``, or 26 in a volume, pixels also touch at their corners, as in GUDHI.
        """
        with Upload({**flags, "fill": fill or None, "no_vines": no_vines or None, "neighbours": neighbours}) as upload:
            graphs = [] if graph is None else [_rows.file_of(upload, graph, None)]
            files = _frames.files_of(upload, frames, graph, weight, node_value)
            upload.run(self._command, "import", name, *graphs, frames=files)
        dataset = Dataset(self._command, name)
        dataset._graph = graph
        return dataset

    def drop(self, name: str) -> None:
        """Delete a dataset with its history."""
        self._command("drop", name)

    def view(self, addr: str | None = None, *, any_user: bool = False, fill: bool = False) -> Viewer:
        """Serve the web page that browses the store, at a free port of this machine unless ``addr`` is HOST:PORT.

        On Linux, other users of the machine are served only if they could read the store, or with ``any_user``.
        With ``fill``, every dataset opens filled.
        """
        return Viewer(self._command.line("view", [], {"addr": addr, "any_user": any_user, "fill": fill}))

    def check(self, deep: bool = False) -> str:
        """Verify the store, and raise DamagedError if it is not sound. ``deep`` also recomputes barcodes."""
        return self._command("check", deep=deep).decode()

    def repair(self, output: Path) -> str:
        """Copy all that can be saved to a new store, and return the report of what is lost."""
        return self._command("repair", output=output).decode()

    def compact(self) -> None:
        """Give the space of dropped datasets back to the disk."""
        self._command("compact")

    def archive(self, path: Path, *names: str, force: bool = False) -> None:
        """Write the named datasets, or all, to a portable file. Only ``force`` replaces one."""
        self._command("archive", os.path.abspath(path), *names, force=force)

    def restore(self, path: Path) -> None:
        """Add all the datasets of an archive, or none."""
        self._command("restore", os.path.abspath(path))
