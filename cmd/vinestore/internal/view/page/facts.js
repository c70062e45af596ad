// The page's running text: what is shown, and the facts of the selected bar.
import { $, element } from "./dom.js";
import { cell, count, duration, holeName, lengthOf, plural, rounded, value } from "./format.js";

export function showSummary(info) {
  const parts = info ? [info.kind, info.filled && "filled", plural(info.events, "event"), info.unfinished && "run unfinished"] : [];
  $("summary").textContent = parts.filter(Boolean).join(", ");
  document.title = info ? `${info.name} – vinestore` : "vinestore";
}

export function momentText(info, { version, frame, label }) {
  const series = info.kind === "series"; // Its versions are its frames.
  const parts = series ? [] : [`Version ${count(version)} of ${count(info.head)}`];
  if (series || info.frames > 1) parts.push(`frame ${rounded(frame, 8)} of ${info.frames - 1}`);
  if (label && Number(label) !== frame) parts.push(label);
  return parts.join(" · ");
}

export function countText({ total, omitted, hidden }) {
  const shown = omitted > 0
    ? `Showing ${count(total - omitted)} of ${count(total)} bars: the longest finite and infinite ones of each dimension.`
    : `${plural(total, "bar")}.`;
  return hidden > 0 ? `${shown} ${count(hidden)} of length zero hidden.` : shown;
}

// showBar lists the facts of the selected bar, which is null if its vine has none now.
export function showBar(selection, bar, barcode) {
  const { dates, filled } = barcode;
  const hole = bar && holeName(bar.dim, barcode);
  const invitation = `Click a bar or a point to see its cells, its vine, and its component or ${filled ? "loop" : "cycle"}.`;
  $("bar-note").textContent = selection?.vine === undefined ? invitation : `Vine ${selection.vine} has no bar at this version.`;
  $("bar-note").hidden = bar !== null;
  const facts = bar === null ? {} : {
    Dimension: hole ? `${bar.dim} (a ${hole})` : bar.dim,
    Type: bar.type,
    Birth: value(bar.birth, dates),
    Death: value(bar.death, dates),
    Length: duration(lengthOf(bar), dates),
    Creator: cell(bar.creator),
    Destroyer: cell(bar.destroyer),
  };
  $("bar").replaceChildren(...Object.entries(facts).flatMap(([name, text]) => [element("dt", name), element("dd", text)]));
}
