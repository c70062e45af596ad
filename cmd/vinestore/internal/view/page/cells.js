// The panel that shows what the selected bar stands for: a component, a cycle or a hole,
// on the picture if the dataset is a grid, and else by name.
import { paintRing, walk } from "./cycle.js";
import { $ } from "./dom.js";
import { count, holeName, plural, rounded } from "./format.js";
import { paintPicture } from "./picture.js";
import { Surface } from "./surface.js";

export const hasCycle = (bar) => bar.dim === 1 && bar.type !== "relative";

export class CellsPanel {
  #surface = new Surface($("cycle"));

  // show draws the replies of the routes for a bar. Any of them may be missing.
  show({ barcode = null, bar = null, cycle = null, component = null, picture = null }) {
    const path = cycle ? walk(cycle.edges) : [];
    const round = barcode?.filled ? "Loop" : "Cycle";
    $("cycle-title").textContent = bar ? title(bar, round, picture) : picture ? "Picture" : `Component or ${round.toLowerCase()}`;
    $("cycle-note").textContent = note(bar, cycle, component ?? picture);
    $("cycle-path").textContent = picture ? legend(picture, bar, barcode) : path.join(" – ") + (cycle?.omitted ? " …" : "");
    $("cycle").hidden = $("cycle-path").hidden = component !== null;
    $("component").hidden = component === null;
    $("component").textContent = component ? component.vertices.join(" · ") + (component.omitted ? " …" : "") : "";
    this.#surface.show(() => {
      if (picture) paintPicture(this.#surface, picture, bar);
      else if (cycle) paintRing(this.#surface, path, cycle);
    });
  }
}

function title(bar, round, picture) {
  if (bar.dim === 2) return "Void";
  if (picture?.inside) return "Hole";
  return hasCycle(bar) ? round : "Component";
}

function note(bar, cycle, part) {
  if (!bar) return "";
  if (bar.vine === null && !hasCycle(bar)) return "needs a vine";
  if (part?.inside) return `${plural(part.inside.total, bar.dim === 2 ? "voxel" : "pixel")} inside`;
  const { total, omitted } = cycle ?? part;
  const all = hasCycle(bar) ? plural(total, "edge") : plural(total, "vertex", "vertices");
  return omitted ? `${count(total - omitted)} of ${all}` : all;
}

function legend({ shape, plane, range, loop, inside }, bar, barcode) {
  const size = shape.join(" × ") + (shape.length > 2 ? `, plane ${plane}` : "");
  const shades = range ? `from ${rounded(range[0], 3)} (black) to ${rounded(range[1], 3)} (white)` : "all masked";
  const keys = [
    bar && "○\u00a0creator, ◇\u00a0destroyer.",
    inside && "Tint:\u00a0inside.",
    loop && (holeName(1, barcode) === "tunnel" ? "Dotted:\u00a0off this plane." : "Line:\u00a0outline."),
  ];
  return [`${size}, ${shades}.`, ...keys.filter(Boolean)].join(" ");
}
