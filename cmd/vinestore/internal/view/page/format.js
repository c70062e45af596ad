// Values, counts and cells as text.

const lastDate = 253402300799; // The end of the year 9999.

export const isDate = (seconds) => Math.abs(seconds) <= lastDate;

export const count = (n) => n.toLocaleString("en-US");

export const plural = (n, noun, nouns = `${noun}s`) => `${count(n)} ${n === 1 ? noun : nouns}`;

// rounded drops the noise that arithmetic leaves in the last digits.
export const rounded = (x, digits = 14) => String(Number(x.toPrecision(digits)));

// dateTime gives Unix seconds as "2016-01-31 23:59:00", in UTC.
export const dateTime = (seconds) => new Date(seconds * 1000).toISOString().replace("T", " ").replace(/(\.000)?Z/, "");

// value gives a birth or a death, which is null if it is infinite.
export function value(x, dates) {
  if (x === null) return "∞";
  return dates && isDate(x) ? `${dateTime(x)} UTC` : String(x);
}

export const lengthOf = (bar) => (bar.death === null ? null : Math.abs(bar.death - bar.birth));

export function duration(length, dates) {
  if (length === null) return "∞";
  if (!dates) return rounded(length, 10);
  const [unit, size] = [["d", 86400], ["h", 3600], ["min", 60]].find(([, size]) => length >= size) ?? ["s", 1];
  return `${rounded(length / size, 4)} ${unit}`;
}

export function cell(vertices) {
  if (vertices === null) return "nothing";
  return `${vertices.length === 1 ? "vertex" : "edge"} ${vertices.join(" – ")}`;
}

// holeName says what a bar of a dimension is in a reply of the route /barcode. It is null for a component or a cycle.
export function holeName(dim, { filled, volume }) {
  if (dim === 0 || !filled) return null;
  return dim === 2 ? "void" : volume ? "tunnel" : "hole";
}
