/** Between the grounder's values and the terms that scripts see. */
import { UNLIMITED } from "../base/control.js";
import { parseGringo } from "../syntax/gringo/parser.js";
import { Reporter } from "../syntax/reporter.js";
import { SourceMap } from "../syntax/source.js";
import { ParsedProgram } from "../syntax/tree.js";
import { evaluate } from "../syntax/values/evaluate.js";
import { INFIMUM, NO_VALUE, SUPREMUM, type Value } from "../syntax/values/values.js";
import { Misuse } from "./interpreter.js";
import { termOf, termText, type Term } from "./terms.js";

const PLAIN_NAME = /^-?(_*[a-z][\w']*)?$/;

/** The programs that have a name which no text could give, so that their terms cannot be read back from text. */
export const oddlyNamed = new WeakSet<ParsedProgram>();

export function termOfValue(value: Value, parsed: ParsedProgram): Term {
  const { values, dialect } = parsed;
  const number = values.numberOf(value);
  if (!Number.isNaN(number)) return number;
  const name = values.nameOf(values.functorOf(value));
  const args = values.argumentsOf(value).map((arg) => termOfValue(arg, parsed));
  return name[0] === '"' && args.length === 0 ? termOf(name, dialect, values.hasEscapes) : { name, args };
}

/** As in clingo, a name need not be one that a program could write. */
export function valueOfTerm(term: Term, parsed: ParsedProgram): Value {
  const { values } = parsed;
  if (typeof term === "string") return values.constant(values.functor(termText(term, values.hasEscapes)));
  if (typeof term === "number") {
    if (Number.isSafeInteger(term)) return values.integer(term);
    throw new Misuse(`${term} is no integer up to 2^53 - 1`, "use a smaller number");
  }
  const { name, args } = term;
  if (name === "#inf" || name === "#sup") return name === "#inf" ? INFIMUM : SUPREMUM;
  if (/^-?["#]/.test(name)) throw new Misuse(`a symbol cannot be named ${name}`, "make it a string");
  if (!PLAIN_NAME.test(name)) oddlyNamed.add(parsed);
  const sign = +(name[0] === "-");
  return values.compound(
    values.functor(name, sign) + sign,
    args.map((arg) => valueOfTerm(arg, parsed)),
  );
}

/** Works out the arithmetic in the text too. Undefined if it is no ground term. */
export function parseTerm(text: string): Term | undefined {
  const [program, reporter] = [new ParsedProgram("gringo", {}), new Reporter(new SourceMap(), [])];
  const context = {
    program,
    reporter,
    control: UNLIMITED,
    include: () => undefined,
    open: [],
    seen: new Set<string>(),
  };
  parseGringo([], [{ name: "<term>", text: `term=${text}` }], context);
  if (reporter.errorCount > 0) return undefined;
  const { values, constants } = program;
  const [{ term }] = constants.values();
  const value = evaluate(term, { values, compare: (a, b) => values.compare(a, b) });
  return value === NO_VALUE ? undefined : termOfValue(value, program);
}
