import type { Citation } from "../../base/citation.js";
import type { Adjacency } from "../../base/graph.js";
import type { Runtime } from "../../ground/runtime.js";
import { rulesByHead } from "../../program/dependencies.js";
import type { GroundProgram } from "../../program/ground-program.js";
import { theoryAtomText } from "../../program/theory-atoms.js";
import { NO_VALUE, type Value } from "../../syntax/values/values.js";
import { Citer } from "./citer.js";
import type { StepRule } from "./regrounding.js";

export interface Instance {
  /** The position of its statement, or NOWHERE. It orders the instances, and tells which belong together. */
  at: number;
  /** Absent unless it was ground here. */
  statement?: StepRule;
  /** The ground rules that it has become. */
  rules: number[];
  isFact: boolean;
  cite(): Citation;
}

/** A ground program that keeps its facts, with the origin of each rule. */
export class Provenance {
  /** For each rule; undefined if it only defines an auxiliary atom. */
  readonly instanceOf: (Instance | undefined)[] = [];
  /** The theory atoms of bodies. Each is named by a constant that has its text. */
  readonly tests: ReadonlySet<number>;
  private readonly byHead: Adjacency;
  private readonly atoms = new Map<Value, number>();
  private readonly citer: Citer;

  constructor(
    readonly runtime: Runtime,
    readonly program: GroundProgram,
    /** For each atom, its term; NO_VALUE for an auxiliary one. */
    readonly termOf: Int32Array,
    readonly instances: readonly Instance[],
    /** Those that were ground, whether or not they have instances. */
    readonly statements: readonly StepRule[],
    /** With partial models, what to add to an atom to get its twin. */
    readonly twinOffset = 0,
  ) {
    this.byHead = rulesByHead(program);
    this.citer = new Citer(runtime);
    this.tests = nameTests(program, termOf, runtime);
    for (const instance of instances) for (const rule of instance.rules) this.instanceOf[rule] = instance;
    for (let atom = 1; atom <= program.atomCount; atom++) if (this.isNamed(atom)) this.atoms.set(termOf[atom], atom);
  }

  atomOf(term: Value): number | undefined {
    return this.atoms.get(term);
  }

  isNamed(atom: number): boolean {
    return this.termOf[atom] !== NO_VALUE;
  }

  /** Pre: the atom is named. */
  nameOf(atom: number): string {
    return this.runtime.values.text(this.termOf[atom]);
  }

  /** The atom itself, unless it is a twin. */
  originalOf(atom: number): number {
    return atom > this.twinOffset && atom <= 2 * this.twinOffset ? atom - this.twinOffset : atom;
  }

  rulesFor(atom: number): Int32Array {
    return this.byHead.items.subarray(this.byHead.start[atom], this.byHead.start[atom + 1]);
  }

  citeRule(rule: StepRule, bindings: Iterable<[string, Value]> = []): Citation {
    return this.citer.cite(rule.at, variablesOf(rule, bindings, this.runtime));
  }
}

/** As a citation has them: the parameters of the rule's part, and the variables that the user wrote. */
export function variablesOf(
  { parameters = [] }: StepRule,
  bindings: Iterable<[string, Value]>,
  { values }: Runtime,
): Citation["variables"] {
  const written = [...parameters, ...bindings].filter(([name]) => name[0] !== "#");
  return Object.fromEntries(written.map(([name, value]) => [name, values.text(value)]));
}

/** Gives each theory atom of a body a term, unless it has one. */
export function nameTests({ theoryAtoms }: GroundProgram, termOf: Int32Array, { values }: Runtime): Set<number> {
  const tests = theoryAtoms.filter(({ occurrence }) => occurrence === "body");
  const textOf = (literal: number): string =>
    literal < 0 ? `not ${textOf(-literal)}` : termOf[literal] === NO_VALUE ? "..." : values.text(termOf[literal]);
  for (const test of tests) {
    if (termOf[test.atom] === NO_VALUE)
      termOf[test.atom] = values.constant(values.functor(theoryAtomText(test, textOf)));
  }
  return new Set(tests.map(({ atom }) => atom));
}

export function isFactRule(program: GroundProgram, rule: number): boolean {
  return !program.isChoice(rule) && program.headOf(rule).length === 1 && program.bodyOf(rule).length === 0;
}
