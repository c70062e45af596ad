// The bounds of a dataset's axes. They start from versions spread over its
// history and only ever grow, so the axes stand still while the bars move.
import { get } from "./api.js";
import { lengthOf } from "./format.js";
import { widen } from "./scale.js";

const maxProbes = 16;
const eventBudget = 2e6; // The most events that the probes read in all.

export class Bounds {
  range = null;
  longest = 0;
  infinite = false;

  include({ range, bars }) {
    this.range = widen(this.range, range);
    this.infinite ||= bars.some((bar) => bar.death === null);
    this.longest = bars.reduce((longest, bar) => Math.max(longest, lengthOf(bar)), this.longest);
  }

  // probe includes some frames. Switches alone never change the range of values.
  async probe({ name, frames, events }, fill, dim) {
    const probes = Math.min(frames, maxProbes, Math.floor(eventBudget / events));
    if (probes < 2) return;
    // One at a time, they leave the server free for what the user asks for.
    for (let i = 0; i < probes; i++) {
      const frame = Math.round((i * (frames - 1)) / (probes - 1));
      const reply = await get("barcode", { dataset: name, frame, fill, dim, limit: 4 }).catch(() => null);
      if (reply) this.include(reply);
    }
  }
}
