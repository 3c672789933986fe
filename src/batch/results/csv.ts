import { DerivedFile } from "../files.js";
import type { Row } from "./results.js";

export type Cell = string | number | null | undefined;

/** One level stays a number, so that a negative cost is not taken for a formula. */
const levels = (costs: number[] | null): Cell => (costs?.length === 1 ? costs[0] : costs?.join(" "));

const COLUMNS: Record<string, (row: Row) => Cell> = {
  instance: (row) => row.instance,
  entry: (row) => row.entry,
  seed: (row) => row.seed,
  status: (row) => row.status,
  answers: (row) => row.answers,
  count: (row) => row.count,
  costs: (row) => levels(row.costs),
  lower_bound: (row) => levels(row.lowerBound),
  total_seconds: (row) => row.seconds.total,
  ground_seconds: (row) => row.seconds.ground,
  translate_seconds: (row) => row.seconds.translate,
  search_seconds: (row) => row.seconds.search,
  peak_megabytes: (row) => row.peakMegabytes,
  ground_atoms: (row) => row.size?.atoms,
  ground_rules: (row) => row.size?.rules,
  message: (row) => row.message,
  options: (row) => row.options.join(" "),
};

/** These come last, after the constants and statistics, so that the other columns keep their places. */
const LAST_COLUMNS: typeof COLUMNS = {
  cpu_seconds: (row) => row.seconds.cpu,
  first_cost_seconds: (row) => row.improvements?.[0]?.seconds,
  best_cost_seconds: (row) => row.improvements?.at(-1)?.seconds,
  fault: (row) => row.fault,
  solver: (row) => row.environment?.solver,
  build: (row) => row.environment?.build,
  node: (row) => row.environment?.node,
  processor: (row) => row.environment?.processor,
  date: (row) => row.environment?.date,
};

/** Excel needs the byte-order mark to read UTF-8. */
const BEGINNING = `\ufeff${Object.keys(COLUMNS).slice(0, 6).join()},`;

function written(cell: Cell): string {
  if (typeof cell !== "string") return String(cell ?? "");
  // A leading apostrophe makes a spreadsheet show the text instead of evaluating it.
  const text = /^\s*[=+\-@\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvLines(lines: readonly Cell[][]): string {
  return `\ufeff${lines.map((cells) => `${cells.map(written).join()}\r\n`).join("")}`;
}

export function csvText(rows: readonly Row[]): string {
  const columns = new Map(Object.entries(COLUMNS));
  const numeric = (value: string | undefined): Cell => (value && /^-?\d{1,15}$/.test(value) ? Number(value) : value);
  for (const name of new Set(rows.flatMap((row) => Object.keys(row.constants)))) {
    columns.set(`const_${name}`, (row) =>
      numeric(Object.hasOwn(row.constants, name) ? row.constants[name] : undefined),
    );
  }
  for (const name of new Set(rows.flatMap((row) => Object.keys(row.statistics)))) {
    columns.set(`stat_${name.toLowerCase().replaceAll(" ", "_")}`, (row) => row.statistics[name]);
  }
  for (const [name, cell] of Object.entries(LAST_COLUMNS)) columns.set(name, cell);
  return csvLines([[...columns.keys()], ...rows.map((row) => [...columns.values()].map((cell) => cell(row)))]);
}

export function csvFile(path: string): DerivedFile {
  return new DerivedFile(path, "a CSV table", BEGINNING);
}
