// Holds what the user has chosen, and keeps the page in step with it and with
// the store.
import { readAddress, writeAddress } from "./address.js";
import { coalesce, get } from "./api.js";
import { Bounds } from "./bounds.js";
import { $, setOptions, showProblem } from "./dom.js";
import { showSummary } from "./facts.js";
import { Panels, read } from "./panels.js";
import { parseSelection } from "./selection.js";
import { Timeline, usualUnit } from "./timeline.js";

const pollPause = 1000;
const maxAwaitedEvents = 50000; // A larger version is drawn before its axes are fitted.

// The open dataset: { name, when, selection, fill, unit, info, bounds, mayBeGrid, shown }.
// Its fill is null until the user chooses, which leaves it to the server.
// It has no info until it is loaded, and nothing shown until a version is drawn.
let view = null;

const timeline = new Timeline(go);
const panels = new Panels({ select, goTo: go });

const refresh = coalesce(async () => {
  const current = view;
  if (!current?.info) return;
  const { when, selection, fill } = current;
  const shown = await read(current).catch((error) => ({ error }));
  if (current !== view || fill !== view.fill) return;
  showProblem(shown.error?.message);
  view.shown = shown.error ? null : shown;
  if (shown.error) {
    timeline.pause();
    panels.clear();
    return;
  }
  view.mayBeGrid = shown.picture !== null;
  if (selection === view.selection) view.selection = shown.selection;
  $("fill").checked = Boolean(shown.barcode.filled);
  $("fill").disabled = Boolean(view.info.filled || shown.barcode.extended);
  panels.show(view.info, view.bounds, shown);
  if (when !== view.when) return; // The slider has moved on.
  timeline.point(shown.barcode);
  record(shown.barcode);
});

// record pins the view to the version shown, and puts it in the address. The
// values at a fraction of a frame belong to no version, so that stays a frame.
function record({ version, frame }) {
  const between = view.when.frame !== undefined && !Number.isInteger(frame);
  view.when = between ? { frame } : { at: version };
  writeAddress({
    dataset: view.name,
    ...view.when,
    vine: view.selection?.vine ?? null,
    bar: view.selection?.dim === ($("dim").value === "2" ? 2 : 1) ? view.selection.bar : null,
    fill: view.fill,
    unit: timeline.unit === usualUnit(view.info) ? null : timeline.unit,
    dim: $("dim").value || null,
    limit: $("limit").selectedOptions[0].defaultSelected ? null : $("limit").value,
    metric: $("metric").selectedOptions[0].defaultSelected ? null : $("metric").value,
    all: $("all").checked || null,
    lengths: $("lengths").checked || null,
  });
}

function go(when) {
  if (!view) return undefined;
  $("follow").checked = false;
  view.when = when;
  return refresh();
}

function select(selection) {
  if (!view) return;
  view.selection = selection;
  $("vine-number").value = selection?.vine ?? "";
  refresh();
}

// probe fits the axes. For dimension 0 alone it spares the server the search for holes.
function probe({ bounds, info, fill }) {
  return bounds.probe(info, fill, $("dim").value === "0" ? 0 : null);
}

// leaveVoids shows all dimensions in place of dimension 2, which the next bars may lack.
function leaveVoids() {
  if ($("dim").value === "2") $("dim").value = "";
}

// setFill changes between cycles and holes, which share neither axes nor vines.
function setFill(fill) {
  if (!view) return;
  view.fill = fill;
  leaveVoids();
  view.bounds = new Bounds();
  if (view.info) probe(view).then(refresh);
  select(view.shown?.bar?.dim === 0 ? view.selection : null);
}

// open shows a dataset as an address describes it: by default, its head.
function open({ dataset, at = "head", frame, vine, bar, dim, fill, unit }) {
  timeline.pause();
  panels.clear();
  showSummary(null);
  view = { name: dataset, when: frame === undefined ? { at } : { frame }, unit, bounds: new Bounds() };
  view.fill = ["true", "false"].includes(fill) ? fill === "true" : null;
  $("fill").checked = view.fill === true;
  $("fill").disabled = false;
  $("follow").checked = view.when.at === "head";
  select(parseSelection({ vine, bar, dim }));
}

// load reads the open dataset's state, and redraws what that has changed.
async function load() {
  const current = view;
  const info = await get("info", { dataset: current.name });
  info.tags = (await get("tags", { dataset: current.name })).tags;
  if (current.info?.created !== info.created) {
    current.bounds = new Bounds();
    const probed = probe({ ...current, info });
    if (info.events <= maxAwaitedEvents) await probed;
    if (current !== view) return;
    view.shown = null;
    view.mayBeGrid = info.kind === "series";
    $("unit").value = info.frames > 1 && ["frame", "version"].includes(view.unit) ? view.unit : usualUnit(info);
  }
  if (current !== view) return;
  if (view.info?.head === 0) $("unit").value = usualUnit(info); // Its first step shows how it grows.
  view.info = info;
  showSummary(info);
  timeline.setInfo(info);
  const behind = $("follow").checked && view.shown?.barcode.version !== info.head;
  if (behind) view.when = { at: info.head };
  if (behind || !view.shown) await refresh();
  else panels.showProgress(info, view.shown);
}

const poll = coalesce(async () => {
  try {
    const { datasets } = await get("datasets");
    setOptions($("dataset"), datasets.map(({ name }) => [name, name]));
    if (!view && datasets.length === 0) throw new Error("This store has no datasets yet. vinestore import adds one.");
    if (!view) open({ ...readAddress(), dataset: datasets[0].name });
    if ($("dataset").value !== view.name) $("dataset").value = view.name;
    await load();
  } catch (error) {
    showProblem(error.message);
    if (view) view.shown = null;
  }
});

function listen() {
  for (const id of ["dim", "limit", "metric", "all", "lengths"]) $(id).addEventListener("change", refresh);
  $("dim").addEventListener("change", () => view?.info && probe(view).then(refresh));
  $("fill").addEventListener("change", () => setFill($("fill").checked));
  $("follow").addEventListener("change", () => {
    timeline.pause();
    poll();
  });
  $("dataset").addEventListener("change", () => {
    leaveVoids();
    open({ dataset: $("dataset").value });
    poll();
  });
  $("unit").addEventListener("change", () => {
    timeline.pause();
    if (view?.info) timeline.setInfo(view.info);
    refresh();
  });
  $("vine-number").addEventListener("change", () => select(parseSelection({ vine: $("vine-number").valueAsNumber })));
  document.addEventListener("keydown", ({ key }) => key === "Escape" && select(null));
}

function start() {
  const address = readAddress();
  for (const id of ["dim", "limit", "metric"]) {
    if ([...$(id).options].some(({ value }) => value === address[id])) $(id).value = address[id];
  }
  for (const id of ["all", "lengths"]) $(id).checked = address[id] === "true";
  if (address.dataset) open(address);
  listen();
  poll();
  setInterval(() => document.hidden || poll(), pollPause);
}

start();
