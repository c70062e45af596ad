// The strip under the slider, which shows how far the bars move from each frame
// to the next. The history is read in parts, and drawn as it comes.
import { get } from "./api.js";
import { $ } from "./dom.js";
import { count, rounded } from "./format.js";
import { Surface } from "./surface.js";
import { endOf, usualUnit } from "./timeline.js";

// A longer history, or one of large frames, is sampled at a power of two.
const maxSamples = { frame: 32768, version: 2048 };
const minSamples = 128;
const eventBudget = 2e8; // The most events that are read for one strip.

const inset = 8; // Half the slider's thumb, so that the two line up.
const snap = 2; // A click goes to the highest peak within so many pixels.
const retryPause = 5000;

function stepFor(info) {
  const unit = usualUnit(info);
  const samples = Math.min(maxSamples[unit], Math.max(minSamples, eventBudget / info.events));
  return 2 ** Math.max(0, Math.ceil(Math.log2(endOf(info, unit) / samples)));
}

// A Record holds the changes that have been read with one choice of parameters.
class Record {
  points = [];
  dims = [];
  highest = [0, 0, 0]; // For each of dims.
  error = null;
  reading = false;
  #head = 0; // How far the history went when it was last read to its end.
  #restsUntil = 0;
  #abort = new AbortController();

  constructor(key, unit, parameters, changed) {
    Object.assign(this, { key, unit, parameters, changed });
  }

  close() {
    this.#abort.abort();
  }

  async catchUp(head) {
    if (this.reading || head === this.#head || performance.now() < this.#restsUntil) return;
    this.reading = true;
    const time = (i) => this.points.at(i)?.[this.unit] ?? 0;
    // The last sample was the head, and may lie less than a step from the one before.
    let from = time(-1) - time(-2) < this.parameters.every ? time(-2) : time(-1);
    try {
      while (from !== null) {
        const reply = await get("change", { ...this.parameters, from }, this.#abort.signal);
        while (time(-1) > from) this.points.pop();
        this.#add(reply);
        from = reply.next;
        this.changed();
      }
      this.#head = head;
    } catch (error) {
      this.error = error;
      this.#restsUntil = performance.now() + retryPause;
    }
    this.reading = false;
    this.changed();
  }

  #add({ dims, points }) {
    this.dims = dims;
    this.error = null;
    for (const point of points) {
      this.points.push(point);
      point.distances.forEach((distance, i) => (this.highest[i] = Math.max(this.highest[i], distance)));
    }
  }

  // share gives a point's distance in the ith of dims as a part of the highest.
  share({ distances }, i) {
    return distances[i] === null ? 1 : distances[i] / (this.highest[i] || 1);
  }
}

export class ChangeStrip {
  #surface = new Surface($("change"));
  #record = null;
  #info = null;
  #moment = null;
  #fill = null;

  // goTo is called with the { at } or { frame } that the user clicks on.
  constructor(goTo) {
    $("change").addEventListener("click", ({ offsetX }) => {
      if (!this.#info) return;
      const time = this.#pointAt(offsetX)?.[this.#unit] ?? this.#timeAt(offsetX);
      goTo({ [this.#unit === "frame" ? "frame" : "at"]: time });
    });
    $("change").addEventListener("pointermove", ({ offsetX }) => {
      const point = this.#info && this.#pointAt(offsetX);
      $("change").title = point ? describe(point, this.#unit, this.#record.dims) : "";
    });
  }

  get #unit() {
    return $("unit").value;
  }

  // show follows a dataset, or none if it is null, and marks a moment.
  show(info, moment, fill) {
    this.#info = info?.head > 0 ? info : null;
    this.#moment = moment;
    this.#fill = fill;
    if (info) $("change").hidden = $("change-about").hidden = info.head === 0;
    this.#choose();
    this.#record?.catchUp(info.head);
    this.#draw();
  }

  // choose starts a new record, unless the present one will do.
  #choose() {
    const info = this.#info;
    const choice = info && { dataset: info.name, dim: $("dim").value || null, metric: $("metric").value, fill: this.#fill };
    const key = info && JSON.stringify([choice, info.created, usualUnit(info)]);
    if (info && key === this.#record?.key && stepFor(info) <= this.#record.parameters.every) return;
    this.#record?.close();
    this.#record = info && new Record(key, usualUnit(info), { ...choice, every: stepFor(info) }, () => this.#draw());
  }

  #xOf(moment) {
    return inset + (moment[this.#unit] / endOf(this.#info, this.#unit)) * (this.#surface.width - 2 * inset);
  }

  #timeAt(x) {
    const share = (x - inset) / (this.#surface.width - 2 * inset);
    return Math.round(Math.min(1, Math.max(0, share)) * endOf(this.#info, this.#unit));
  }

  #pointAt(x) {
    const record = this.#record;
    const height = (point) => Math.max(...record.dims.map((_, i) => record.share(point, i)));
    const near = record.points.filter((point) => Math.abs(this.#xOf(point) - x) <= snap);
    return near.reduce((a, b) => (height(b) > height(a) ? b : a), near[0]);
  }

  #draw() {
    $("change-note").textContent = this.#record ? note(this.#record, this.#info) : "";
    this.#surface.show(() => this.#record && this.#paint());
  }

  // paint gives each dimension a lane with a scale of its own. A column shows
  // the highest of its points, so that no peak is lost.
  #paint() {
    const [surface, record] = [this.#surface, this.#record];
    const lane = surface.height / record.dims.length;
    const pitch = (surface.width * record.parameters.every) / endOf(this.#info, record.unit);
    const width = Math.max(1, Math.min(8, Math.floor(0.8 * pitch)));
    const columns = record.points.map((point) => Math.round(this.#xOf(point) - width / 2));
    record.dims.forEach((dim, i) => {
      const floor = (i + 1) * lane - 1;
      const shares = new Map();
      record.points.forEach((point, k) => shares.set(columns[k], Math.max(shares.get(columns[k]) ?? 0, record.share(point, i))));
      surface.line([[inset, floor + 0.5], [surface.width - inset, floor + 0.5]], surface.colors.grid);
      for (const [x, share] of shares) surface.box([x, floor], [width, -share * (lane - 3)], surface.dimColor(dim));
    });
    const x = Math.round(this.#xOf(this.#moment)) + 0.5;
    surface.line([[x, 0], [x, surface.height]], surface.colors.ink);
  }
}

const amount = (distance) => (distance === null ? "∞" : rounded(distance, 3));

function describe(point, unit, dims) {
  const name = `${unit} ${rounded(point[unit], 12)}${point.label ? ` · ${point.label}` : ""}`;
  return [name, ...dims.map((dim, i) => `dimension ${dim}: ${amount(point.distances[i])}`)].join("\n");
}

function note({ error, reading, points, unit, parameters: { every }, dims, highest }, info) {
  if (error) return error.message;
  const done = (points.at(-1)?.[unit] ?? 0) / endOf(info, unit);
  const span = every > 1 ? `over ${count(every)} ${unit}s` : `per ${unit}`;
  if (reading && done < 0.99) return `${span}: reading, ${Math.floor(100 * done)}%`;
  return `${span}: up to ${dims.map((_, i) => amount(highest[i])).join(dims.length > 2 ? ", " : " and ")}`;
}
