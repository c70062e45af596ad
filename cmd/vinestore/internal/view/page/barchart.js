// What the diagram and the barcode share: bars that the pointer and the
// keyboard can select. A scene is { bars, selected, range, longest, infinite,
// dims, dates, descending, extended }, where selected is one of the bars or null.
import { value } from "./format.js";
import { selectionOf } from "./selection.js";
import { Surface } from "./surface.js";

const reach = 12; // How near the pointer must come to a bar, in pixels.

export class BarChart {
  #targets = [];
  #scene = null;

  // paint(surface, scene) draws, and returns a { bar, from, to } for each bar:
  // the level line that it covers, in the order that the keys go through.
  constructor(canvas, paint, select) {
    this.surface = new Surface(canvas);
    this.paint = paint;
    canvas.addEventListener("click", (event) => {
      const bar = this.#barAt(event);
      select(bar && selectionOf(bar));
    });
    canvas.addEventListener("pointermove", (event) => this.#hover(this.#barAt(event)));
    canvas.addEventListener("keydown", (event) => {
      const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
      if (!step || this.#targets.length === 0) return;
      event.preventDefault();
      const index = this.#targets.findIndex(({ bar }) => bar === this.#scene.selected);
      select(selectionOf(this.#targets.at(index < 0 ? Math.min(0, step) : (index + step) % this.#targets.length).bar));
    });
  }

  // show draws a scene, or nothing if it is null.
  show(scene) {
    this.#scene = scene;
    this.surface.show(() => {
      this.#targets = scene ? this.paint(this.surface, scene) : [];
    });
  }

  #barAt({ offsetX: x, offsetY: y }) {
    let nearest = null;
    let least = reach;
    for (const { bar, from, to } of this.#targets) {
      const beside = Math.max(0, Math.min(from[0], to[0]) - x, x - Math.max(from[0], to[0]));
      const distance = Math.hypot(beside, y - from[1]);
      if (distance < least) [nearest, least] = [bar, distance];
    }
    return nearest;
  }

  #hover(bar) {
    const { canvas } = this.surface;
    const dates = this.#scene?.dates;
    canvas.style.cursor = bar ? "pointer" : "";
    canvas.title = bar ? `${bar.vine === null ? "" : `vine ${bar.vine}: `}${value(bar.birth, dates)} to ${value(bar.death, dates)}` : "";
  }
}
