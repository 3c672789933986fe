/** A derivation as a graph: a box for each step, and an arrow to each of its causes. */
import { dotString } from "../../formats/write/dot.js";
import type { Explanation, Reason, Step } from "../results.js";
import { bindingsOf, cited, statementOf } from "../wording.js";

const FILL = { true: "#d9f2dd", false: "#fbe0dc" };
const [LETTER, LINE, PADDING, ROW_GAP, COLUMN_GAP] = [7.3, 16, 8, 44, 16];
const LONGEST_LINE = 70;
const MOST_REASONS = 4;

function briefly({ rule }: Reason): string {
  return [rule.place ? `${rule.place.file}:${rule.place.line}` : rule.rule, bindingsOf(rule)].join(" ").trim();
}

function labelOf(step: Step): string[] {
  const more = step.reasons.length > MOST_REASONS ? [`and ${step.reasons.length - MOST_REASONS} more rules`] : [];
  return [statementOf(step), ...step.reasons.slice(0, MOST_REASONS).map(briefly), ...more];
}

function edgesOf(steps: readonly Step[]): [from: number, to: number][] {
  const index = new Map(steps.map(({ atom }, i) => [atom, i]));
  return steps.flatMap(({ reasons }, from) =>
    [...new Set(reasons.flatMap(({ causes }) => causes))].map((cause): [number, number] => [from, index.get(cause)!]),
  );
}

const tooltipOf = (step: Step): string[] => [statementOf(step), ...step.reasons.map(({ rule }) => cited(rule))];

export function dotLines({ steps }: Explanation): string[] {
  return [
    "digraph explanation {",
    '  node [shape=box, style="filled,rounded", fontname=monospace];',
    ...steps.map(
      (step, i) =>
        `  ${i} [label=${dotString(labelOf(step))}, tooltip=${dotString(tooltipOf(step))}, fillcolor="${FILL[`${step.value}`]}"];`,
    ),
    ...edgesOf(steps).map(([from, to]) => `  ${from} -> ${to};`),
    "}",
  ];
}

interface Box {
  lines: string[];
  row: number;
  x: number;
  y: number;
  width: number;
  height: number;
}

/** Each step stands a row below the lowest step that it is a cause of, near the mean of those. */
function layOut(steps: readonly Step[], edges: readonly [number, number][]): Box[] {
  const boxes = steps.map((step): Box => {
    const lines = labelOf(step).map((line) =>
      line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE - 3)}...` : line,
    );
    const width = Math.ceil(Math.max(...lines.map(({ length }) => length)) * LETTER) + 2 * PADDING;
    return { lines, row: 0, x: 0, y: 0, width, height: lines.length * LINE + PADDING };
  });
  const above = new Map(boxes.map((box): [Box, Box[]] => [box, []]));
  for (const [from, to] of edges) {
    boxes[to].row = Math.max(boxes[to].row, boxes[from].row + 1);
    above.get(boxes[to])!.push(boxes[from]);
  }
  const rows: Box[][] = [];
  for (const box of boxes) (rows[box.row] ??= []).push(box);
  const widthOf = (row: Box[]): number => row.reduce((sum, { width }) => sum + width + COLUMN_GAP, 0);
  const widest = rows.reduce((most, row) => Math.max(most, widthOf(row)), 0);
  const pull = (box: Box): number =>
    above.get(box)!.reduce((sum, { x, width }, _, all) => sum + (x + width / 2) / all.length, 0);
  let y = PADDING;
  for (const row of rows) {
    let x = Math.round((widest - widthOf(row) + COLUMN_GAP) / 2);
    for (const box of row.sort((a, b) => pull(a) - pull(b))) x += Object.assign(box, { x, y }).width + COLUMN_GAP;
    y += row.reduce((most, { height }) => Math.max(most, height), 0) + ROW_GAP;
  }
  return boxes;
}

export function svgLines({ steps }: Explanation): string[] {
  const escaped = (text: string): string =>
    text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`).replace(/[^\n -\ufffd]/g, "?");
  const edges = edgesOf(steps);
  const boxes = layOut(steps, edges);
  const extent = (edge: (box: Box) => number): number =>
    boxes.reduce((most, box) => Math.max(most, edge(box)), 0) + PADDING;
  const [width, height] = [extent((box) => box.x + box.width), extent((box) => box.y + box.height)];
  const arrow = (from: Box, to: Box): string =>
    `<path d="M${from.x + from.width / 2} ${from.y + from.height}L${to.x + to.width / 2} ${to.y}" stroke="#555" marker-end="url(#tip)"/>`;
  const drawn = ({ lines, x, y, width, height }: Box, step: Step): string[] => [
    `<g><title>${escaped(tooltipOf(step).join("\n"))}</title>`,
    `<rect x="${x}" y="${y}" width="${width}" height="${height}" rx="5" fill="${FILL[`${step.value}`]}" stroke="#555"/>`,
    ...lines.map(
      (line, i) =>
        `<text x="${x + PADDING}" y="${y + (i + 1) * LINE}"${i === 0 ? ' font-weight="bold"' : ""}>${escaped(line)}</text>`,
    ),
    "</g>",
  ];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="monospace" font-size="12">`,
    '<marker id="tip" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="8" markerHeight="8" orient="auto">',
    '<path d="M0 0L8 4L0 8z" fill="#555"/></marker>',
    '<rect width="100%" height="100%" fill="white"/>',
    ...edges.map(([from, to]) => arrow(boxes[from], boxes[to])),
    ...boxes.flatMap((box, i) => drawn(box, steps[i])),
    "</svg>",
  ];
}
