// The barcode: a row for each bar, in order of birth. Each dimension has a
// band of fixed height, so that one does not push the other about.
import { drawAxes } from "./axes.js";
import { Scale } from "./scale.js";

// Sizes in pixels. The pitch is the distance from one row to the next.
const maxPitch = 16;
const minMarkedPitch = 1;
const minUnmarkedLength = 10;

export function endLegend(extended) {
  return extended ? "● birth, ○ death." : "● closed end, ○ open end, ► never dies.";
}

export function paintBarcode(surface, scene) {
  const { range, dates, descending, infinite, dims } = scene;
  const scale = new Scale(range, { dates, descending, infinite });
  const band = 1 / dims.length;
  const ticks = dims.map((dim, i) => ({ place: 1 - (i + 0.5) * band, label: String(dim) }));
  const at = drawAxes(surface, { title: "filtration value", scale }, { title: "dimension", ticks });
  for (let i = 1; i < dims.length; i++) surface.line([at(0, i * band), at(1, i * band)], surface.colors.grid);

  const height = 0.94 * band * (at(0, 0)[1] - at(0, 1)[1]);
  const targets = dims.flatMap((dim, i) => {
    const bars = scene.bars.filter((bar) => bar.dim === dim);
    bars.sort((p, q) => scale.place(p.birth) - scale.place(q.birth) || (p.vine ?? p.bar) - (q.vine ?? q.bar));
    const pitch = Math.min(maxPitch, height / bars.length);
    const top = at(0, 1 - (i + 0.03) * band)[1];
    return bars.map((bar, row) => {
      const end = (x) => [at(scale.place(x), 0)[0], top + (row + 0.5) * pitch];
      return { bar, from: end(bar.birth), to: end(bar.death), radius: Math.min(3.5, Math.max(1, 0.42 * pitch)), pitch };
    });
  });
  for (const target of targets) drawBar(surface, target, surface.dimColor(target.bar.dim));
  const selected = targets.find(({ bar }) => bar === scene.selected);
  if (selected) drawBar(surface, { ...selected, radius: 4, pitch: maxPitch }, surface.colors.ink);
  return targets;
}

// An extended bar holds its birth and not its death, which shows the way it runs.
function drawBar(surface, { bar, from, to, radius, pitch }, color) {
  const fill = (closed) => (closed ? color : surface.colors.panel);
  surface.line([from, to], color, Math.min(2.5, Math.max(0.8, 0.5 * pitch)));
  // Where rows run together, marks on a long bar only cost time.
  if (pitch < minMarkedPitch && Math.abs(to[0] - from[0]) > minUnmarkedLength) return;
  if (bar.death === null) surface.mark("arrow", to, radius, color);
  else surface.mark("circle", to, radius, color, fill(bar.type.endsWith("-closed")));
  surface.mark("circle", from, radius, color, fill(!bar.type.startsWith("open-")));
}
