/** The names that atoms get in ground text, chosen so that reading it back shows the same. */
import { ALWAYS, type GroundProgram, type Literal } from "../../program/ground-program.js";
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

/** A name that is no term of gringo's language becomes a string. */
export function asTerm(text: string): string {
  return shapeOf(text, "gringo") ? text : `"${text.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n")}"`;
}

export class TextNames {
  /** Outputs that always hold, written as facts. */
  readonly facts: string[] = [];
  /** The predicates whose atoms are all shown under their own names. */
  readonly shown = new Map<string, Shape>();
  /** The other outputs. */
  readonly terms: { text: string; condition: Literal }[] = [];
  private readonly names: (string | undefined)[];
  private readonly auxiliary: string;

  constructor(
    program: GroundProgram,
    sourceNames: readonly (string | undefined)[] | undefined,
    private readonly dialect: Dialect,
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
    const isOwn = (output: (typeof outputs)[0]): boolean =>
      isFact(output) || this.names[output.condition] === output.text;
    const shownTexts = new Set(outputs.filter(isOwn).map(({ text }) => text));
    const hidden = new Set(
      this.names.map((name) => (name === undefined || shownTexts.has(name) ? "" : this.signature(name))),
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
    let auxiliary = "_aux";
    while ([...taken, ...this.facts].some((name) => name?.startsWith(`${auxiliary}(`))) auxiliary += "x";
    this.auxiliary = auxiliary;
  }

  literal(literal: Literal): string {
    const atom = Math.abs(literal);
    return (literal < 0 ? "not " : "") + (this.names[atom] ?? `${this.auxiliary}(${atom})`);
  }

  private signature(text: string): string | undefined {
    const shape = shapeOf(text, this.dialect);
    return shape?.predicate === undefined ? undefined : `${shape.predicate}/${shape.arity}`;
  }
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
