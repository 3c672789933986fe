/** The names that atoms get in ground text, chosen so that reading it back shows the same. */
import { ALWAYS, type GroundProgram, type Literal } from "../../program/ground-program.js";
import { theoryAtomText, type TheoryAtom } from "../../program/theory-atoms.js";
import { BUILT_INS, KEYWORDS } from "../../syntax/lparse/terms.js";
import type { Dialect } from "../../syntax/settings.js";

const TOKENS: Record<Dialect, RegExp> = {
  gringo: /-?[_']*[a-z][\w']*|"(?:[^"\\\n]|\\["\\n])*"|-?\d{1,16}|#inf|#sup|-?\(|[,)]/y,
  lparse: /-?[a-z_][\w']*|-?"[^"\n]*"|-?\d{1,16}|[(,)]/y,
};
const PREDICATE: Record<Dialect, RegExp> = { gringo: /^-?[_']*[a-z]/, lparse: /^-?[a-z_"]/ };

export interface Shape {
  /** Undefined for a term that cannot be an atom. */
  predicate: string | undefined;
  arity: number;
}

/** Undefined if the text is no ground term of the dialect. */
export function shapeOf(text: string, dialect: Dialect): Shape | undefined {
  const pattern = TOKENS[dialect];
  const shape: Shape = { predicate: undefined, arity: 0 };
  let [depth, previous] = [0, ","];
  for (pattern.lastIndex = 0; pattern.lastIndex < text.length;) {
    const isFirst = pattern.lastIndex === 0;
    const token = pattern.exec(text)?.[0];
    if (token === undefined || token === "not") return undefined;
    const expectsTerm = previous === "," || previous.endsWith("(");
    if (token.endsWith("(")) {
      const isTuple = expectsTerm && dialect === "gringo";
      if (!isTuple && (token !== "(" || !PREDICATE[dialect].test(previous))) return undefined;
      if (depth++ === 0) shape.arity = 1;
    } else if (token === ")") {
      if (--depth < 0 || (expectsTerm && dialect === "lparse")) return undefined;
    } else if (token === ",") {
      if (expectsTerm || depth === 0) return undefined;
      if (depth === 1) shape.arity++;
    } else if (!expectsTerm) return undefined;
    if (isFirst && PREDICATE[dialect].test(token)) shape.predicate = token;
    previous = token;
  }
  return depth === 0 && text !== "" ? shape : undefined;
}

export function asString(text: string): string {
  return `"${text.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n")}"`;
}

/** A name that is no term of gringo's language becomes a string. */
export function asTerm(text: string): string {
  return shapeOf(text, "gringo") ? text : asString(text);
}

/** What lparse's language would read otherwise. Only a `#show` of gringo's would then tell the dialect. */
const AMBIGUOUS = new RegExp(String.raw`\\|\b(_|(${[...BUILT_INS, ...KEYWORDS, "mod"].join("|")})\b)`, "i");

export class TextNames {
  /** Outputs that always hold, written as facts. */
  readonly facts: string[] = [];
  /** The predicates whose atoms are all shown under their own names. */
  readonly shown = new Map<string, Shape>();
  /** The other outputs. */
  readonly terms: { text: string; condition: Literal }[] = [];
  /** Whether the text must say which atoms are shown. */
  readonly needsSelection: boolean;
  private readonly names: (string | undefined)[];
  private readonly auxiliary: string;

  constructor(
    program: GroundProgram,
    sourceNames: readonly (string | undefined)[] | undefined,
    private readonly dialect: Dialect,
    private readonly inline: ReadonlyMap<number, TheoryAtom> = new Map(),
  ) {
    const outputs = Array.from(program.outputCondition.view(), (condition, i) => ({
      text: program.nameOf(program.outputName.data[i]),
      condition,
    }));
    const candidates = sourceNames ?? namesFromOutputs(outputs, program.atomCount);
    this.names = candidates.map((name) =>
      name !== undefined && this.signature(name) !== undefined ? name : undefined,
    );
    const taken = new Set(this.names);
    const isFact = ({ text, condition }: (typeof outputs)[0]): boolean => condition === ALWAYS && !taken.has(text);
    const stated = new Set(factsOf(program).map((atom) => this.names[atom]));
    const isOwn = (output: (typeof outputs)[0]): boolean =>
      isFact(output) ||
      this.names[output.condition] === output.text ||
      (output.condition === ALWAYS && stated.has(output.text));
    const mayHold = (atom: number): boolean => program.hasRule(atom) || program.externals.has(atom);
    const shownTexts = new Set(outputs.filter(isOwn).map(({ text }) => text));
    const hidden = new Set(
      this.names.map((name, atom) =>
        name === undefined || shownTexts.has(name) || !mayHold(atom) ? "" : this.signature(name),
      ),
    );
    for (const output of outputs) {
      const { text } = output;
      const signature = this.signature(text);
      // lparse shows by predicate alone. In gringo's language, a fact `-p` would exclude a shown term `p`.
      const byPredicate =
        dialect === "lparse" || (isOwn(output) && !hidden.has(signature) && !(text[0] === "-" && isFact(output)));
      if (signature === undefined || !byPredicate) this.terms.push(output);
      else {
        if (isFact(output)) this.facts.push(text);
        if (!this.shown.has(signature)) this.shown.set(signature, shapeOf(text, dialect)!);
      }
    }
    const isHidden = (atom: number, name = this.names[atom]): boolean =>
      mayHold(atom) && !inline.has(atom) && !(name !== undefined && this.shown.has(this.signature(name)!));
    this.needsSelection =
      Array.from({ length: program.atomCount }, (_, i) => i + 1).some((atom) => isHidden(atom)) ||
      this.terms.some(({ condition }) => condition === ALWAYS) ||
      [...taken, ...this.facts].some((name) => name !== undefined && AMBIGUOUS.test(name));
    let auxiliary = "_aux";
    while ([...taken, ...this.facts].some((name) => name?.startsWith(`${auxiliary}(`))) auxiliary += "x";
    this.auxiliary = auxiliary;
  }

  literal(literal: Literal): string {
    const atom = Math.abs(literal);
    const theoryAtom = this.inline.get(atom);
    const name = theoryAtom ? theoryAtomText(theoryAtom, (each) => this.literal(each)) : this.names[atom];
    return (literal < 0 ? "not " : "") + (name ?? `${this.auxiliary}(${atom})`);
  }

  private signature(text: string): string | undefined {
    const shape = shapeOf(text, this.dialect);
    return shape?.predicate === undefined ? undefined : `${shape.predicate}/${shape.arity}`;
  }
}

function factsOf(program: GroundProgram): number[] {
  const [literals, start, bodyStart] = program.arrays();
  const facts: number[] = [];
  for (let rule = 0; rule < program.ruleCount; rule++) {
    const isBare = start[rule + 1] === start[rule] + 1 && bodyStart[rule] === start[rule + 1];
    if (isBare && !program.isChoice(rule) && program.bound(rule) <= 0) facts.push(literals[start[rule]]);
  }
  return facts;
}

/** In a ground file, `-p` need not exclude `p`, so it names no atom. */
function namesFromOutputs(
  outputs: readonly { text: string; condition: Literal }[],
  atoms: number,
): (string | undefined)[] {
  const names = new Array<string | undefined>(atoms + 1).fill(undefined);
  const taken = new Set<string>();
  for (const { text, condition } of outputs) {
    if (condition <= 0 || names[condition] !== undefined || taken.has(text) || text[0] === "-") continue;
    names[condition] = text;
    taken.add(text);
  }
  return names;
}
