import type { Divergence } from "./divergence.js";
import type { Warning } from "../reporter.js";
import { evaluate, type Evaluation } from "../values/evaluate.js";
import type { ParseContext } from "../parser.js";
import type { Compound, Sign, Term } from "../tree.js";
import { NO_VALUE, type Functor, type Value } from "../values/values.js";

interface WeightDeclaration {
  sign: Sign;
  atom: Compound;
  weight: Term;
}

/** What lparse's statements leave for later ones, and what they reveal about the dialect. */
export class LparseState implements Evaluation {
  readonly values;
  readonly constants = new Map<Functor, Value>();
  /** Names that the plain scanner must leave to the parser. */
  readonly special = new Set<Functor>();
  /** The symbols that comparisons mention. */
  readonly compared = new Set<Value>();
  readonly weights: WeightDeclaration[] = [];
  readonly domainDeclarations: Compound[] = [];
  readonly nonDomain: Compound[] = [];
  readonly externals: Compound[] = [];
  /** The names that `function` has declared. */
  readonly functions = new Set<Functor>();
  /** The names of built-ins that have been read as such. */
  readonly builtInsUsed = new Set<string>();
  /** The first place for each way in which gringo would read the text differently. */
  readonly divergences = new Map<string, Divergence>();
  /** The text has something that only makes sense in lparse's reading. */
  characteristic = false;
  /** The text has something that we accept but lparse itself would not. */
  extended = false;
  /** A rule has `_`, which lparse programs use only in `hide` and `show`. */
  anonymous = false;
  /** Where the first `#show` stands. */
  shownAt: number | undefined;
  private variables = 0;

  constructor(
    readonly context: ParseContext,
    /** The names of built-ins that some head defines, which makes them ordinary. */
    readonly predicates: Set<string>,
  ) {
    this.values = context.program.values;
  }

  compare(a: Value, b: Value): number {
    return this.values.compareAsText(a, b);
  }

  diverge(at: number, lparse: string, gringo: string, caution?: Warning): void {
    if (!this.divergences.has(lparse)) this.divergences.set(lparse, { at, lparse, gringo, caution });
  }

  freshVariable(at: number): Term {
    return { kind: "variable", name: `#lparse${this.variables++}`, at };
  }

  /** The weight that the declarations so far give to a literal: that of the latest one that matches. */
  declaredWeight(sign: Sign, atom: Term, at: number): Term {
    const { flags } = this.context.program;
    const fallback = this.values.integer(flags.defaultWeight ?? 1);
    const count = this.weights.length;
    if (count === 0) return { kind: "value", value: fallback };
    const lookUp = (wanted: Sign, value: Value): Value | undefined => {
      for (let i = count - 1; i >= 0; i--) {
        const declaration = this.weights[i];
        const bindings = new Map<string, Value>();
        if (declaration.sign !== wanted || !this.matches(declaration.atom, value, bindings)) continue;
        return evaluate(declaration.weight, this, bindings);
      }
      return undefined;
    };
    const inherits = sign !== 0 && !flags.separateWeights;
    const apply = (value: Value): Value => lookUp(sign, value) ?? (inherits ? lookUp(0, value) : undefined) ?? fallback;
    return { kind: "call", apply, args: [atom], at };
  }

  private matches(pattern: Term, value: Value, bindings: Map<string, Value>): boolean {
    const { values } = this;
    if (pattern.kind === "variable" && !bindings.has(pattern.name)) bindings.set(pattern.name, value);
    if (pattern.kind === "interval") {
      const [from, to] = pattern.args.map((bound) => values.numberOf(evaluate(bound, this, bindings)));
      return Math.min(from, to) <= values.numberOf(value) && values.numberOf(value) <= Math.max(from, to);
    }
    if (pattern.kind !== "function") return value !== NO_VALUE && evaluate(pattern, this, bindings) === value;
    if (!values.has(value, pattern.functor, pattern.args.length)) return false;
    return pattern.args.every((arg, i) => this.matches(arg, values.argument(value, i), bindings));
  }
}
