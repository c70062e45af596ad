// Fetches what one version shows, and draws it in every panel.
import { get } from "./api.js";
import { BarChart } from "./barchart.js";
import { endLegend, paintBarcode } from "./barcode.js";
import { CellsPanel, hasCycle } from "./cells.js";
import { ChangeStrip } from "./change.js";
import { paintDiagram, typeLegend } from "./diagram.js";
import { $ } from "./dom.js";
import { countText, momentText, showBar } from "./facts.js";
import { holeName } from "./format.js";
import { isSelected, selectionIn } from "./selection.js";
import { VinePanel } from "./vine.js";

const maxNames = 500; // The most vertices of a component that are listed.

// read returns a version's barcode, the selected bar, and the cycle, component
// or picture that shows it. What there is none of is null.
export async function read({ name: dataset, when, selection: wanted, fill, mayBeGrid }) {
  const filter = { dim: $("dim").value || null, limit: $("limit").value, all: $("all").checked };
  const barcode = await get("barcode", { dataset, ...when, fill, ...filter });
  const selection = selectionIn(barcode, wanted);
  // The head may move on between two requests.
  const same = { dataset, fill, ...(when.at === undefined ? when : { at: barcode.version }) };
  const listed = barcode.bars.find((bar) => isSelected(bar, selection));
  const bar = selection && (listed ?? (await get("barcode", { ...same, vine: selection.vine })).bars[0] ?? null);
  const shown = { barcode, selection, fill, bar, cycle: null, component: null, picture: null };
  // The routes find a cycle or a void by its vine or its row, and a component only by its vine.
  const known = bar && (bar.vine !== null || hasCycle(bar) || bar.dim === 2) ? { vine: bar.vine, bar: bar.bar } : null;
  const dim = known && bar.vine === null ? bar.dim : null;
  const picture = mayBeGrid ? await get("picture", { ...same, ...known, dim }) : null;
  if (picture?.shape) shown.picture = picture;
  else if (known && hasCycle(bar)) shown.cycle = await get("cycle", { ...same, ...known });
  else if (known) shown.component = await get("component", { ...same, ...known, limit: maxNames });
  return shown;
}

export class Panels {
  #charts;
  #vine;
  #change;
  #cells = new CellsPanel();

  // select(selection) and goTo({ at } or { frame }) report the user's clicks.
  constructor({ select, goTo }) {
    this.#charts = [new BarChart($("diagram"), paintDiagram, select), new BarChart($("barcode"), paintBarcode, select)];
    this.#vine = new VinePanel(goTo);
    this.#change = new ChangeStrip(goTo);
  }

  show(info, bounds, shown) {
    const { barcode, selection, bar } = shown;
    const { extended, filled, volume } = barcode;
    const dims = $("dim").value === "" ? (volume ? [0, 1, 2] : [0, 1]) : [Number($("dim").value)];
    // The selected bar stays in sight when it is no longer among the longest.
    const bars = bar && dims.includes(bar.dim) && !barcode.bars.includes(bar) ? [...barcode.bars, bar] : barcode.bars;
    bounds.include({ range: barcode.range, bars });
    const scene = { ...bounds, bars, dims, selected: bar, dates: barcode.dates, descending: barcode.descending, lengths: $("lengths").checked };
    for (const chart of this.#charts) chart.show(scene);
    $("types").textContent = typeLegend(extended);
    $("ends").textContent = endLegend(extended);
    $("count").textContent = countText(barcode);
    $("holes").textContent = filled ? ` (${holeName(1, barcode)}s)` : "";
    $("voids").hidden = $("dim-2").hidden = !volume;
    showBar(selection, bar, barcode);
    this.#cells.show(shown);
    this.showProgress(info, shown);
  }

  // showProgress redraws the parts that change when the history grows.
  showProgress(info, { barcode, selection, fill }) {
    $("moment").textContent = momentText(info, barcode);
    $("slider").ariaValueText = $("moment").textContent;
    this.#vine.show(info, selection, barcode, fill);
    this.#change.show(info, barcode, fill);
  }

  clear() {
    for (const chart of this.#charts) chart.show(null);
    for (const id of ["types", "ends", "count", "moment"]) $(id).textContent = "";
    showBar(null, null, {});
    this.#cells.show({});
    this.#change.show(null, null);
    this.#vine.show(null, null, null);
  }
}
