export type FormulaFormat = "opb" | "dimacs" | "wcnf";

const DIMACS_HEADER = /^p\s+(w?)cnf\s+\d/;
/** Its only 0 among the literals is the last. */
const WEIGHTED_CLAUSE = /^(?:h|\d+)(?!.*\s0\s)\s(?:[-\d\s]*\s)?0$/;
/** A number before a variable, after whatever may begin a file. */
const OPB_TERM = /^(?:(?:min|max|soft)\s*:(?:\s*(?:\d+\s*)?;)?\s*)?(?:\[\s*\d+\s*\]\s*)?[+-]?\d+\s+~?x\d/;
const ENOUGH = 4096;

/** Where the first line begins that is neither blank nor a comment. */
function afterComments(text: string, comment: RegExp): number {
  let at = 0;
  while (comment.test(text)) at = comment.lastIndex;
  return at;
}

/** None of these beginnings is that of a logic program, unless a block comment hides it. */
export function formulaFormat(text: string): FormulaFormat | undefined {
  const opb = afterComments(text, /\s*\*.*/y);
  if (OPB_TERM.test(text.slice(opb, opb + ENOUGH).trimStart())) return "opb";
  if (/\*\s*#variable=/.test(text.slice(0, opb))) return "opb";

  const start = afterComments(text, /\s*c.*/y);
  if (text.lastIndexOf("%*", start) >= 0 && text.includes("*%", start)) return undefined;
  const firstLine = /\s*(.*)/y;
  firstLine.lastIndex = start;
  const line = firstLine
    .exec(text)![1]
    .replace(/\sc(?:\s.*)?$/, "")
    .trimEnd();
  const header = DIMACS_HEADER.exec(line);
  if (header) return header[1] ? "wcnf" : "dimacs";
  // The first rule of a smodels file may look like a clause, but the lone 0 after its rules does not.
  return WEIGHTED_CLAUSE.test(line) && !/^[ \t]*0[ \t]*$/m.test(text) ? "wcnf" : undefined;
}
