import type { Divergence } from "./divergence.js";
import type { Warning } from "../reporter.js";
import type { Evaluation } from "../values/evaluate.js";
import type { ParseContext } from "../parser.js";
import type { Compound, Term } from "../tree.js";
import type { Functor, Value } from "../values/values.js";
import { Weights } from "./weights.js";

/** What lparse's statements leave for later ones, and what they reveal about the dialect. */
export class LparseState implements Evaluation {
  readonly values;
  readonly constants = new Map<Functor, Value>();
  /** Names that the plain scanner must leave to the parser. */
  readonly special = new Set<Functor>();
  /** The symbols that comparisons mention. */
  readonly compared = new Set<Value>();
  readonly weights: Weights;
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
    this.weights = new Weights(context, this);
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
}
