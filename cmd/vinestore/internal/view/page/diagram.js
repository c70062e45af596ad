// The persistence diagram: a point for each bar, with a shape for each type.
import { drawAxes } from "./axes.js";
import { lengthOf } from "./format.js";
import { LengthScale, Scale } from "./scale.js";

const shapes = {
  "closed-closed": "square", "open-closed": "triangle", "open-open": "diamond",
  "extended+": "square", relative: "triangle", "extended-": "diamond",
};

export function typeLegend(extended) {
  return extended
    ? "●\u00a0ordinary, ▲\u00a0relative, ■\u00a0extended+, ◆\u00a0extended-"
    : "●\u00a0closed-open, ■\u00a0closed-closed, ▲\u00a0open-closed, ◆\u00a0open-open";
}

// paintDiagram plots death against birth, or length if scene.lengths is set,
// which lifts short bars off the diagonal.
export function paintDiagram(surface, scene) {
  const { bars, range, dates, descending, infinite, lengths } = scene;
  const births = new Scale(range, { dates, descending });
  const y = lengths
    ? { title: dates ? "length (seconds)" : "length", scale: new LengthScale(scene.longest, infinite) }
    : { title: "death", scale: new Scale(range, { dates, descending, infinite }) };
  const at = drawAxes(surface, { title: "birth", scale: births }, y);
  if (!lengths) {
    surface.line([births.low, births.high].map((x) => at(births.place(x), y.scale.place(x))), surface.colors.quiet);
  }

  const targets = bars.map((bar) => {
    const point = at(births.place(bar.birth), y.scale.place(lengths ? lengthOf(bar) : bar.death));
    return { bar, from: point, to: point };
  });
  const radius = bars.length > 1000 ? 2.5 : 3.5;
  // The rarer dimensions go on top, where the others cannot bury them.
  const counts = [0, 0, 0];
  for (const { dim } of bars) counts[dim]++;
  // A point is the larger the more bars coincide in it: twice as wide for a hundred.
  const multiplicities = new Map();
  const spot = ({ dim, type, birth, death }) => [dim, type, birth, death].join();
  for (const bar of bars) multiplicities.set(spot(bar), (multiplicities.get(spot(bar)) ?? 0) + 1);
  for (const { bar, from } of targets.toSorted((p, q) => counts[q.bar.dim] - counts[p.bar.dim])) {
    const color = surface.dimColor(bar.dim);
    surface.mark(shapes[bar.type] ?? "circle", from, radius * (1 + Math.log10(multiplicities.get(spot(bar))) / 2), color, color, 0.45);
  }
  const selected = targets.find(({ bar }) => bar === scene.selected);
  if (selected) surface.mark("circle", selected.from, 8, surface.colors.ink, surface.dimColor(selected.bar.dim), 0.3);
  return targets;
}
