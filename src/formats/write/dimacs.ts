import type { Formula } from "../../translate/formula.js";

/** A formula with what its file needs besides. */
export interface FormulaFile {
  formula: Formula;
  variableCount: number;
  /** Literals that must hold too. */
  units?: readonly number[];
  comments?: Iterable<string>;
}

/** Line breaks are escaped, so that no text can end its comment. */
export function* commentLines(marker: string, comments: Iterable<string> = []): Generator<string> {
  for (const text of comments) yield `${marker} ${text.replaceAll("\n", "\\n").replaceAll("\r", "\\r")}\n`;
}

/** Pre: the formula has only clauses. */
export function* dimacsLines({ formula, variableCount, units = [], comments }: FormulaFile): Generator<string> {
  yield* commentLines("c", comments);
  yield `p cnf ${variableCount} ${formula.clauseCount + units.length}\n`;
  for (const clause of formula.clauses()) yield `${clause.join(" ")} 0\n`;
  for (const unit of units) yield `${unit} 0\n`;
}
