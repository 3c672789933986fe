import type { Assignment } from "../../backends/backend.js";
import { differencesOf } from "../../program/differences.js";
import { inputAtoms, literalKey } from "../../program/dependencies.js";
import { ALWAYS, GroundProgram, type ExternalValue } from "../../program/ground-program.js";
import { Reduct } from "../../program/reduct.js";
import { positiveCycle } from "../difference/paths.js";

const NONE = -1;
/** No literal has this key. */
const UNBLOCKED = 0;

/**
 * Checks answers against the ground program as it was given, trusting neither the translation nor the engine.
 * Minimality within head cycles has no polynomial check, and rests on the minimality test.
 */
export class Verifier {
  /** Of the program when this was made. */
  readonly ruleCount: number;
  private readonly truth: Uint8Array;
  private readonly inputs: Map<number, ExternalValue>;
  /** The rules in linked lists, by the key of a literal that was false in their body in the last answer. */
  private readonly first: Int32Array;
  private readonly next: Int32Array;

  constructor(
    private readonly program: GroundProgram,
    private readonly literalOf: Int32Array,
  ) {
    this.ruleCount = program.ruleCount;
    this.truth = new Uint8Array(program.atomCount + 1);
    this.inputs = inputAtoms(program);
    this.first = new Int32Array(2 * program.atomCount + 2).fill(NONE);
    this.next = new Int32Array(program.ruleCount);
    for (let rule = 0; rule < program.ruleCount; rule++) this.file(rule, UNBLOCKED);
  }

  /** Why the model gives no answer set, or undefined if it does give one. */
  flaw(model: Assignment): string | undefined {
    const { program, literalOf, truth, first, next } = this;
    for (let atom = 1; atom < truth.length; atom++) {
      truth[atom] = literalOf[atom] > 0 ? model[literalOf[atom]] : 1 - model[-literalOf[atom]];
    }
    const holds = (literal: number): boolean => (literal > 0 ? truth[literal] === 1 : truth[-literal] === 0);
    this.refile();
    const applicable = new GroundProgram();
    applicable.atomCount = program.atomCount;
    for (let rule = first[UNBLOCKED]; rule !== NONE; rule = next[rule]) {
      if (program.weightStart(rule) !== 0 && program.surplus(rule, holds) < 0) continue;
      const head = program.headOf(rule);
      if (!program.isChoice(rule) && !head.some(holds)) return `it violates ground rule ${rule + 1}`;
      applicable.addWithBodyOf(true, head, program, rule);
    }
    for (const [atom, value] of this.inputs) {
      if (value === "true" && !holds(atom)) return `it lacks the external atom ${atom}`;
      applicable.addRule(true, [atom], []);
    }
    const differences = differencesOf(program);
    const edges = differences?.edges.filter(({ literal }) => literal === ALWAYS || holds(literal));
    const cycle = differences && positiveCycle(edges!, differences.names.length);
    if (cycle) return `it has a cycle through ${differences.text(cycle[0])}`;
    const [underived] = new Reduct(applicable).underived(holds);
    return underived === undefined ? undefined : `nothing derives its atom ${underived}`;
  }

  private file(rule: number, key: number): void {
    this.next[rule] = this.first[key];
    this.first[key] = rule;
  }

  /** Looks again only at the rules whose false literal has become true, since one answer is much like the last. */
  private refile(): void {
    const { first, next, truth } = this;
    for (let key = 0; key < first.length; key++) {
      if (key !== UNBLOCKED && truth[key >> 1] === (key & 1)) continue;
      let rule = first[key];
      for (first[key] = NONE; rule !== NONE;) {
        const following = next[rule];
        this.file(rule, this.blockerOf(rule));
        rule = following;
      }
    }
  }

  private blockerOf(rule: number): number {
    const { program, truth } = this;
    if (program.weightStart(rule) !== 0) return UNBLOCKED;
    const literals = program.literals.data;
    for (let i = program.bodyStart.data[rule], end = program.start.data[rule + 1]; i < end; i++) {
      if (literals[i] > 0 ? truth[literals[i]] === 0 : truth[-literals[i]] === 1) return literalKey(literals[i]);
    }
    return UNBLOCKED;
  }
}
