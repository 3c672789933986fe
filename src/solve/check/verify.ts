import type { Assignment } from "../../backends/backend.js";
import { IntList, WeightList } from "../../base/lists.js";
import { inputAtoms } from "../../program/dependencies.js";
import { differencesOf } from "../../program/differences.js";
import { ALWAYS, type GroundProgram } from "../../program/ground-program.js";
import { positiveCycle } from "../difference/paths.js";

const NONE = -1;

/**
 * Checks answers against the ground program as it was given, trusting neither the translation nor the engine: one pass
 * over the rules tests each, and derives what their reduct does (Simons, Niemelä and Soininen 2002). Minimality within
 * head cycles has no polynomial check, and rests on the minimality test.
 */
export class Verifier {
  /** By literal, with `atomCount` added. */
  private truth = new Uint8Array(0);
  private derived = new Uint8Array(0);
  /** For each atom, its last entry in `waits`. */
  private lastWait = new Int32Array(0);
  /** Triples: the atom's entry before this, an index in `waiting`, and the atom's position in that rule's body. */
  private readonly waits = new IntList();
  /** The rules whose bodies hold but are not yet derived, and the weight that each lacks. */
  private readonly waiting = new IntList();
  private readonly lacking = new WeightList();
  private readonly queue = new IntList();

  constructor(private readonly program: GroundProgram) {}

  /** Why the model gives no answer set, or undefined if it does give one. */
  flaw(model: Assignment, literalOf: Int32Array): string | undefined {
    const { program } = this;
    const { atomCount } = program;
    this.read(model, literalOf);
    const holds = (literal: number): boolean => literal === ALWAYS || this.truth[atomCount + literal] === 1;
    for (const [atom, value] of inputAtoms(program)) {
      if (value === "true" && !holds(atom)) return `it lacks the external atom ${atom}`;
      this.derived[atom] = 1;
    }
    const violated = this.applyRules();
    if (violated !== NONE) return `it violates ground rule ${violated + 1}`;
    const differences = differencesOf(program);
    const edges = differences?.edges.filter(({ literal }) => holds(literal));
    const cycle = differences && positiveCycle(edges!, differences.names.length);
    if (cycle) return `it has a cycle through ${differences.text(cycle[0])}`;
    this.propagate();
    const underived = this.firstUnderived();
    return underived === NONE ? undefined : `nothing derives its atom ${underived}`;
  }

  private read(model: Assignment, literalOf: Int32Array): void {
    const { atomCount } = this.program;
    if (this.derived.length !== atomCount + 1) {
      this.truth = new Uint8Array(2 * atomCount + 1);
      this.derived = new Uint8Array(atomCount + 1);
      this.lastWait = new Int32Array(atomCount + 1);
    }
    const { truth } = this;
    for (let atom = 1; atom <= atomCount; atom++) {
      const literal = literalOf[atom];
      const value = literal > 0 ? model[literal] : 1 - model[-literal];
      truth[atomCount + atom] = value;
      truth[atomCount - atom] = 1 - value;
    }
    this.derived.fill(0);
    this.lastWait.fill(NONE);
    this.waits.length = this.waiting.length = this.lacking.length = this.queue.length = 0;
  }

  /** Gives the first rule that is violated. */
  private applyRules(): number {
    const { program, truth } = this;
    const { atomCount, ruleCount } = program;
    const [literals, start, bodyStart] = program.arrays();
    const weights = program.weights.data;
    for (let rule = 0; rule < ruleCount; rule++) {
      const end = start[rule + 1];
      let first = program.weightStart(rule);
      let i = bodyStart[rule];
      if (first === 0) {
        while (i < end && truth[atomCount + literals[i]] === 1) i++;
        if (i < end) continue;
      } else {
        let lacking = weights[first - 1];
        for (; i < end && lacking > 0; i++) lacking -= truth[atomCount + literals[i]] * weights[first++];
        if (lacking > 0) continue;
      }
      for (i = start[rule]; i < bodyStart[rule] && truth[atomCount + literals[i]] === 0;) i++;
      if (i < bodyStart[rule]) this.apply(rule);
      else if (!program.isChoice(rule)) return rule;
    }
    return NONE;
  }

  /** Pre: its body holds. */
  private apply(rule: number): void {
    const { program, truth, derived, waits, lastWait } = this;
    const literals = program.literals.data;
    let lacking = program.bound(rule);
    for (let i = program.bodyStart.data[rule], end = program.start.data[rule + 1]; i < end; i++) {
      const literal = literals[i];
      if (truth[program.atomCount + literal] === 0) continue;
      if (literal < 0 || derived[literal] === 1) lacking -= program.weight(rule, i);
      else {
        waits.push(lastWait[literal]);
        waits.push(this.waiting.length);
        waits.push(i);
        lastWait[literal] = waits.length - 3;
      }
    }
    this.waiting.push(rule);
    this.lacking.push(lacking);
    if (lacking <= 0) this.fire(rule);
  }

  private fire(rule: number): void {
    const { program, truth, derived } = this;
    for (let i = program.start.data[rule]; i < program.bodyStart.data[rule]; i++) {
      const atom = program.literals.data[i];
      if (derived[atom] === 1 || truth[program.atomCount + atom] === 0) continue;
      derived[atom] = 1;
      if (this.lastWait[atom] !== NONE) this.queue.push(atom);
    }
  }

  private propagate(): void {
    const { program, queue } = this;
    const [waits, lacking] = [this.waits.data, this.lacking.data];
    while (queue.length > 0) {
      for (let entry = this.lastWait[queue.pop()]; entry !== NONE; entry = waits[entry]) {
        const index = waits[entry + 1];
        const rule = this.waiting.data[index];
        if (lacking[index] > 0 && (lacking[index] -= program.weight(rule, waits[entry + 2])) <= 0) this.fire(rule);
      }
    }
  }

  private firstUnderived(): number {
    const { truth, derived } = this;
    const { atomCount } = this.program;
    for (let atom = 1; atom <= atomCount; atom++) if (truth[atomCount + atom] > derived[atom]) return atom;
    return NONE;
  }
}
