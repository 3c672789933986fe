/** Theory atoms, as aspif has them (Kaminski, Schaub and Wanko 2017). They never change, so programs may share them. */
import { Fault, LIMITS, withCommas } from "../syntax/limits.js";
import { isOperator } from "../syntax/theories.js";

type Literal = number;

export interface TheoryTerm {
  /** An operator is a function, and a string is a symbol whose name has its quotes. */
  readonly kind: "number" | "symbol" | "function" | "tuple" | "set" | "list";
  /** Of a symbol or a function. */
  readonly name: string;
  /** NaN unless it is a number. */
  readonly number: number;
  readonly args: readonly TheoryTerm[];
  /** With brackets around each operation. */
  readonly text: string;
  readonly depth: number;
}

export interface TheoryElement {
  readonly tuple: readonly TheoryTerm[];
  /** A conjunction. */
  readonly condition: readonly Literal[];
}

/**
 * An atom of a head has rules like any other, and one that stands only in bodies has the rule `{ atom }.` So the
 * rules alone give the answer sets of the program without its theories, which can only exclude some.
 */
export interface TheoryAtom {
  /** 0 for a directive. */
  readonly atom: number;
  readonly occurrence: "head" | "body" | "directive";
  readonly name: TheoryTerm;
  readonly elements: readonly TheoryElement[];
  readonly guard?: { readonly operator: string; readonly term: TheoryTerm };
  /** The position of its first statement, or -1 if the program came ground. */
  readonly at: number;
}

/** The name of the directives that stand for `#edge`. No `#theory` can define it. */
export const EDGE = "#edge";

const BRACKETS = { function: "()", tuple: "()", set: "{}", list: "[]" };
const NO_ARGUMENTS: readonly TheoryTerm[] = [];

export function numberTerm(number: number): TheoryTerm {
  const text = number < 0 ? `(${number})` : `${number}`;
  return { kind: "number", name: "", number, args: NO_ARGUMENTS, text, depth: 0 };
}

export function symbolTerm(name: string): TheoryTerm {
  return { kind: "symbol", name, number: NaN, args: NO_ARGUMENTS, text: name, depth: 0 };
}

export function compoundTerm(kind: keyof typeof BRACKETS, name: string, args: readonly TheoryTerm[]): TheoryTerm {
  let [depth, length] = [0, 0];
  for (const arg of args) {
    depth = Math.max(depth, arg.depth + 1);
    length += arg.text.length;
  }
  if (depth > LIMITS.theoryTermDepth || length > LIMITS.termText) throw termTooLarge();
  const term = { kind, name, number: NaN, args, text: "", depth };
  const texts = args.map(({ text }) => text);
  if (isOperation(term)) {
    const space = name === "not" ? " " : "";
    term.text = `(${args.length === 2 ? texts[0] + space : ""}${name}${space}${texts.at(-1)})`;
  } else {
    const [open, close] = BRACKETS[kind];
    term.text = `${name}${open}${texts.join()}${kind === "tuple" && args.length === 1 ? "," : ""}${close}`;
  }
  return term;
}

export function termTooLarge(): Fault {
  const message = `a term of a theory atom is too long, or nested more than ${withCommas(LIMITS.theoryTermDepth)} deep`;
  return new Fault("too-large", message, "give it a short name");
}

export function isOperation({ kind, name, args }: TheoryTerm): boolean {
  return kind === "function" && (args.length === 1 || args.length === 2) && isOperator(name);
}

export function isNamed({ name }: TheoryAtom, symbol: string): boolean {
  return name.kind === "symbol" && name.name === symbol;
}

const EDGE_NAME = symbolTerm(EDGE);

/** The edge between the nodes with these texts. `condition` is one literal, or none. */
export function edgeAtom(from: string, to: string, condition: readonly Literal[], at: number): TheoryAtom {
  const elements = [{ tuple: [symbolTerm(from), symbolTerm(to)], condition }];
  return { atom: 0, occurrence: "directive", name: EDGE_NAME, elements, at };
}

/** As the language writes it. */
export function theoryAtomText(atom: TheoryAtom, literalText: (literal: Literal) => string = String): string {
  const { name, elements, guard } = atom;
  const bare = (term: TheoryTerm): string => (isOperation(term) ? term.text.slice(1, -1) : term.text);
  const tupleText = ({ tuple }: TheoryElement): string => tuple.map(bare).join();
  const conditionText = ({ tuple, condition }: TheoryElement): string =>
    condition.length > 0 || tuple.length === 0 ? ` : ${condition.map((each) => literalText(each)).join(", ")}` : "";
  if (isNamed(atom, EDGE)) return `${EDGE} (${tupleText(elements[0])})${conditionText(elements[0])}`;
  const inside = elements.map((element) => `${tupleText(element)}${conditionText(element)}`.trim()).join("; ");
  return `&${name.text} { ${inside && `${inside} `}}${guard ? ` ${guard.operator} ${bare(guard.term)}` : ""}`;
}

/** Adds the theory atoms of `source` to a program that has its rules. */
export function copyTheoryAtoms(
  source: { theoryAtoms: readonly TheoryAtom[] },
  target: { theoryAtoms: TheoryAtom[] },
  literalOf: (literal: Literal) => Literal = (literal) => literal,
): void {
  for (const each of source.theoryAtoms) {
    const elements = each.elements.map(({ tuple, condition }) => ({
      tuple,
      condition: condition.map((one) => literalOf(one)),
    }));
    target.theoryAtoms.push({ ...each, atom: each.atom && literalOf(each.atom), elements });
  }
}
