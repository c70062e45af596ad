"""The questions that a dataset answers."""

from __future__ import annotations

import io
import json
import os
import tempfile
from pathlib import Path
from typing import Any

import numpy
import pandas

from . import _results, _times
from ._command import Command
from ._errors import NotFoundError
from ._pictures import Picture


class History:
    """The reading half of a Dataset."""

    def __init__(self, command: Command, name: str) -> None:
        self._command = command
        self.name = name

    def _ask(self, verb: str, /, *arguments: Any, **keywords: Any) -> bytes:
        if "frame" in keywords:
            keywords["frame"] = self._frame(keywords["frame"])
        return self._command(verb, self.name, *arguments, **keywords)

    def _frame(self, frame: Any) -> Any:
        """Return the number of the last frame whose label is a given date or duration, and anything else as it is."""
        if not isinstance(frame, (*_times.DATES, *_times.DURATIONS, pandas.Period)):
            return frame
        frames = self.log()["frames"]
        found = frames["frame"][_times.labels_at(frames["label"], frame)]
        if found.empty:
            raise NotFoundError(f'"{self.name}" has no frame labelled with the time {frame}')
        return found.iloc[-1]

    def info(self) -> dict[str, Any]:
        """Describe the dataset at its head: its kind, head, frames, bytes and so on."""
        return json.loads(self._ask("info", json=True))

    def log(self) -> dict[str, pandas.DataFrame]:
        """Return the tables ``runs``, ``frames`` (with their versions and labels) and ``tags``."""
        log = json.loads(self._ask("log", json=True))
        columns = {
            "runs": ["kind", "input", "from", "to", "items", "finished", "started"],
            "frames": ["frame", "version", "label"], "tags": ["name", "version"],
        }
        return {key: pandas.DataFrame(log[key], columns=names) for key, names in columns.items()}

    def barcode(self, dim: int | None = None, **flags: Any) -> pandas.DataFrame:
        """Return the bars of one version: vine, dim, birth, death, type, creator and destroyer.

        A creator or destroyer is a vertex's name, a pair of names, or None. ``all=True`` keeps
        the bars of length zero; ``alive_at`` and ``type`` pick some. The table's ``attrs`` say
        which version it is. The vine of a bar that has none is ``pandas.NA``.
        """
        return _results.named(self._ask("barcode", dim=dim, format="json", **flags), "bars", ["vine", *_results.BAR])

    def diagram(self, dim: int, *, infinite: Any = None, **flags: Any) -> numpy.ndarray:
        """Return the bars of one version as a (k, 2) array, as GUDHI and persim take it.

        Birth is never above death: a descending dataset's values are negated, and the ends of
        an extended bar are sorted, so pick one ``type``. ``infinite="drop"`` leaves the infinite
        bars out, and a number or a date ends them there.
        """
        bars = _results.numbers(self._ask("barcode", dim=dim, format="csv", **flags), ["birth", "death"])
        return _results.finite(_results.diagram(bars, self.info()["descending"], infinite), infinite)

    def diagrams(self, dim: int, *, infinite: Any = None, **flags: Any) -> list[numpy.ndarray]:
        """Return a ``diagram`` for each frame or stop of a range, as gudhi.representations takes them."""
        info = self.info()
        # Both passes must end at one version, also while another process writes.
        flags = {**flags, "to": info["head"] if flags.get("to") in (None, "head") else flags["to"]}
        # Every dimension has the same stops, and 0 costs least.
        stops = self.summary(0, **{key: flags.get(key) for key in ("from_", "to", "every")})
        line = self._command.line("vines", [self.name], {**flags, "dim": dim, "format": "csv"})
        printed = self._command.run(line, reword=lambda message: "" if message.kind == "vines" else message.text)
        bars = _results.numbers(printed, ["frame", "version", "birth", "death"])
        points = _results.diagram(bars, info["descending"], infinite)
        starts = numpy.searchsorted(bars["frame"].to_numpy(), stops["frame"].to_numpy()[1:])
        starts = numpy.maximum(starts, numpy.searchsorted(bars["version"].to_numpy(), stops["version"].to_numpy()[1:]))
        return [_results.finite(part, infinite) for part in numpy.split(points, starts)]

    def vines(self, dim: int | None = None, *, cells: bool = False, **flags: Any) -> pandas.DataFrame:
        """Follow each bar through a range: vine, dim, frame, version, birth and death.

        ``vine`` picks one vine or a list of them. ``cells=True`` adds creator and destroyer, as in ``barcode``.
        The vine of a bar that has none is ``pandas.NA``. The tunnels of a volume never have one.
        """
        if cells:
            printed = self._ask("vines", dim=dim, cells=True, format="jsonl", **flags)
            return _results.lines(printed, ["vine", "dim", "frame", "version", "birth", "death", *_results.CELLS])
        return _results.numbers(self._ask("vines", dim=dim, format="csv", **flags))

    def filtration(self, **flags: Any) -> pandas.DataFrame:
        """Return the events of one version: position, value, event, u and v."""
        printed = self._ask("filtration", format="json", **flags)
        return _results.named(printed, "events", ["position", "value", "event", "u", "v"])

    def forest(self, kind: str = "merge", **flags: Any) -> pandas.DataFrame:
        """Return the ``"merge"`` forest or the minimum ``"spanning"`` forest of one version."""
        printed, columns = self._ask("forest", kind=kind, format="json", **flags), ["position", "value", "u", "v"]
        if kind == "merge":
            return _results.named(printed, "nodes", [*columns, "parent"])
        return _results.named(printed, "edges", columns)

    def cycles(self, *vines: int, **flags: Any) -> pandas.DataFrame:
        """Return the edges round a cycle of each of the vines, or of every bar that has one: vine, u and v.

        With ``from_``, ``to`` or ``every``, the columns frame and version come first. Bars without vines
        have a last column bar, their row in ``barcode(1)``. The cycle of a hole in an image is its outline.
        """
        table = _results.named(self._ask("cycle", *vines, format="json", **flags), "edges")
        if table.empty:  # JSON without rows names no columns.
            columns = self._ask("cycle", *vines, format="csv", **flags).decode().splitlines()[0].split(",")
            return _results.table_of([], columns, table.attrs)
        return table

    def components(self, alive_at: Any = None, **flags: Any) -> pandas.DataFrame:
        """Return the component of each vertex at a value, or with ``vine`` the vertices of that bar.

        Those of a hole in an image, or of a void, are the pixels inside it at its birth.
        """
        printed = self._ask("components", alive_at=alive_at, format="json", **flags)
        return _results.named(printed, "vertices", ["vertex", "component", "vine"])

    def diff(self, a: int | str, b: int | str, **flags: Any) -> pandas.DataFrame:
        """Return the vines whose bars differ between two versions, with each one's bar at both."""
        columns = ["vine", "change", *(f"{name}_{side}" for side in "ab" for name in _results.BAR)]
        table = _results.named(self._ask("diff", a, b, format="json", **flags), "changes", columns)
        for side in "ab":
            table.loc[table[f"birth_{side}"].isna(), f"death_{side}"] = numpy.nan
        return table

    def betti(self, dim: int | None = None, **flags: Any) -> pandas.DataFrame:
        """Count the bars alive at each value: frame, version, dim, value and betti.

        It reads one version, or a range. ``grid=(low, high, count)`` gives the values.
        """
        return _results.numbers(self._ask("betti", dim=dim, format="csv", **flags))

    def summary(self, dim: int | None = None, **flags: Any) -> pandas.DataFrame:
        """Sum up each frame of a range: bars, infinite, and the total, longest and entropy of the finite ones."""
        return _results.numbers(self._ask("summary", dim=dim, format="csv", **flags))

    def distance(self, a: Any, b: Any, dim: int, *, other: History | str | None = None, **flags: Any) -> float:
        """Return the distance between the diagrams of two versions, or with ``by_frame=True`` two frames.

        ``b`` is one of the dataset ``other``, if that is given. See ``distances`` for the metric.
        """
        name = other.name if isinstance(other, History) else other
        if flags.get("by_frame"):
            a, b = self._frame(a), History(self._command, name or self.name)._frame(b)
        printed = self._ask("distance", a, b, dim=dim, with_=name, format="csv", **flags)
        return float(_results.numbers(printed)["distance"].iloc[0])

    def distances(self, dim: int, pairs: str = "next", **flags: Any) -> numpy.ndarray:
        """Return the distances from each frame to the ``"next"``, from the ``"first"``, or of ``"all"`` as a square.

        ``metric`` is ``"bottleneck"`` or ``"wasserstein"``, with ``order`` and ``norm``. They are exact
        unless ``tolerance`` is given. ``infinite`` drops the infinite bars or ends them, as in ``diagram``.
        """
        if pairs == "all":
            return numpy.load(io.BytesIO(self._ask("distance", dim=dim, pairs=pairs, format="npy", **flags)))
        printed = self._ask("distance", dim=dim, pairs=pairs, format="csv", **flags)
        return numpy.array(_results.numbers(printed)["distance"])

    def plot(self, kind: str = "barcode", output: str | os.PathLike[str] | None = None, **flags: Any) -> Picture:
        """Draw a picture, which a notebook shows, and write it to ``output`` if that is given.

        The kinds are those of ``vinestore help plot``, such as barcode, diagram, vines, change,
        distances, betti and crocker.
        """
        suffix = Path(output or "").suffix.lower().lstrip(".")
        format = flags.pop("format", suffix if suffix in ("png", "pdf") else "svg")
        with tempfile.TemporaryDirectory(prefix="vinestore-") as folder:
            path = Path(output or os.path.join(folder, f"plot.{format}"))
            self._ask("plot", kind=kind, format=format, output=path, **flags)
            return Picture(format, path.read_bytes())
