/** Draws plots as SVG, for the page and for files. Dashes and marks tell curves apart without colour. */
import { gathered } from "../compare/statistics.js";

export type Point = [x: number, y: number];

export interface Axis {
  title: string;
  isLogarithmic?: boolean;
  isWhole?: boolean;
  /** Values that the axis covers, besides those of the points. */
  covers?: number[];
}

export interface Curve {
  /** Undefined keeps it out of the legend. */
  name?: string;
  points: Point[];
  joined: "straight" | "stepped" | "not";
  /** An entry's place in the standings. Undefined is a grey line of reference. */
  look?: number;
  /** For each point, what the pointer shows. */
  labels?: string[];
}

export interface Plot {
  title: string;
  showsTitle?: boolean;
  x: Axis;
  y: Axis;
  curves: Curve[];
}

export const SVG_BEGINNING = '<svg xmlns="http://www.w3.org/2000/svg" class="wasmodels-plot"';

/** The darker of Okabe and Ito's colours, which the colour-blind can tell apart and which stay visible in grey. */
const COLOURS = ["#0072b2", "#d55e00", "#007a59", "#a8508a", "#000000", "#9c6b00"];
const DASHES = ["none", "7 3", "2 2.5", "9 3 2 3", "13 4"];
/** Around the origin: a circle, a triangle, a square, a diamond, a cross, a triangle on its tip and a plus. */
const MARKS = [
  "m-3.2 0a3.2 3.2 0 1 0 6.4 0a3.2 3.2 0 1 0 -6.4 0",
  "m0 -4l3.8 6.6h-7.6z",
  "m-3 -3h6v6h-6z",
  "m0 -4.2l4.2 4.2l-4.2 4.2l-4.2 -4.2z",
  "m-3.4 -3.4l6.8 6.8m0 -6.8l-6.8 6.8",
  "m0 4l3.8 -6.6h-7.6z",
  "m-4.2 0h8.4m-4.2 -4.2v8.4",
];
const GREY = "#8c8c8c";
const MARK_SPACING = 34;
const LETTER_WIDTH = 6.8;
const LINE_HEIGHT = 18;
const KEY_WIDTH = 40;
/** A logarithmic axis has no place for zero. */
const SMALLEST = 1e-4;

/** XML has no way to write control characters. */
const escaped = (text: string): string =>
  text
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, "\ufffd")
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

const rounded = (value: number): number => Math.round(10 * value) / 10;

/** Keeps both ends, where names tend to differ. */
function fitted(text: string, width: number): string {
  const [letters, room] = [[...text], Math.floor(width / LETTER_WIDTH)];
  return letters.length <= room
    ? text
    : `${letters.slice(0, room >> 1).join("")}…${letters.slice(1 - (room >> 1)).join("")}`;
}

const label = (x: number, y: number, text: string, more = ""): string =>
  `<text x="${rounded(x)}" y="${rounded(y)}"${more}>${escaped(text)}</text>`;

interface Scale {
  ticks: number[];
  /** From 0 to 1. */
  share(value: number): number;
}

function scaleOf({ isLogarithmic, isWhole, covers = [] }: Axis, values: number[], mostTicks: number): Scale {
  const measure = (value: number): number => (isLogarithmic ? Math.log10(Math.max(value, SMALLEST)) : value);
  const all = [...covers, ...values].map(measure);
  const [least, most] =
    all.length === 0 ? [0, 1] : [all.reduce((a, b) => Math.min(a, b)), all.reduce((a, b) => Math.max(a, b))];
  const rough = Math.max((most - least) / mostTicks || 1, isWhole || isLogarithmic ? 1 : 0);
  const step = [1, 2, 5, 10].map((digit) => digit * 10 ** Math.floor(Math.log10(rough))).find((each) => each >= rough)!;
  const first = Math.floor(least / step + 1e-9);
  const last = Math.max(first + 1, Math.ceil(most / step - 1e-9));
  const marks = Array.from({ length: last - first + 1 }, (_, i) => (first + i) * step);
  // A whole decade beyond the last value would stay empty.
  const [low, high] = [first * step, isLogarithmic && most > (first + 1) * step ? most : last * step];
  const isNarrow = isLogarithmic && high - low <= mostTicks / 2;
  const between = isNarrow ? [0, Math.log10(2), Math.log10(5)] : [0];
  const shown = marks.flatMap((mark) => between.map((part) => mark + part)).filter((mark) => mark <= high + 1e-9);
  return {
    ticks: shown.map((mark) => Number(isLogarithmic ? (10 ** mark).toPrecision(1) : mark.toPrecision(15))),
    share: (value) => (measure(value) - low) / (high - low),
  };
}

function stroke(look: number | undefined): string {
  if (look === undefined) return `stroke="${GREY}" stroke-width="3" stroke-opacity="0.6"`;
  return `stroke="${COLOURS[look % COLOURS.length]}" stroke-width="1.6" stroke-dasharray="${DASHES[look % DASHES.length]}"`;
}

function mark(look: number | undefined, [x, y]: Point, title?: string): string {
  if (look === undefined) return "";
  const paint = `stroke="${COLOURS[look % COLOURS.length]}" stroke-width="1.3" fill="#fff" fill-opacity="0.7"`;
  return `<path d="M${x} ${y}${MARKS[look % MARKS.length]}" ${paint}>${title ? `<title>${escaped(title)}</title>` : ""}</path>`;
}

