// Fetches what one version shows, and draws it in every panel.
import { get } from "./api.js";
import { BarChart } from "./barchart.js";
import { endLegend, paintBarcode } from "./barcode.js";
import { CyclePanel, hasCycle } from "./cycle.js";
import { paintDiagram, typeLegend } from "./diagram.js";
import { $ } from "./dom.js";
import { countText, momentText, showBar } from "./facts.js";
import { VinePanel } from "./vine.js";

// read returns a version's barcode, and the bar and cycle of the selected vine.
export async function read(dataset, when, vine) {
  const filter = { dim: $("dim").value || null, limit: $("limit").value, all: $("all").checked };
  const barcode = await get("barcode", { dataset, ...when, ...filter });
  if (vine === null) return { barcode, vine, bar: null, cycle: null };
  // The head may move on between two requests.
  const same = { dataset, vine, ...(when.at === undefined ? when : { at: barcode.version }) };
  const bar = barcode.bars.find((bar) => bar.vine === vine) ?? (await get("barcode", same)).bars[0] ?? null;
  return { barcode, vine, bar, cycle: bar && hasCycle(bar) ? await get("cycle", same) : null };
}

export class Panels {
  #charts;
  #vine;
  #cycle = new CyclePanel();

  // select(vine) and goTo(version) report the user's clicks.
  constructor({ select, goTo }) {
    this.#charts = [new BarChart($("diagram"), paintDiagram, select), new BarChart($("barcode"), paintBarcode, select)];
    this.#vine = new VinePanel(goTo);
  }

  show(info, bounds, { barcode, vine, bar, cycle }) {
    const extended = info.kind === "extended";
    const dims = $("dim").value === "" ? [0, 1] : [Number($("dim").value)];
    // The selected bar stays in sight when it is no longer among the longest.
    const bars = bar && dims.includes(bar.dim) && !barcode.bars.includes(bar) ? [...barcode.bars, bar] : barcode.bars;
    bounds.include({ range: barcode.range, bars });
    const scene = { ...bounds, bars, dims, selected: vine, dates: barcode.dates, descending: barcode.descending, lengths: $("lengths").checked };
    for (const chart of this.#charts) chart.show(scene);
    $("types").textContent = typeLegend(extended);
    $("ends").textContent = endLegend(extended);
    $("count").textContent = countText(barcode);
    showBar(vine, bar, barcode.dates);
    this.#cycle.show(bar, cycle);
    this.showProgress(info, { barcode, vine });
  }

  // showProgress redraws the parts that change when the history grows.
  showProgress(info, { barcode, vine }) {
    $("moment").textContent = momentText(info, barcode);
    $("slider").ariaValueText = $("moment").textContent;
    this.#vine.show(info, vine, barcode);
  }

  clear() {
    for (const chart of this.#charts) chart.show(null);
    for (const id of ["types", "ends", "count", "moment"]) $(id).textContent = "";
    showBar(null, null);
    this.#cycle.show(null, null);
    this.#vine.show(null, null, null);
  }
}
