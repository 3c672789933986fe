/**
 * Model rotation (Belov and Marques-Silva 2011), for answer sets. A set of atoms that violates one member of a conflict,
 * and is an answer set of the instances that it satisfies, shows that this member is needed. Changing one atom often
 * gives such a set for the next member, so that a chain takes one search, not one for each link.
 */
import type { Control } from "../../base/control.js";
import type { Adjacency } from "../../base/graph.js";
import { literalKey } from "../../program/dependencies.js";
import type { Literal } from "../../program/ground-program.js";
import type { Instance, Provenance } from "../provenance/provenance.js";
import { occurrencesIn } from "./derivation.js";

export class Rotation {
  /** No conflict among the members does without these. */
  readonly needed = new Set<Instance>();
  /** Omitting any of these atoms leaves an answer set, so each blocker has them. */
  readonly blocking = new Set<number>();
  private readonly uses: Adjacency;
  private readonly model: Uint8Array;
  /** For each rule, by how much its body holds, and how many of its head atoms do. */
  private readonly surplus: Float64Array;
  private readonly trueHeads: Int32Array;
  private readonly isViolated: Uint8Array;
  private violations = 0;
  /** The violated rules of the members, and those that define auxiliary atoms, which always have to hold. */
  private readonly broken = new Set<number>();
  private members: ReadonlySet<Instance> = new Set();
  private hasConstraints = true;

  constructor(
    private readonly provenance: Provenance,
    private readonly control: Control,
  ) {
    const { program } = provenance;
    this.uses = occurrencesIn(program);
    this.model = new Uint8Array(program.atomCount + 1);
    this.surplus = new Float64Array(program.ruleCount);
    this.trueHeads = new Int32Array(program.ruleCount);
    this.isViolated = new Uint8Array(program.ruleCount);
  }

  /** Pre: the atoms that hold are an answer set of some of the instances, perhaps without their constraints. */
  from(holds: (literal: Literal) => boolean, members: ReadonlySet<Instance>, hasConstraints: boolean): void {
    const { model } = this;
    const { program } = this.provenance;
    [this.members, this.hasConstraints] = [members, hasConstraints];
    for (let atom = 1; atom < model.length; atom++) model[atom] = +holds(atom);
    const isTrue = (literal: Literal): boolean => model[Math.abs(literal)] === +(literal > 0);
    for (let rule = 0; rule < program.ruleCount; rule++) {
      this.surplus[rule] = program.surplus(rule, isTrue);
      this.trueHeads[rule] = program.headOf(rule).reduce((count, atom) => count + model[atom], 0);
      this.review(rule);
    }
    const path = [{ flipped: 0, atoms: this.takeViolated() ?? [] }];
    while (path.length > 0) {
      this.control.checkpoint();
      const atom = path.at(-1)!.atoms.pop();
      if (atom === undefined) this.flip(path.pop()!.flipped);
      else if (this.tryToFlip(atom)) path.push({ flipped: atom, atoms: this.takeViolated() ?? [] });
    }
  }

  /** If just one member is violated, and it is news that it is needed: the atoms that could mend it. */
  private takeViolated(): number[] | undefined {
    const { program, instanceOf } = this.provenance;
    const [rule] = this.broken;
    const member = instanceOf[rule];
    if (!member || this.needed.has(member)) return undefined;
    for (const other of this.broken) if (instanceOf[other] !== member) return undefined;
    this.needed.add(member);
    const atoms = [...program.headOf(rule), ...program.bodyOf(rule)].map(Math.abs);
    if (this.violations === 1) for (const atom of atoms) this.blocking.add(atom);
    return atoms;
  }

  /** Flips an atom if that plainly leaves an answer set of the satisfied instances. */
  private tryToFlip(atom: number): boolean {
    const { provenance, model, surplus, trueHeads, uses } = this;
    const { program, instanceOf } = provenance;
    const key = literalKey(model[atom] ? atom : -atom);
    for (let i = uses.start[key]; i < uses.start[key + 1]; i += 2) {
      const rule = uses.items[i];
      if (this.derives(rule) || (surplus[rule] >= 0 && program.headOf(rule).includes(atom))) return false;
    }
    const supports = model[atom] ? [] : [...provenance.rulesFor(atom)].filter((rule) => surplus[rule] >= 0);
    if (supports.some((rule) => !program.isChoice(rule) && trueHeads[rule] > 0)) return false;
    const isSwitchedOff = (instance: Instance | undefined): boolean =>
      instance?.rules.some((rule) => this.counts(rule)) ?? false;
    const touched = new Set(this.flip(atom).map((rule) => instanceOf[rule]));
    const isStable =
      (!model[atom] || supports.some((rule) => !isSwitchedOff(instanceOf[rule]))) &&
      [...touched].every((instance) => instance && !instance.rules.some((rule) => this.derives(rule)));
    if (!isStable) this.flip(atom);
    return isStable;
  }

  private derives(rule: number): boolean {
    return this.surplus[rule] >= 0 && this.trueHeads[rule] > 0;
  }

  /** Whether the rule is violated, and takes part in the search. */
  private counts(rule: number): boolean {
    return this.isViolated[rule] === 1 && (this.hasConstraints || this.provenance.program.headOf(rule).length > 0);
  }

  /** Gives the rules around the atom that are then violated. */
  private flip(atom: number): number[] {
    if (atom === 0) return [];
    const { provenance, uses } = this;
    const change = this.model[atom] ? -1 : 1;
    this.model[atom] += change;
    const rules = [...provenance.rulesFor(atom)];
    for (const rule of rules) this.trueHeads[rule] += change;
    for (const sign of [1, -1]) {
      const key = literalKey(sign * atom);
      for (let i = uses.start[key]; i < uses.start[key + 1]; i += 2) {
        this.surplus[uses.items[i]] += sign * change * provenance.program.weight(uses.items[i], uses.items[i + 1]);
        rules.push(uses.items[i]);
      }
    }
    for (const rule of rules) this.review(rule);
    return rules.filter((rule) => this.counts(rule));
  }

  private review(rule: number): void {
    const { program, instanceOf } = this.provenance;
    const isViolated = +(this.surplus[rule] >= 0 && this.trueHeads[rule] === 0 && !program.isChoice(rule));
    this.violations += isViolated - this.isViolated[rule];
    this.isViolated[rule] = isViolated;
    const instance = instanceOf[rule];
    if (this.counts(rule) && (!instance || this.members.has(instance))) this.broken.add(rule);
    else this.broken.delete(rule);
  }
}
