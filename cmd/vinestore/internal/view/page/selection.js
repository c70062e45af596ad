// The selected bar, or null. It is { vine }, which holds through the history. A
// bar without a vine is { dim, bar, at }: its row in its dimension, which holds
// only at one moment.

export const selectionOf = (bar) => (bar.vine === null ? { dim: bar.dim, bar: bar.bar } : { vine: bar.vine });

export function isSelected(bar, selection) {
  if (selection === null) return false;
  return bar.vine === null ? bar.bar === selection.bar && bar.dim === selection.dim : bar.vine === selection.vine;
}

// parseSelection reads the vine or the bar of an address or a control. A bar has dimension 1, unless only voids are shown.
export function parseSelection({ vine, bar, dim }) {
  const isCount = (text) => /^\d+$/.test(text ?? "");
  if (isCount(vine)) return { vine: Number(vine) };
  return isCount(bar) ? { dim: dim === "2" ? 2 : 1, bar: Number(bar) } : null;
}

// selectionIn returns what is left of a selection in a reply of the route /barcode.
// A row belongs to the first reply that it meets.
export function selectionIn({ version, frame, filled, bars }, selection) {
  if (selection?.bar === undefined) return selection;
  const at = JSON.stringify([version, frame, filled]);
  return (selection.at ?? at) === at && bars.some((bar) => isSelected(bar, selection)) ? { ...selection, at } : null;
}
