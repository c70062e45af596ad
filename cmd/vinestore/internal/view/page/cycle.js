// The panel that shows the selected bar's representative cycle.
import { $ } from "./dom.js";
import { count, plural } from "./format.js";
import { Surface } from "./surface.js";

const maxNamed = 16; // The most vertices that are named on the ring itself.

export const hasCycle = (bar) => bar.dim === 1 && bar.type !== "relative";

export class CyclePanel {
  #surface = new Surface($("cycle"));

  // show draws the cycle of a bar. Either may be null.
  show(bar, cycle) {
    $("cycle-note").textContent = note(bar, cycle);
    const path = cycle ? walk(cycle.edges) : [];
    $("cycle-path").textContent = path.join(" – ") + (cycle?.omitted ? " …" : "");
    this.#surface.show(() => cycle && paintRing(this.#surface, path, cycle));
  }
}

function note(bar, cycle) {
  if (cycle?.omitted) return `${count(cycle.edges.length)} of ${plural(cycle.total, "edge")}`;
  if (cycle) return plural(cycle.total, "edge");
  if (!bar) return "";
  return bar.dim === 0 ? "none in dimension 0" : "none for a relative bar";
}

// walk returns the vertices met along edges that each touch the next.
function walk(edges) {
  const [u, v] = edges[0];
  const path = [edges[1].includes(u) ? v : u];
  for (const edge of edges) path.push(edge[0] === path.at(-1) ? edge[1] : edge[0]);
  return path;
}

function shortened(surface, name, room) {
  const letters = [...name].slice(0, 40);
  let text = name;
  while (letters.length > 1 && surface.textWidth(text) > room) {
    letters.pop();
    text = `${letters.join("")}…`;
  }
  return text;
}

function paintRing(surface, path, { total, omitted }) {
  const { width, height, colors } = surface;
  const radius = Math.max(10, Math.min(width / 2 - 60, height / 2 - 20));
  const at = (i, reach = radius) => {
    const angle = (2 * Math.PI * i) / total;
    return [width / 2 + reach * Math.sin(angle), height / 2 - reach * Math.cos(angle)];
  };
  if (omitted > 0) surface.mark("circle", [width / 2, height / 2], radius, colors.quiet, colors.panel);
  surface.line(path.map((_, i) => at(i)), colors.dim1, 2);
  if (total > 4 * maxNamed) return;
  path.slice(0, total).forEach((name, i) => {
    surface.mark("circle", at(i), 3, colors.ink, colors.panel);
    if (total > maxNamed) return;
    const point = at(i, radius + 11);
    const side = Math.round(point[0] - width / 2);
    const align = side === 0 ? "center" : side > 0 ? "left" : "right";
    surface.text(shortened(surface, name, width / 2 - Math.abs(side)), point, align, colors.ink);
  });
}
