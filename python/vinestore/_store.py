"""The file of datasets."""

from __future__ import annotations

import json
import os
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Literal

import pandas

from . import _frames, _rows
from ._command import Command
from ._dataset import Dataset
from ._flags import Length, Path
from ._pictures import Viewer
from ._upload import Upload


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

    def import_file(
        self, name: str, path: Path, *, format: str | None = None, columns: str | Mapping[str, str] | None = None,
        window: Length | Sequence[Length] | None = None, radius: float | Sequence[float] | None = None,
        bin: Length | None = None, descending: bool = False, fill: bool = False, overwrite: bool = False, **flags: Any,
    ) -> Dataset:
        """Store a file of contacts, intervals, edges, points or any other format as a new dataset.

        ``overwrite=True`` replaces a dataset of that name, once the first version of the new one is stored.
        """
        return self.import_table(
            name, os.fspath(path), format=format, columns=columns, window=window, radius=radius, bin=bin,
            descending=descending, fill=fill, overwrite=overwrite, **flags)

    def import_table(
        self, name: str, table: Any, *, format: str | None = None, columns: str | Mapping[str, str] | None = None,
        window: Length | Sequence[Length] | None = None, radius: float | Sequence[float] | None = None,
        bin: Length | None = None, descending: bool = False, fill: bool = False, overwrite: bool = False, **flags: Any,
    ) -> Dataset:
        """Store a DataFrame, or anything that makes one, as a file of the same columns would be.

        ``columns={"u": "From", "v": "To"}`` gives the roles of headers that are not plain. Dates
        become Unix seconds. An index counts as a column if it has a name or is not of integers.
        """
        return self.import_graph(
            name, table, format=format, columns=columns, window=window, radius=radius, bin=bin,
            descending=descending, fill=fill, overwrite=overwrite, **flags)

    def import_graph(
        self, name: str, graph: Any, *, weight: str | None = "weight", descending: bool = False, fill: bool = False,
        overwrite: bool = False, **flags: Any,
    ) -> Dataset:
        """Store a networkx graph or a square matrix, whose edges enter by their ``weight``."""
        with Upload(dict(flags, descending=descending, fill=fill, overwrite=overwrite)) as upload:
            upload.run(self._command, "import", name, _rows.file_of(upload, graph, weight))
        return Dataset(self._command, name)

    def import_frames(
        self, name: str, frames: Any, graph: Any = None, *, format: str | None = None, weight: str | None = "weight",
        node_value: str | None = None, descending: bool = False, extended: bool = False, fill: bool = False,
        no_vines: bool = False, neighbours: int | None = None, window: int | None = None, step: int | None = None,
        radius: float | None = None, box: float | Sequence[float] | None = None, bin: Length | None = None,
        time_axis: int | Literal["none"] | None = None, channel: int | Literal["grey"] | None = None, mask: Any = None,
        zero: Literal["weight", "absent"] | None = None,
        combine: Literal["first", "sum", "mean", "min", "max"] | None = None, keep_order: bool = False,
        overwrite: bool = False, **flags: Any,
    ) -> Dataset:
        """Store a series, with one version for each frame. The frames are one of:

        - a T×n×n array with ``format="matrix"``, or a T×H×W array with ``format="grid"``;
        - a DataFrame or a T×n array with ``format="signals"``. A frame is 1 − the correlations over ``window`` rows,
          every ``step`` rows;
        - a T×n×d array, or clouds of any sizes in a list or dict, with ``format="points"``, and perhaps a ``radius``
          or a periodic ``box``;
        - with ``graph``, a T×n array in the order of its nodes, or a DataFrame with a column for each;
        - single frames in a list, or in a dict by label: arrays, sparse matrices, or DataFrames and Series, which
          are matched by their names;
        - networkx graphs in such a list or dict. Their values are the edges' ``weight``, or the nodes'
          attribute ``node_value``;
        - a DataFrame of frame, u, v and value, of points, or of timed rows with ``bin``;
        - a file, a folder or a list of files, which come in the order of their names unless ``keep_order=True``.

        ``time_axis`` says which axis of an array is time, and ``channel`` picks one of a colour image. Pixels that are
        0 in ``mask``, an array or a file, are absent. ``overwrite=True`` replaces a dataset of that name, once the
        first frame is stored.

        ``descending`` and ``extended`` apply to all of them. ``fill=True`` fills the triangles, so that dimension 1
        counts holes and their vines are followed. ``no_vines=True`` follows no bar, which suits unrelated frames.

        A filled image has holes too. A filled volume has tunnels in dimension 1, which never have vines, and
        voids in dimension 2. With ``neighbours=8``, or 26 in a volume, pixels also touch at their corners, as in GUDHI.
        """
        flags.update(
            format=format, descending=descending, extended=extended, fill=fill, no_vines=no_vines,
            neighbours=neighbours, window=window, step=step, radius=radius, box=box, bin=bin, time_axis=time_axis,
            channel=channel, mask=mask, zero=zero, combine=combine, keep_order=keep_order, overwrite=overwrite)
        with Upload(flags) as upload:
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
