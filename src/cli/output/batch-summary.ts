import type { Table } from "../../batch/compare/tables.js";
import { counted } from "../../batch/compare/words.js";
import { caseOf, isDisturbed, isFailure, STATUSES, type Row } from "../../batch/results/results.js";
import { groupWarnings } from "../../batch/results/warnings.js";
import { EXIT } from "./exit-codes.js";

const LISTED = 10;

/** A file's name may hold control characters, which must not reach the terminal. */
export function printable(line: string): string {
  return line.replace(/\p{Cc}/gu, "?");
}

export const printedLines = (lines: string[]): string => lines.map((line) => `${printable(line)}\n`).join("");

/** The first few, indented. An item may have several lines. */
export function listed(items: (string | string[])[]): string[] {
  const more = items.length > LISTED ? [`and ${items.length - LISTED} more`] : [];
  return [...items.slice(0, LISTED).flat(), ...more].map((line) => `  ${line}`);
}

export function statusCounts(rows: readonly Row[]): Record<string, number> {
  const counts = STATUSES.map((status) => [status, rows.filter((row) => row.status === status).length] as const);
  return Object.fromEntries(counts.filter(([, count]) => count > 0));
}

function warningLines(rows: readonly Row[]): string[] {
  const groups = groupWarnings(rows).map(({ runs, text }) => {
    const [headline, ...rest] = text.replaceAll("\t", " ").split("\n");
    return [`${counted(runs, "run")}${runs > 1 ? " like" : ""}: ${headline}`, ...rest.slice(0, 2)];
  });
  const warned = rows.filter((row) => row.warnings).length;
  return warned > 0 ? [`${counted(warned, "run")} gave warnings:`, ...listed(groups)] : [];
}

/** Names the runs that failed, with the first line of each one's message, and gives one warning of each kind. */
export function troubleLines(rows: readonly Row[], withEntries: boolean): string[] {
  const name = (row: Row): string => (withEntries ? `${row.entry} on ${caseOf(row)}` : caseOf(row));
  const section = (title: string, own: Row[]): string[] => {
    const failures = new Set(own.map((row) => `${name(row)}: ${row.message?.split("\n")[0]}`));
    return failures.size > 0 ? [title, ...listed([...failures])] : [];
  };
  const failed = rows.filter((row) => isFailure(row) && !isDisturbed(row));
  return [
    ...section("Failed:", failed),
    ...section("Failed through their surroundings, and will be done again:", rows.filter(isDisturbed)),
    ...warningLines(rows),
  ];
}

export function tableLines({ head, body, foot }: Table): string[] {
  const lines = [head, ...[...body, ...(foot ? [foot] : [])].map((cells) => cells.map(({ text }) => text))];
  const widths = head.map((_, column) => lines.reduce((most, cells) => Math.max(most, cells[column].length), 0));
  const isText = (column: number): boolean => body[0][column].value === undefined;
  return lines.map((cells) =>
    cells.map((text, i) => (isText(i) ? text.padEnd(widths[i]) : text.padStart(widths[i]))).join("  "),
  );
}

/** A bad file costs only its row, but when nothing at all could be run the command itself is wrong. */
export function exitCodeOf(rows: readonly Row[], missing: number): number {
  if (missing > 0) return EXIT.interrupted;
  if (rows.length > 0 && rows.every(({ status }) => status === "error")) return EXIT.badInput;
  return rows.some(isDisturbed) ? EXIT.interrupted : 0;
}
