/** The caller's terms in a program. */
import { termText, type SymbolTerm, type Term } from "../../extend/terms.js";
import type { SourceMap } from "../../syntax/source.js";
import type { ParsedProgram } from "../../syntax/tree.js";
import { readValues } from "../../syntax/values/ground-terms.js";

/** A caller's mistake that shows only once the dialect is known. */
export class UsageError extends Error {}

export function textOf(
  term: Term,
  { dialect, values }: Pick<ParsedProgram, "dialect"> & Partial<ParsedProgram>,
): string {
  try {
    return termText(term, values?.hasEscapes ?? dialect === "gringo");
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
}

/** The facts get a text of their own, for explanations to cite. No parser reads it. */
export function addFacts(facts: readonly SymbolTerm[], parsed: ParsedProgram, sources: SourceMap): void {
  const { values, dialect, parts } = parsed;
  const written = (): string[] => facts.map((fact) => `${textOf(fact, parsed)}.\n`);
  let lines: string[];
  try {
    lines = written();
  } catch (error) {
    // lparse's strings cannot hold a quote. With escapes they can, which changes none that has no backslash.
    if (values.hasNameThat((name) => name.includes("\\"))) throw error;
    values.hasEscapes = true;
    lines = written();
  }
  const text = lines.join("");
  let position = sources.baseOf({ name: "<facts>", text });
  for (const [i, atom] of readValues(text, dialect, values).entries()) {
    for (const cell of [values.functorOf(atom), values.arityOf(atom), ...values.argumentsOf(atom)])
      parts[0].facts.push(cell);
    parts[0].factPositions.push(position);
    position += lines[i].length;
  }
}
