import { caseOf, isFailure, STATUSES, type Row } from "../../batch/results/results.js";
import { counted, type Table } from "../../batch/compare/tables.js";
import { EXIT } from "./exit-codes.js";

const LISTED = 10;

/** A file's name may hold control characters, which must not reach the terminal. */
export function printable(line: string): string {
  return line.replace(/\p{Cc}/gu, "?");
}

export const printedLines = (lines: string[]): string => lines.map((line) => `${printable(line)}\n`).join("");

/** The first few, indented. */
export function listed(lines: string[]): string[] {
  const more = lines.length > LISTED ? [`and ${lines.length - LISTED} more`] : [];
  return [...lines.slice(0, LISTED), ...more].map((line) => `  ${line}`);
}

export function statusCounts(rows: readonly Row[]): Record<string, number> {
  const counts = STATUSES.map((status) => [status, rows.filter((row) => row.status === status).length] as const);
  return Object.fromEntries(counts.filter(([, count]) => count > 0));
}

/** Names the runs that failed, with the first line of each one's message. */
export function troubleLines(rows: readonly Row[], withEntries: boolean): string[] {
  const name = (row: Row): string => (withEntries ? `${row.entry} on ${caseOf(row)}` : caseOf(row));
  const failures = new Set(rows.filter(isFailure).map((row) => `${name(row)}: ${row.message?.split("\n")[0]}`));
  const warned = rows.filter((row) => row.warnings);
  return [
    ...(failures.size > 0 ? ["Failed:", ...listed([...failures])] : []),
    ...warned
      .slice(0, 1)
      .map((row) => `${counted(warned.length, "run")} gave warnings, such as: ${row.warnings?.split("\n")[0]}`),
  ];
}

export function tableLines({ head, body }: Table): string[] {
  const lines = [head, ...body.map((cells) => cells.map(({ text }) => text))];
  const widths = head.map((_, column) => Math.max(...lines.map((cells) => cells[column].length)));
  return lines.map((cells) =>
    cells.map((text, i) => (i === 0 ? text.padEnd(widths[i]) : text.padStart(widths[i]))).join("  "),
  );
}

/** A bad file costs only its row, but when nothing at all could be run the command itself is wrong. */
export function exitCodeOf(rows: readonly Row[], missing: number): number {
  if (missing > 0) return EXIT.interrupted;
  return rows.length > 0 && rows.every(({ status }) => status === "error") ? EXIT.badInput : 0;
}
