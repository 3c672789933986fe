import { caseOf, type Row } from "./results.js";

export interface WarningGroup {
  /** How many runs gave a warning of this kind. */
  runs: number;
  /** The first of them, and its warning as it was printed. */
  entry: string;
  case: string;
  text: string;
}

/** The first line of a diagnostic, as we and gringo lay it out. Further lines are indented. */
const HEADLINE = /^\S.*?: (?:warning|info): /;

/** Warnings that differ only in their place, numbers and arguments are of one kind. */
function kindOf(text: string, { instance }: Row): string {
  const [headline] = text.split("\n");
  return headline
    .replace(HEADLINE, "")
    .replaceAll(instance, "")
    .replace(/\(.*\)|(?<![\w/])-?\d+/g, "");
}

/** The commonest first. */
export function groupWarnings(rows: readonly Row[]): WarningGroup[] {
  const groups = new Map<string, WarningGroup>();
  for (const row of rows) {
    const texts = row.warnings?.split(/\n(?=\S)/) ?? [];
    // Other lines are a script's own output, of which the first will do.
    const diagnostics = texts.filter((text) => HEADLINE.test(text));
    const byKind = new Map<string, string>();
    for (const text of (diagnostics.length > 0 ? diagnostics : texts.slice(0, 1)).reverse()) {
      byKind.set(kindOf(text, row), text);
    }
    for (const [kind, text] of [...byKind].reverse()) {
      if (!groups.has(kind)) groups.set(kind, { runs: 0, entry: row.entry, case: caseOf(row), text: text.trimEnd() });
      groups.get(kind)!.runs++;
    }
  }
  return [...groups.values()].sort((a, b) => b.runs - a.runs);
}
