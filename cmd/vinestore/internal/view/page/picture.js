// One plane of a grid in shades of grey, with a component, a cycle, a hole or a void on it.

const tint = 0.6; // How much of its colour a marked entry takes.
const minSpan = 12; // Marked entries that span fewer pixels get a ring round them.

// paintPicture draws a reply of the route /picture. bar is the selected one, or null.
export function paintPicture(surface, picture, bar) {
  const [rows, columns] = [1, ...picture.shape].slice(-2);
  const zoom = Math.min(surface.width / columns, surface.height / rows);
  // A long, thin array would be a hairline.
  const size = [Math.max(zoom * columns, minSpan), Math.max(zoom * rows, minSpan)];
  const corner = [(surface.width - size[0]) / 2, (surface.height - size[1]) / 2];
  const color = surface.dimColor(bar?.dim ?? 0);
  // A loop is drawn as a line, which shows at any zoom and leaves the tint to the inside.
  const { total, runs } = picture.inside ?? { total: picture.total, runs: picture.loop ? [] : picture.runs };
  const strength = bar?.dim === 0 || picture.inside ? tint : 1;
  surface.image(pixelsOf(picture.shades, runs, columns, rows, color, strength), corner, size);
  if (!bar) return;

  const at = (row, column) => [corner[0] + ((column + 0.5) / columns) * size[0], corner[1] + ((row + 0.5) / rows) * size[1]];
  const place = (name) => {
    const index = name.split(",").map(Number);
    const plane = index.slice(0, -2).reduce((sum, i, axis) => sum * picture.shape[axis] + i, 0);
    return plane === picture.plane ? at(...[0, ...index].slice(-2)) : null;
  };
  if (picture.loop) {
    const area = rows * columns;
    const steps = picture.loop.map((entry) => ({ point: at(Math.floor((entry % area) / columns), entry % columns), here: Math.floor(entry / area) === picture.plane }));
    paintLoop(surface, steps, color);
  }
  const [born, dead] = [bar.creator, bar.destroyer].map((cell) => cell && place(cell[0]));
  const centre = born ?? dead;
  const span = picture.loop ? picture.loop.length / 4 : Math.sqrt(total);
  if (centre && span * zoom < minSpan) surface.mark("circle", centre, minSpan, color, color, 0.15);
  if (dead) surface.mark("diamond", dead, 3.5, "black", "white");
  if (born) surface.mark("circle", born, 3.5, "black", "white");
}

// paintLoop joins the steps, each a point that is here in the plane or not. The line is dotted
// where it leaves the plane, and has a white edge that sets it off from any grey or tint.
function paintLoop(surface, steps, color) {
  const ring = [...steps, steps[0]];
  const points = ring.map(({ point }) => point);
  surface.line(points, "white", 4.5);
  surface.line(points, color, 2, [2, 3]);
  steps.forEach(({ point, here }, i) => {
    if (here && ring[i + 1].here) surface.line([point, points[i + 1]], color, 2.5);
    else if (here) surface.mark("circle", point, 2.5, color);
  });
}

function pixelsOf(shades, runs, columns, rows, color, strength) {
  const greys = atob(shades);
  const pixels = new ImageData(columns, rows);
  const { data } = pixels;
  for (let entry = 0; entry < greys.length; entry++) {
    const grey = greys.charCodeAt(entry);
    data[4 * entry] = data[4 * entry + 1] = data[4 * entry + 2] = grey;
    data[4 * entry + 3] = grey === 0 ? 0 : 255;
  }
  const channels = color.match(/\w\w/g).map((digits) => parseInt(digits, 16));
  for (const [first, length] of runs) {
    for (let entry = first; entry < first + length; entry++) {
      // An absent pixel inside a hole takes the colour alone, and stays half clear.
      if (data[4 * entry + 3] === 0) data.set([...channels, 128], 4 * entry);
      else for (let i = 0; i < 3; i++) data[4 * entry + i] += strength * (channels[i] - data[4 * entry + i]);
    }
  }
  return pixels;
}
