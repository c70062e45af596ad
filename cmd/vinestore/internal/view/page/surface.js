// A canvas that stays sharp and follows its size and the colour scheme, with
// the few strokes that the charts need. Points are [x, y] in CSS pixels.

const colorNames = ["panel", "ink", "quiet", "grid", "dim0", "dim1", "dim2"];

const corners = {
  square: [[-0.9, -0.9], [0.9, -0.9], [0.9, 0.9], [-0.9, 0.9]],
  triangle: [[-1.15, 0.75], [1.15, 0.75], [0, -1.25]],
  diamond: [[-1.25, 0], [0, -1.25], [1.25, 0], [0, 1.25]],
  arrow: [[-2, -1], [0, 0], [-2, 1]],
};

export class Surface {
  #paint = () => {};

  constructor(canvas) {
    this.canvas = canvas;
    this.pen = canvas.getContext("2d");
    new ResizeObserver(() => this.#fit()).observe(canvas);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.#fit());
    this.#fit();
  }

  // show clears the canvas and calls paint, now and whenever it must be redrawn.
  show(paint = () => {}) {
    this.#paint = paint;
    this.pen.clearRect(0, 0, this.width, this.height);
    paint();
  }

  // fit forces a layout and a new bitmap, which is too slow for every step.
  #fit() {
    const { canvas, pen } = this;
    const style = getComputedStyle(canvas);
    this.colors = Object.fromEntries(colorNames.map((name) => [name, style.getPropertyValue(`--${name}`)]));
    this.width = canvas.clientWidth;
    this.height = canvas.clientHeight;
    canvas.width = Math.round(this.width * devicePixelRatio);
    canvas.height = Math.round(this.height * devicePixelRatio);
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.font = "12px system-ui, sans-serif";
    pen.textBaseline = "middle";
    pen.lineJoin = "round";
    this.#paint();
  }

  dimColor(dim) {
    return this.colors[`dim${dim}`];
  }

  #trace(points) {
    this.pen.beginPath();
    for (const [x, y] of points) this.pen.lineTo(x, y);
  }

  line(points, color, width = 1, dashes = null) {
    Object.assign(this.pen, { strokeStyle: color, lineWidth: width });
    if (dashes) this.pen.setLineDash(dashes);
    this.#trace(points);
    this.pen.stroke();
    if (dashes) this.pen.setLineDash([]);
  }

  area(points, color, opacity) {
    Object.assign(this.pen, { fillStyle: color, globalAlpha: opacity });
    this.#trace(points);
    this.pen.fill();
    this.pen.globalAlpha = 1;
  }

  box([x, y], [width, height], color) {
    this.pen.fillStyle = color;
    this.pen.fillRect(x, y, width, height);
  }

  // image draws an ImageData at a size. Enlarged, its pixels keep their edges.
  image(pixels, [x, y], [width, height]) {
    const source = new OffscreenCanvas(pixels.width, pixels.height);
    source.getContext("2d").putImageData(pixels, 0, 0);
    this.pen.imageSmoothingEnabled = width * devicePixelRatio < 2 * pixels.width;
    this.pen.drawImage(source, x, y, width, height);
  }

  // mark draws a circle or one of the shapes in `corners`.
  mark(shape, [x, y], radius, edge, fill = edge, opacity = 1) {
    const { pen } = this;
    this.#trace(corners[shape]?.map(([dx, dy]) => [x + dx * radius, y + dy * radius]) ?? []);
    if (shape === "circle") pen.arc(x, y, radius, 0, 2 * Math.PI);
    pen.closePath();
    Object.assign(pen, { fillStyle: fill, strokeStyle: edge, lineWidth: Math.min(1.25, radius / 2), globalAlpha: opacity });
    pen.fill();
    pen.globalAlpha = 1;
    pen.stroke();
  }

  textWidth(text) {
    return this.pen.measureText(text).width;
  }

  text(text, [x, y], align = "center", color = this.colors.quiet, turn = 0) {
    this.pen.save();
    Object.assign(this.pen, { fillStyle: color, textAlign: align });
    this.pen.translate(x, y);
    this.pen.rotate(turn);
    this.pen.fillText(text, 0, 0);
    this.pen.restore();
  }
}
