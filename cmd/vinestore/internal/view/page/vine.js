// The panel that shows the selected bar's birth and death over the history.
import { get } from "./api.js";
import { drawAxes } from "./axes.js";
import { $ } from "./dom.js";
import { count, holeName } from "./format.js";
import { Scale, rangeOf } from "./scale.js";
import { Surface } from "./surface.js";

// A history that grows is read again after this many times as long as the last
// reading took, which leaves most of the machine to the writer.
const restFactor = 4;

export class VinePanel {
  #surface = new Surface($("vine"));
  #request = null; // { dataset, vine, fill, head, abort, restsUntil }
  #reply = null;
  #shown = null;
  #targets = [];

  // goTo is called with the { at } or { frame } that the user clicks on.
  constructor(goTo) {
    $("vine").addEventListener("click", ({ offsetX }) => {
      const distance = ({ x }) => Math.abs(x - offsetX);
      if (this.#targets.length > 0) goTo(this.#targets.reduce((a, b) => (distance(b) < distance(a) ? b : a)).when);
    });
  }

  // show draws the selected bar's vine, if there is one, and marks the moment on it.
  show(info, selection, moment, fill) {
    this.#shown = { info, moment };
    const vine = selection?.vine ?? null;
    const last = this.#request;
    if (last?.dataset !== info?.name || last?.vine !== vine || last.fill !== fill) {
      last?.abort.abort();
      this.#request = this.#reply = null;
      $("vine-note").textContent = vine !== null ? "Reading the history…" : selection ? noVine(info, selection, moment) : "";
      if (vine !== null) this.#load(info, vine, fill);
    } else if (last.head !== info.head && performance.now() > last.restsUntil) {
      this.#load(info, vine, fill);
    }
    this.#draw();
  }

  async #load({ name: dataset, head }, vine, fill) {
    const request = { dataset, vine, fill, head, abort: new AbortController(), restsUntil: Infinity };
    const start = performance.now();
    const { moment } = this.#shown;
    this.#request = request;
    const ask = (part) => get("vine", { dataset, vine, fill, ...part }, request.abort.signal).catch((error) => ({ error }));
    let reply = await ask({});
    const part = reply.step > 1 && partWith(reply, moment);
    if (part) reply = await ask(part);
    if (request !== this.#request) return;
    request.restsUntil = performance.now() + restFactor * (performance.now() - start);
    this.#reply = reply.error ? null : reply;
    const sampling = reply.step > 1 ? `, sampled every ${count(reply.step)} ${reply.unit}s` : "";
    $("vine-note").textContent = reply.error?.message ?? `solid: birth, dashed: death${sampling}`;
    this.#draw();
  }

  #draw() {
    this.#surface.show(() => {
      this.#targets = this.#reply ? paintVine(this.#surface, this.#reply, this.#shown) : [];
    });
  }
}

function noVine(info, { dim }, barcode) {
  if (holeName(dim, barcode) === "tunnel") return "Tunnels have no vines.";
  return `This bar has no vine. Vines come from import --frames ${info.no_vines ? "without --no-vines" : "--fill"}.`;
}

// partWith returns the { from, to } of the samples on either side of a vine, or null
// if those span most of the history. A vine that lies between two samples is
// sought round the moment shown.
function partWith({ points, unit }, moment) {
  const times = points.map((point) => point[unit]);
  const present = times.filter((_, i) => points[i].dim !== null);
  const from = times.findLast((time) => time < (present[0] ?? moment[unit])) ?? times[0];
  const to = times.find((time) => time > (present.at(-1) ?? moment[unit])) ?? times.at(-1);
  return 4 * (to - from) < times.at(-1) - times[0] ? { from, to } : null;
}

// presentRanges splits points into ranges in which the vine is present and keeps its dimension.
function presentRanges(points) {
  const ranges = [];
  points.forEach((point, i) => {
    if (point.dim === null) return;
    if (point.dim !== points[i - 1]?.dim) ranges.push([]);
    ranges.at(-1).push(point);
  });
  return ranges;
}

function paintVine(surface, { points, unit }, { info: { dates, descending }, moment }) {
  const time = new Scale([Math.min(points[0][unit], moment[unit]), Math.max(1, points.at(-1)[unit], moment[unit])], { whole: true });
  const infinite = points.some((point) => point.dim !== null && point.death === null);
  const values = new Scale(rangeOf(points.flatMap((point) => [point.birth, point.death])), { dates, descending, infinite });
  const at = drawAxes(surface, { title: unit, scale: time }, { title: "value", scale: values });
  for (const range of presentRanges(points)) {
    const color = surface.dimColor(range[0].dim);
    const [births, deaths] = ["birth", "death"].map((end) => range.map((point) => at(time.place(point[unit]), values.place(point[end]))));
    surface.area([...births, ...deaths.toReversed()], color, 0.15);
    surface.line(births, color, 1.5);
    surface.line(deaths, color, 1.25, [3, 3]);
    if (range.length === 1) {
      surface.mark("circle", deaths[0], 3, color, surface.colors.panel);
      surface.mark("circle", births[0], 3, color);
    }
  }
  surface.line([0, 1].map((up) => at(time.place(moment[unit]), up)), surface.colors.ink);
  return points.map((point) => ({ x: at(time.place(point[unit]), 0)[0], when: unit === "frame" ? { frame: point.frame } : { at: point.version } }));
}
