import { advice, option } from "../../base/advice.js";
import { inputError } from "../../base/errors.js";
import { differencesOf, stateEdge, ZERO } from "../../program/differences.js";
import { ALWAYS, type GroundProgram } from "../../program/ground-program.js";
import type { Value } from "../../syntax/values/values.js";
import { termsIn, type Subject } from "../subject.js";

/** What a caller says of an answer set. Atoms are as a solver prints them. */
export interface Given {
  /** The shown atoms, with any values of `&diff` as `dl(NAME,VALUE)`. */
  answer: string;
  /** Of a partial model. */
  undefined?: string;
}

/** Sums of values and bounds then stay exact. */
const WIDEST_SPAN = 2 ** 52;

/** A given answer set, read. It can be held against the subject's program, and against that of its provenance. */
export class Claim {
  /** The true atoms, and the undefined ones. */
  readonly atoms: Value[] = [];
  readonly undefined: Value[];
  /** By variable. */
  readonly values = new Map<string, number>();

  constructor(
    private readonly subject: Subject,
    given: Given,
  ) {
    const { runtime, program } = subject;
    const { values } = runtime;
    if (given.undefined?.trim() && (program.semantics.kind !== "partial" || !program.semantics.originals))
      throw inputError("invalid-atom", "an answer set has no undefined atoms", advice`add ${option("partial")}`);
    const graph = differencesOf(program);
    const shown = new Set(graph ? Array.from(program.outputName.view(), (name) => program.nameOf(name)) : []);
    for (const term of new Set(termsIn(given.answer, runtime))) {
      const isValue = graph && values.has(term, values.functor("dl"), 2) && !shown.has(values.text(term));
      const [variable, value] = isValue
        ? [values.text(values.argument(term, 0)), values.numberOf(values.argument(term, 1))]
        : ["", NaN];
      if (Number.isNaN(value) || !graph!.variables.has(variable)) this.atoms.push(term);
      else if (!this.values.has(variable)) this.values.set(variable, value);
      else throw inputError("invalid-atom", `the answer gives ${variable} two values`, "leave one of them out");
    }
    if ([...this.values.values()].reduce((sum, value) => sum + 2 * Math.abs(value), graph?.span ?? 0) > WIDEST_SPAN)
      throw inputError(
        "too-large",
        "these values and the bounds of &diff add up to more than 2^52",
        "leave the values out",
      );
    const isTrue = new Set(this.atoms);
    this.undefined = given.undefined ? termsIn(given.undefined, runtime) : [];
    for (const term of this.undefined.filter((each) => isTrue.has(each)))
      throw inputError(
        "invalid-atom",
        `${values.text(term)} is given as true and as undefined`,
        "leave one of them out",
      );
  }

  /** The texts that the program has to show. With partial models, an atom that is not false has its twin. */
  shownBy({ semantics }: GroundProgram): Set<string> {
    const [atoms, open] = [this.atoms, this.undefined].map((terms) =>
      terms.map((term) => this.subject.runtime.values.text(term)),
    );
    if (semantics.kind !== "partial" || !semantics.originals) return new Set(atoms);
    const twins = new Map(Array.from(semantics.originals, ([twin, original]) => [original, twin]));
    return new Set([
      ...atoms,
      ...atoms.flatMap((atom) => twins.get(atom) ?? []),
      ...open.map((atom) => twins.get(atom) ?? atom),
    ]);
  }

  /** Adds constraints to `target` that give the variables of `source` their values. */
  fixValues(source: GroundProgram, target: GroundProgram): void {
    const graph = differencesOf(source);
    for (const [variable, weight] of this.values) {
      const node = graph?.variables.get(variable);
      if (node === undefined) continue;
      stateEdge(target, graph!, { literal: ALWAYS, from: ZERO, to: node, weight });
      stateEdge(target, graph!, { literal: ALWAYS, from: node, to: ZERO, weight: 0 - weight });
    }
  }
}
