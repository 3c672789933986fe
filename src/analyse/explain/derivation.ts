/** Rebuilds an answer set step by step, after Alviano et al. 2024, with the choice steps of Trieu et al. 2021. */
import type { Control } from "../../base/control.js";
import { adjacency, type Adjacency } from "../../base/graph.js";
import type { Provenance } from "../provenance/provenance.js";
import { findLoops, literalKey } from "../../program/dependencies.js";
import type { GroundProgram, Literal } from "../../program/ground-program.js";
import { Reduct } from "../../program/reduct.js";
import { unfoundedParts } from "./unfounded-parts.js";

export enum Way {
  /** True, as the body of `via` is. */
  Supported,
  /** False, though the choice `via` allows it. */
  Unchosen,
  Unsupported,
  /** False, with the other atoms of `loops[via]`. */
  Unfounded,
  /** False, or `via` would be violated. */
  Excluded,
  Assumed,
}

/** For each literal, pairs of a rule and a position in its body. Constraints count too. */
export function occurrencesIn(program: GroundProgram): Adjacency {
  const [literals, start, bodyStart] = program.arrays();
  return adjacency(2 * program.atomCount + 2, (add) => {
    for (let rule = 0; rule < program.ruleCount; rule++) {
      for (let i = bodyStart[rule]; i < start[rule + 1]; i++) {
        add(literalKey(literals[i]), rule);
        add(literalKey(literals[i]), i);
      }
    }
  });
}

/** What all derivations of one answer set share. */
export class Setting {
  readonly uses: Adjacency;
  readonly reduct: Reduct | undefined;

  constructor(
    readonly provenance: Provenance,
    /** For each atom, 1 if it is in the answer set. */
    readonly model: Uint8Array,
    readonly control: Control,
  ) {
    const { program } = provenance;
    this.uses = occurrencesIn(program);
    this.reduct = findLoops(program).count > 0 ? new Reduct(program) : undefined;
  }

  holds(literal: Literal): boolean {
    return this.model[Math.abs(literal)] === +(literal > 0);
  }
}

/** Plainer steps are always tried first, so that each atom gets the plainest reason there is. */
export class Derivation {
  /** When each atom got its value, from 1; 0 if it has none. */
  readonly time: Int32Array;
  readonly way: Uint8Array;
  readonly via: Int32Array;
  readonly loops: number[][] = [];
  private readonly trail: number[] = [];
  private seen = 0;
  /** For each rule: the weight that its body lacks, the weight that it can lose, and its head atoms not known false. */
  private readonly missing: Float64Array;
  private readonly spare: Float64Array;
  private readonly openHeads: Int32Array;
  private readonly isBlocked: Uint8Array;
  /** For each atom, how many rules may still support it, and how many of them would force it. */
  private readonly supports: Int32Array;
  private readonly forcing: Int32Array;
  /** Rules whose head is false; false atoms with a choice that allows them; disjunctions with several true atoms. */
  private readonly pressed = new Set<number>();
  private readonly allowed = new Map<number, number>();
  private readonly crowded = new Set<number>();

  constructor(
    private readonly setting: Setting,
    private readonly goal: number,
  ) {
    const { program } = setting.provenance;
    [this.time, this.via, this.supports, this.forcing] = [0, 1, 2, 3].map(() => new Int32Array(program.atomCount + 1));
    this.way = new Uint8Array(program.atomCount + 1);
    [this.missing, this.spare] = [0, 1].map(() => new Float64Array(program.ruleCount));
    this.openHeads = new Int32Array(program.ruleCount);
    this.isBlocked = new Uint8Array(program.ruleCount);
    const [literals, start, bodyStart] = program.arrays();
    for (let rule = 0; rule < program.ruleCount; rule++) {
      this.missing[rule] = program.bound(rule);
      this.spare[rule] = program.totalWeight(rule) - this.missing[rule];
      this.openHeads[rule] = bodyStart[rule] - start[rule];
      for (let i = start[rule]; i < bodyStart[rule]; i++) {
        this.supports[literals[i]]++;
        if (!program.isChoice(rule)) this.forcing[literals[i]]++;
      }
      this.press(rule);
    }
    for (let rule = 0; rule < program.ruleCount; rule++) if (this.missing[rule] <= 0) this.fire(rule);
    for (let atom = 1; atom <= program.atomCount; atom++)
      if (this.supports[atom] === 0) this.set(atom, Way.Unsupported);
    this.forwards();
    this.dropUnfounded();
  }

  /** Takes these atoms as false once nothing more follows without them. Returns whether the goal has its value. */
  assume(atoms: readonly number[]): boolean {
    this.saturate();
    if (this.time[this.goal] === 0) for (const atom of atoms) this.set(atom, Way.Assumed);
    this.saturate();
    return this.time[this.goal] !== 0;
  }

