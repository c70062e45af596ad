"""The questions that a dataset answers."""

from __future__ import annotations

import io
import json
import numbers
import os
import pathlib
import tempfile
from collections.abc import Iterable, Sequence
from typing import Any, Literal

import numpy
import pandas

from . import _results, _times
from ._command import Command
from ._errors import InputError, NotFoundError
from ._flags import Frame, Path, Version
from ._pictures import Picture


class History:
    """The reading half of a Dataset."""

    def __init__(self, command: Command, name: str) -> None:
        self._command = command
        self.name = name

    def _ask(self, verb: str, /, *arguments: Any, **keywords: Any) -> bytes:
        if isinstance(keywords.get("label"), _times.TIMES) and keywords.get("frame") is None:
            keywords["frame"] = keywords.pop("label")
        for keyword in keywords.keys() & ({"frame", "from_", "to"} if keywords.get("by_frame") else {"frame"}):
            keywords[keyword] = self._frame(keywords[keyword])
        return self._command(verb, self.name, *arguments, **keywords)

    def _frame(self, frame: Any) -> Any:
        """Return the number of a frame that counts from the end, or of the last whose label is a date or duration.

        Anything else is left to the command, and so is a frame before the first.
        """
        if not isinstance(frame, _times.TIMES):
            is_negative = isinstance(frame, numbers.Real) and float(frame) <= -1
            count = self.info()["frames"] if is_negative else 0
            return count + frame if is_negative and count + frame >= 0 else frame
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

    def barcode(
        self, dim: int | None = None, *,
        at: Version | None = None, frame: Frame | None = None, label: Frame | None = None,
        fill: bool = False, all: bool = False, alive_at: Any = None, **flags: Any,
    ) -> pandas.DataFrame:
        """Return the bars of one version: vine, dim, birth, death, type, creator and destroyer.

        A creator or destroyer is a vertex's name, a pair of names, or None. ``all=True`` keeps
        the bars of length zero; ``alive_at`` and ``type`` pick some. The table's ``attrs`` say
        which version it is. The vine of a bar that has none is ``pandas.NA``.
        """
        flags.update(at=at, frame=frame, label=label, fill=fill, all=all, alive_at=alive_at)
        return _results.named(self._ask("barcode", dim=dim, format="json", **flags), "bars", ["vine", *_results.BAR])

    def diagram(
        self, dim: int, *, infinite: Any = None,
        at: Version | None = None, frame: Frame | None = None, label: Frame | None = None,
        fill: bool = False, **flags: Any,
    ) -> numpy.ndarray:
        """Return the bars of one version as a (k, 2) array, as GUDHI and persim take it.

        Birth is never above death: a descending dataset's values are negated, and the ends of
        an extended bar are sorted, so pick one ``type``. ``infinite="drop"`` leaves the infinite
        bars out, and a number or a date ends them there.
        """
        flags.update(at=at, frame=frame, label=label, fill=fill)
        info = self.info()
        _check_end(infinite, info)
        bars = _results.numbers(self._ask("barcode", dim=dim, format="csv", **flags), ["birth", "death"])
        return _results.finite(_results.diagram(bars, info["descending"], infinite), infinite)

    def diagrams(
        self, dim: int, *, infinite: Any = None,
        from_: Version | None = None, to: Version | None = None, every: int | None = None,
        fill: bool = False, **flags: Any,
    ) -> list[numpy.ndarray]:
        """Return a ``diagram`` for each frame or stop of a range, as gudhi.representations takes them."""
        flags.update(from_=from_, to=to, every=every, fill=fill)
        info = self.info()
        _check_end(infinite, info)
        # Both passes must end at one version, also while another process writes.
        by: dict[str, Any] = {keyword: flags.get(keyword) for keyword in ("by_frame", "by_label")}
        if by["by_frame"]:
            flags.update(from_=self._frame(from_), to=info["frames"] - 1 if to is None else self._frame(to))
        elif to in (None, "head") and not by["by_label"]:
            flags["to"] = info["head"]
        # Every dimension has the same stops, and 0 costs least.
        stops = self.summary(0, from_=flags["from_"], to=flags["to"], every=every, **by)
        line = self._command.line("vines", [self.name], {**flags, "dim": dim, "format": "csv"})
        printed = self._command.run(line, reword=lambda message: "" if message.kind == "vines" else message.text)
        bars = _results.numbers(printed, ["frame", "version", "birth", "death"])
        points = _results.diagram(bars, info["descending"], infinite)
        starts = numpy.searchsorted(bars["frame"].to_numpy(), stops["frame"].to_numpy()[1:])
        starts = numpy.maximum(starts, numpy.searchsorted(bars["version"].to_numpy(), stops["version"].to_numpy()[1:]))
        return [_results.finite(part, infinite) for part in numpy.split(points, starts)]

    def vines(
        self, dim: int | None = None, *, cells: bool = False, vine: int | Iterable[int] | None = None,
        from_: Version | None = None, to: Version | None = None, every: int | None = None,
        fill: bool = False, **flags: Any,
    ) -> pandas.DataFrame:
        """Follow each bar through a range: vine, dim, frame, version, birth and death.

        ``vine`` picks one vine or a list of them. ``cells=True`` adds creator and destroyer, as in ``barcode``.
        The vine of a bar that has none is ``pandas.NA``. The tunnels of a volume never have one.
        """
        flags.update(vine=vine, from_=from_, to=to, every=every, fill=fill)
        if cells:
            printed = self._ask("vines", dim=dim, cells=True, format="jsonl", **flags)
            return _results.lines(printed, ["vine", "dim", "frame", "version", "birth", "death", *_results.CELLS])
        return _results.numbers(self._ask("vines", dim=dim, format="csv", **flags))

    def filtration(
        self, *, at: Version | None = None, frame: Frame | None = None, label: Frame | None = None, **flags: Any,
    ) -> pandas.DataFrame:
        """Return the events of one version: position, value, event, u and v."""
        flags.update(at=at, frame=frame, label=label)
        printed = self._ask("filtration", format="json", **flags)
        return _results.named(printed, "events", ["position", "value", "event", "u", "v"])

    def forest(
        self, kind: str = "merge", *, at: Version | None = None, frame: Frame | None = None, label: Frame | None = None,
        **flags: Any,
    ) -> pandas.DataFrame:
        """Return the ``"merge"`` forest or the minimum ``"spanning"`` forest of one version."""
        flags.update(at=at, frame=frame, label=label)
        printed, columns = self._ask("forest", kind=kind, format="json", **flags), ["position", "value", "u", "v"]
        if kind == "merge":
            return _results.named(printed, "nodes", [*columns, "parent"])
        return _results.named(printed, "edges", columns)

    def cycles(
        self, *vines: int, at: Version | None = None, frame: Frame | None = None, label: Frame | None = None,
        from_: Version | None = None, to: Version | None = None, every: int | None = None,
        fill: bool = False, **flags: Any,
    ) -> pandas.DataFrame:
        """Return the edges round a cycle of each of the vines, or of every bar that has one: vine, u and v.

        With ``from_``, ``to`` or ``every``, the columns frame and version come first. Bars without vines
        have a last column bar, their row in ``barcode(1)``. The cycle of a hole in an image is its outline.
        """
        flags.update(at=at, frame=frame, label=label, from_=from_, to=to, every=every, fill=fill)
        table = _results.named(self._ask("cycle", *vines, format="json", **flags), "edges")
        if table.empty:  # JSON without rows names no columns.
            columns = self._ask("cycle", *vines, format="csv", **flags).decode().splitlines()[0].split(",")
            return _results.table_of([], columns, table.attrs)
        return table

    def components(
        self, alive_at: Any = None, *, vine: int | None = None,
        at: Version | None = None, frame: Frame | None = None, label: Frame | None = None,
        fill: bool = False, **flags: Any,
    ) -> pandas.DataFrame:
        """Return the component of each vertex at a value, or with ``vine`` the vertices of that bar.

        Those of a hole in an image, or of a void, are the pixels inside it at its birth.
        """
        flags.update(vine=vine, at=at, frame=frame, label=label, fill=fill)
        printed = self._ask("components", alive_at=alive_at, format="json", **flags)
        return _results.named(printed, "vertices", ["vertex", "component", "vine"])

    def diff(self, a: int | str, b: int | str, **flags: Any) -> pandas.DataFrame:
        """Return the vines whose bars differ between two versions, with each one's bar at both."""
        columns = ["vine", "change", *(f"{name}_{side}" for side in "ab" for name in _results.BAR)]
        table = _results.named(self._ask("diff", a, b, format="json", **flags), "changes", columns)
        for side in "ab":
            table.loc[table[f"birth_{side}"].isna(), f"death_{side}"] = numpy.nan
        return table

    def betti(
        self, dim: int | None = None, *, grid: str | Sequence[Any] | None = None,
        at: Version | None = None, frame: Frame | None = None, label: Frame | None = None,
        from_: Version | None = None, to: Version | None = None, every: int | None = None,
        fill: bool = False, **flags: Any,
    ) -> pandas.DataFrame:
        """Count the bars alive at each value: frame, version, dim, value and betti.

        It reads one version, or a range. ``grid=(low, high, count)`` gives the values.
        """
        flags.update(grid=grid, at=at, frame=frame, label=label, from_=from_, to=to, every=every, fill=fill)
        return _results.numbers(self._ask("betti", dim=dim, format="csv", **flags))

    def summary(
        self, dim: int | None = None, *,
        from_: Version | None = None, to: Version | None = None, every: int | None = None,
        fill: bool = False, **flags: Any,
    ) -> pandas.DataFrame:
        """Sum up each frame of a range: bars, infinite, and the total, longest and entropy of the finite ones."""
        flags.update(from_=from_, to=to, every=every, fill=fill)
        return _results.numbers(self._ask("summary", dim=dim, format="csv", **flags))

    def distance(
        self, a: Any, b: Any, dim: int, *, other: History | str | None = None, by_frame: bool = False,
        by_label: bool = False, metric: Literal["bottleneck", "wasserstein"] | None = None, order: float | None = None,
        infinite: Any = None, fill: bool = False, **flags: Any,
    ) -> float:
        """Return the distance between the diagrams of two versions, or of two frames ``by_frame`` or ``by_label``.

        ``b`` is one of the dataset ``other``, if that is given. See ``distances`` for the metric.
        """
        flags.update(by_frame=by_frame, by_label=by_label, metric=metric, order=order, infinite=infinite, fill=fill)
        name = other.name if isinstance(other, History) else other
        if by_frame:
            a, b = self._frame(a), History(self._command, name or self.name)._frame(b)
        printed = self._ask("distance", a, b, dim=dim, with_=name, format="csv", **flags)
        return float(_results.numbers(printed)["distance"].iloc[0])

    def distances(
        self, dim: int, pairs: str = "next", *,
        metric: Literal["bottleneck", "wasserstein"] | None = None, order: float | None = None, infinite: Any = None,
        from_: Version | None = None, to: Version | None = None, every: int | None = None,
        fill: bool = False, **flags: Any,
    ) -> numpy.ndarray:
        """Return the distances from each frame to the ``"next"``, from the ``"first"``, or of ``"all"`` as a square.

        ``metric`` is ``"bottleneck"`` or ``"wasserstein"``, with ``order`` and ``norm``. They are exact
        unless ``tolerance`` is given. ``infinite`` drops the infinite bars or ends them, as in ``diagram``.
        """
        flags.update(metric=metric, order=order, infinite=infinite, from_=from_, to=to, every=every, fill=fill)
        if pairs == "all":
            return numpy.load(io.BytesIO(self._ask("distance", dim=dim, pairs=pairs, format="npy", **flags)))
        printed = self._ask("distance", dim=dim, pairs=pairs, format="csv", **flags)
        return numpy.array(_results.numbers(printed)["distance"])

    def plot(
        self, kind: str = "barcode", output: Path | None = None, *, dim: int | None = None,
        at: Version | None = None, frame: Frame | None = None, label: Frame | None = None,
        from_: Version | None = None, to: Version | None = None, every: int | None = None,
        max_bars: int | None = None, title: str | None = None, fill: bool = False, **flags: Any,
    ) -> Picture:
        """Draw a picture, which a notebook shows, and write it to ``output`` if that is given.

        The kinds are those of ``vinestore help plot``, such as barcode, diagram, vines, change,
        distances, betti and crocker.
        """
        flags.update(
            dim=dim, at=at, frame=frame, label=label, from_=from_, to=to, every=every,
            max_bars=max_bars, title=title, fill=fill)
        suffix = pathlib.Path(output or "").suffix.lower().lstrip(".")
        format = flags.pop("format", suffix if suffix in ("png", "pdf") else "svg")
        with tempfile.TemporaryDirectory(prefix="vinestore-") as folder:
            path = pathlib.Path(output or os.path.join(folder, f"plot.{format}"))
            self._ask("plot", kind=kind, format=format, output=path, **flags)
            return Picture(format, path.read_bytes())


def _check_end(infinite: Any, info: dict[str, Any]) -> None:
    if isinstance(infinite, _times.DATES) and not info["dates"]:
        raise InputError("infinite= is a date, and the values of this dataset are plain numbers")
