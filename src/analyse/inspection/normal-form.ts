import { inputAtoms } from "../../program/dependencies.js";
import { differencesOf } from "../../program/differences.js";
import { GroundProgram, type Literal } from "../../program/ground-program.js";
import { withCommas } from "../../syntax/limits.js";
import type { CitedProgram } from "../cited-program.js";

const MOST_PARTIAL_SUMS = 100_000;

/** A program in normal rules and constraints, with new atoms whose values follow from the old ones. Pre: no head cycle. */
export class NormalForm {
  readonly program = new GroundProgram();
  /** For each rule, the subject's rule that it serves. */
  readonly sources: number[] = [];
  /** For an atom, one that holds just when it does not. */
  readonly opposites = new Map<number, number>();
  private readonly copies = new Map<number, number>();

  constructor(private readonly subject: CitedProgram) {
    const source = subject.program;

    this.program.atomCount = source.atomCount;
    for (let rule = 0; rule < source.ruleCount; rule++) {
      const head = [...new Set(source.headOf(rule))];
      const body = this.bodyOf(rule, (literal) => literal);
      if (head.length === 0 && !source.isChoice(rule)) this.add([], body, rule);
      for (const atom of head) this.add([atom], [...body, ...this.provisos(rule, atom)], rule);
    }
    for (const [atom, value] of inputAtoms(source)) this.add([atom], value === "free" ? [-this.opposite(atom)] : [], 0);
    for (const { literals } of source.objectives.values())
      for (const each of literals.view()) this.standIn(Math.abs(each));
    for (const { literal } of differencesOf(source)?.edges ?? []) if (literal) this.standIn(Math.abs(literal));
    for (const [atom, copy] of this.copies) {
      for (const rule of subject.rulesFor(atom)) {
        const body = this.bodyOf(rule, (each) => (subject.isNamed(each) ? -this.opposite(each) : this.standIn(each)));
        this.add([copy], [...body, ...this.provisos(rule, atom)], rule);
      }
    }
  }

  /**
   * What stands under `not` for an atom of the subject. For an auxiliary atom, it is a copy that reads the named atoms
   * through `not` as well. So those stay in the kernel, and tell its answer sets apart.
   */
  standIn(atom: number): number {
    if (this.subject.isNamed(atom)) return atom;
    if (!this.copies.has(atom)) this.copies.set(atom, this.program.newAtom());
    return this.copies.get(atom)!;
  }

  private add(head: number[], body: Literal[], source: number): void {
    this.program.addRule(false, head, body);
    this.sources.push(source);
  }

  private opposite(atom: number): number {
    if (!this.opposites.has(atom)) {
      this.opposites.set(atom, this.program.newAtom());
      this.add([this.opposites.get(atom)!], [-this.standIn(atom)], 0);
    }
    return this.opposites.get(atom)!;
  }

  /** What the rule needs beside its body to derive this atom of its head. */
  private provisos(rule: number, atom: number): Literal[] {
    const { program } = this.subject;
    if (program.isChoice(rule)) return [-this.opposite(atom)];
    return [...program.headOf(rule)].filter((other) => other !== atom).map((other) => -this.standIn(other));
  }

  /** A weight body becomes a counter: an atom for each literal and each weight that it and the later ones must reach. */
  private bodyOf(rule: number, positive: (atom: number) => Literal): Literal[] {
    const source = this.subject.program;
    const body = Array.from(source.bodyOf(rule), (each) => (each < 0 ? -this.standIn(-each) : positive(each)));
    if (source.weightStart(rule) === 0) return body;
    if (source.bound(rule) <= 0) return [];
    const top = this.program.newAtom();
    let level = new Map([[source.bound(rule), top]]);
    let rest = source.totalWeight(rule);
    for (const [i, weight] of source.weightsOf(rule).entries()) {
      const next = new Map<number, number>();
      const reaching = (need: number): Literal[] => {
        if (need > 0 && !next.has(need)) next.set(need, this.program.newAtom());
        return need > 0 ? [next.get(need)!] : [];
      };
      rest -= weight;
      for (const [need, atom] of level) {
        if (need <= rest) this.add([atom], reaching(need), rule);
        if (need - weight <= rest) this.add([atom], [body[i], ...reaching(need - weight)], rule);
      }
      level = next;
      if (this.program.atomCount - top > MOST_PARTIAL_SUMS) {
        const message = `the kernel form of this weight constraint needs more than ${withCommas(MOST_PARTIAL_SUMS)} atoms`;
        throw this.subject.refusal("too-large", rule, message, "try a smaller instance, or smaller weights");
      }
    }
    return [top];
  }
}