  private saturate(): void {
    for (let size = -1; size < this.trail.length && this.time[this.goal] === 0;) {
      this.setting.control.checkpoint(() => "explaining");
      this.forwards();
      size = this.trail.length;
      for (const step of [this.backwards, this.leaveUnchosen, this.dropUnfounded, this.chooseCrowded]) {
        if (size === this.trail.length && this.time[this.goal] === 0) step.call(this);
      }
    }
  }

  private set(atom: number, way: Way, via = 0): void {
    if (this.time[atom] !== 0) return;
    this.time[atom] = this.trail.push(atom);
    this.way[atom] = way;
    this.via[atom] = via;
  }

  private forwards(): void {
    const { provenance, model, uses } = this.setting;
    const { program } = provenance;
    while (this.seen < this.trail.length) {
      const atom = this.trail[this.seen++];
      const key = literalKey(model[atom] ? atom : -atom);
      for (let i = uses.start[key]; i < uses.start[key + 1]; i += 2) {
        const rule = uses.items[i];
        if (this.missing[rule] <= 0) continue;
        if ((this.missing[rule] -= program.weight(rule, uses.items[i + 1])) <= 0) this.fire(rule);
        else this.press(rule);
      }
      for (let i = uses.start[key ^ 1]; i < uses.start[(key ^ 1) + 1]; i += 2) {
        const rule = uses.items[i];
        if ((this.spare[rule] -= program.weight(rule, uses.items[i + 1])) < 0) this.block(rule);
      }
      for (const rule of provenance.rulesFor(atom)) {
        if (model[atom] && !program.isChoice(rule)) this.block(rule);
        if (!model[atom] && --this.openHeads[rule] === 0) this.press(rule);
      }
    }
  }

  private fire(rule: number): void {
    const { provenance, model } = this.setting;
    const head = provenance.program.headOf(rule);
    const isChoice = provenance.program.isChoice(rule);
    if (!isChoice && head.filter((atom) => model[atom]).length > 1) return void this.crowded.add(rule);
    for (const atom of head) {
      if (model[atom]) this.set(atom, Way.Supported, rule);
      else if (isChoice && !this.allowed.has(atom)) this.allowed.set(atom, rule);
    }
  }

  /** The rule can support none of its false atoms: its body is false, or another of its disjuncts is true. */
  private block(rule: number): void {
    const { provenance, model } = this.setting;
    if (this.isBlocked[rule]) return;
    this.isBlocked[rule] = 1;
    for (const atom of provenance.program.headOf(rule)) {
      if (!provenance.program.isChoice(rule)) this.forcing[atom]--;
      if (--this.supports[atom] === 0 && !model[atom]) this.set(atom, Way.Unsupported);
    }
  }

  private press(rule: number): void {
    const { program } = this.setting.provenance;
    const isClose = this.missing[rule] === 1 || program.weightStart(rule) !== 0;
    if (isClose && this.openHeads[rule] === 0 && !this.isBlocked[rule] && !program.isChoice(rule))
      this.pressed.add(rule);
  }

  private backwards(): void {
    const { program } = this.setting.provenance;
    for (const rule of this.pressed) {
      for (let i = program.bodyStart.data[rule]; i < program.start.data[rule + 1] && !this.isBlocked[rule]; i++) {
        const atom = program.literals.data[i];
        if (atom > 0 && program.weight(rule, i) >= this.missing[rule]) this.set(atom, Way.Excluded, rule);
      }
    }
    this.pressed.clear();
  }

  /** The goal comes last, as a constraint may yet give it a better reason. */
  private leaveUnchosen(): void {
    const ready = [...this.allowed].filter(([atom]) => this.forcing[atom] === 0 && this.time[atom] === 0);
    for (const [atom, rule] of ready) {
      if (atom === this.goal && ready.length > 1) continue;
      this.set(atom, Way.Unchosen, rule);
      this.allowed.delete(atom);
    }
  }

  private dropUnfounded(): void {
    const { provenance, reduct } = this.setting;
    const mayHold = (literal: Literal): boolean => this.time[Math.abs(literal)] === 0 || this.setting.holds(literal);
    for (const part of unfoundedParts(provenance, reduct?.underived(mayHold) ?? [], mayHold)) {
      const loop = part.atoms.filter((atom) => this.time[atom] === 0);
      if (loop.length > 0) this.loops.push(loop);
      for (const atom of loop) this.set(atom, Way.Unfounded, this.loops.length - 1);
      this.forwards();
    }
  }

  /** In a head cycle, an atom may have no support but a disjunction that is true anyway. */
  private chooseCrowded(): void {
    const { provenance, model } = this.setting;
    for (const rule of this.crowded) {
      const atom = provenance.program
        .headOf(rule)
        .find(
          (each) =>
            model[each] === 1 &&
            this.time[each] === 0 &&
            (provenance.instanceOf[rule] !== undefined || !provenance.isNamed(each)),
        );
      if (atom !== undefined) return this.set(atom, Way.Supported, rule);
      this.crowded.delete(rule);
    }
  }
}