/** Points that fall on one spot are drawn once, so the size of a plot is bounded whatever the number of runs. */
function drawCurve({ points, joined, look, labels }: Curve, place: (point: Point) => Point): string {
  const placed = points.map(place);
  if (joined === "not") {
    const bySpot = new Map(placed.map(([x, y], i) => [`${x >> 2} ${y >> 2}`, i]));
    return [...bySpot.values()].map((i) => mark(look, placed[i], labels?.[i])).join("");
  }
  const apart = (distance: number): Point[] => {
    let kept: Point | undefined;
    const isFar = ([x, y]: Point): boolean => !kept || Math.hypot(x - kept[0], y - kept[1]) >= distance;
    return placed.filter((point, i) => (isFar(point) || i === placed.length - 1) && (kept = point));
  };
  const path = apart(0.5).map(([x, y], i) =>
    i === 0 ? `M${x} ${y}` : joined === "stepped" ? `H${x}V${y}` : `L${x} ${y}`,
  );
  const marks = apart(MARK_SPACING).map((point) => mark(look, point));
  return path.length === 0 ? "" : `<path d="${path.join("")}" fill="none" ${stroke(look)}/>${marks.join("")}`;
}

function legend(curves: Curve[], top: number, width: number): { markup: string; bottom: number } {
  let [x, y, markup] = [0, top, ""];
  for (const { name, look } of curves) {
    if (name === undefined) continue;
    const text = fitted(name, width - KEY_WIDTH - 8);
    const needed = KEY_WIDTH + LETTER_WIDTH * text.length + 14;
    if (x > 0 && x + needed > width) [x, y] = [0, y + LINE_HEIGHT];
    const key = `<path d="M${rounded(x + 4)} ${y}h32" ${stroke(look)}/>${mark(look, [rounded(x + 20), y])}`;
    markup += `<g><title>${escaped(name)}</title>${key}${label(x + KEY_WIDTH + 2, y + 4, text)}</g>`;
    x += needed;
  }
  return { markup, bottom: markup ? y + LINE_HEIGHT / 2 + 2 : top };
}

export interface Drawing {
  markup: string;
  width: number;
  height: number;
}

export function draw({ title, showsTitle, x, y, curves }: Plot, width: number): Drawing {
  const points = gathered(curves, (curve) => curve.points);
  const top = showsTitle ? 26 : 10;
  const bottom = top + Math.round(Math.min(0.62 * width, 280));
  const values = (axis: 0 | 1): number[] => points.map((point) => point[axis]);
  const [across, up] = [scaleOf(x, values(0), width < 420 ? 5 : 7), scaleOf(y, values(1), 6)];
  const left = Math.round(26 + LETTER_WIDTH * Math.max(...up.ticks.map((tick) => String(tick).length)));
  const right = width - 18;
  const xOf = (value: number): number => rounded(left + (right - left) * across.share(value));
  const yOf = (value: number): number => rounded(bottom - (bottom - top) * up.share(value));
  const grid = [
    ...across.ticks.map((at) => `M${xOf(at)} ${top}V${bottom}`),
    ...up.ticks.map((at) => `M${left} ${yOf(at)}H${right}`),
  ];
  const [centred, middle] = [' text-anchor="middle"', (left + right) / 2];
  const key = legend(curves, bottom + 52, width);
  const parts = [
    `<title>${escaped(title)}</title>`,
    showsTitle ? label(middle, 16, fitted(title, right - left), `${centred} font-weight="bold"`) : "",
    `<path d="${grid.join("")}" stroke="#e0e0e0"/><path d="M${left} ${top}V${bottom}H${right}" stroke="#333" fill="none"/>`,
    ...across.ticks.map((tick) => label(xOf(tick), bottom + 16, String(tick), centred)),
    ...up.ticks.map((tick) => label(left - 6, yOf(tick) + 4, String(tick), ' text-anchor="end"')),
    label(middle, bottom + 34, fitted(x.title, right - left), centred),
    label(-(top + bottom) / 2, 12, fitted(y.title, bottom - top), `${centred} transform="rotate(-90)"`),
    ...curves.toReversed().map((curve) => drawCurve(curve, (point) => [xOf(point[0]), yOf(point[1])])),
    key.markup,
  ];
  return { markup: parts.join("\n"), width, height: key.bottom };
}

/** Side by side, in lines of `columns`. */
export function tiled(drawings: Drawing[], columns: number): Drawing {
  const [width, height] = [drawings[0].width, Math.max(...drawings.map((each) => each.height)) + 8];
  const groups = drawings.map(
    ({ markup }, i) =>
      `<g transform="translate(${(i % columns) * width} ${Math.floor(i / columns) * height})">${markup}</g>`,
  );
  const lines = Math.ceil(drawings.length / columns);
  return { markup: groups.join("\n"), width: width * Math.min(columns, drawings.length), height: height * lines };
}

export function svgText({ markup, width, height }: Drawing): string {
  const size = `width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"`;
  const look = 'role="img" font-family="Helvetica, Arial, sans-serif" font-size="12"';
  return `${SVG_BEGINNING} ${size} ${look}>\n<rect width="${width}" height="${height}" fill="#fff"/>\n${markup}\n</svg>\n`;
}
