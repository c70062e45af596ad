// The axes of a chart. An axis is { title, scale }, or { title, ticks } if it
// is vertical and has no values.

const top = 6;
const right = 14;
const bottom = 40;
const infinityDashes = [4, 3];

// drawAxes draws the grid and labels, and returns a function that turns places
// from 0 to 1 on the two axes into a point.
export function drawAxes(surface, x, y) {
  const { colors } = surface;
  const height = surface.height - top - bottom;
  const yTicks = withInfinity(y.scale, y.ticks ?? y.scale.ticks(Math.max(3, height / 32)));
  const left = 30 + Math.max(14, ...yTicks.map(({ label }) => surface.textWidth(label)));
  const width = surface.width - left - right;
  const at = (across, up) => [left + across * width, top + (1 - up) * height];
  const rule = (ends, { infinite }) =>
    surface.line(ends, infinite ? colors.quiet : colors.grid, 1, infinite ? infinityDashes : null);

  for (const tick of withInfinity(x.scale, fittingTicks(surface, x.scale, width))) {
    rule([at(tick.place, 0), at(tick.place, 1)], tick);
    const centre = Math.min(at(tick.place, 0)[0], surface.width - surface.textWidth(tick.label) / 2);
    surface.text(tick.label, [centre, top + height + 12]);
  }
  for (const tick of yTicks) {
    if (y.scale) rule([at(0, tick.place), at(1, tick.place)], tick);
    surface.text(tick.label, [left - 6, at(0, tick.place)[1]], "right");
  }
  surface.line([at(0, 1), at(0, 0), at(1, 0)], colors.quiet);
  surface.text(x.scale.title(x.title), [left + width / 2, surface.height - 8], "center", colors.ink);
  surface.text(y.scale?.title(y.title) ?? y.title, [8, top + height / 2], "center", colors.ink, -Math.PI / 2);
  return at;
}

function withInfinity(scale, ticks) {
  return scale?.infinite ? [...ticks, { place: scale.place(null), label: "∞", infinite: true }] : ticks;
}

// fittingTicks returns as many ticks as have room for their labels side by side.
function fittingTicks(surface, scale, width) {
  for (let parts = 12; ; parts--) {
    const ticks = scale.ticks(parts);
    const needed = 16 + Math.max(...ticks.map(({ label }) => surface.textWidth(label)));
    if (parts === 2 || ticks.length < 2 || Math.abs(ticks[1].place - ticks[0].place) * width >= needed) return ticks;
  }
}
