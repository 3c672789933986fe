import { adjacency, type Adjacency } from "../base/graph.js";
import { IntList } from "../base/lists.js";
import { inputAtoms } from "./dependencies.js";
import type { GroundProgram, Literal } from "./ground-program.js";

/**
 * Least models of a program's reducts (Simons, Niemelä and Soininen 2002), with disjunctions read as choices.
 * Given `component`, it looks only at the atoms of loops, and takes all others as they are said to be.
 */
export class Reduct {
  private readonly rules = new IntList();
  private readonly atoms = new IntList();
  /** For each atom, pairs of an index in `rules` and a position in that rule's body. */
  private readonly uses: Adjacency;
  private readonly missing: Float64Array;
  private readonly derived: Uint8Array;
  private readonly mustDerive: Uint8Array;

  /** Pre: the head atoms of a rule share their component. */
  constructor(
    private readonly program: GroundProgram,
    private readonly component?: Int32Array,
  ) {
    const [literals, start, bodyStart] = program.arrays();
    const inputs = inputAtoms(program);
    for (let atom = 1; atom <= program.atomCount; atom++) {
      if (component?.[atom] !== 0 && !inputs.has(atom)) this.atoms.push(atom);
    }
    for (let rule = 0; rule < program.ruleCount; rule++) {
      if (start[rule] < bodyStart[rule] && component?.[literals[start[rule]]] !== 0) this.rules.push(rule);
    }
    this.mustDerive = new Uint8Array(program.atomCount + 1);
    for (const atom of this.atoms.view()) this.mustDerive[atom] = 1;
    this.uses = adjacency(program.atomCount + 1, (add) => {
      for (let index = 0; index < this.rules.length; index++) {
        const rule = this.rules.data[index];
        for (let i = bodyStart[rule]; i < start[rule + 1]; i++) {
          if (!this.waitsFor(literals[start[rule]], literals[i])) continue;
          add(literals[i], index);
          add(literals[i], i);
        }
      }
    });
    this.missing = new Float64Array(this.rules.length);
    this.derived = new Uint8Array(program.atomCount + 1);
  }

  private waitsFor(head: number, literal: Literal): boolean {
    return literal > 0 && this.mustDerive[literal] === 1 && this.component?.[literal] === this.component?.[head];
  }

  /** The atoms that hold and cannot be derived from literals that hold: together, an unfounded set. */
  underived(holds: (literal: Literal) => boolean): number[] {
    const { program, rules, missing, derived, uses } = this;
    const [literals, start, bodyStart] = program.arrays();
    const queue = new IntList();
    const fire = (rule: number): void => {
      for (let i = start[rule]; i < bodyStart[rule]; i++) {
        if (derived[literals[i]] === 1 || !holds(literals[i])) continue;
        derived[literals[i]] = 1;
        queue.push(literals[i]);
      }
    };
    derived.fill(0);
    for (let index = 0; index < rules.length; index++) {
      const rule = rules.data[index];
      let lacking = program.bound(rule);
      for (let i = bodyStart[rule]; i < start[rule + 1]; i++) {
        if (!this.waitsFor(literals[start[rule]], literals[i]) && holds(literals[i]))
          lacking -= program.weight(rule, i);
      }
      missing[index] = lacking;
      if (lacking <= 0) fire(rule);
    }
    while (queue.length > 0) {
      const atom = queue.pop();
      for (let i = uses.start[atom]; i < uses.start[atom + 1]; i += 2) {
        const index = uses.items[i];
        const rule = rules.data[index];
        if (missing[index] > 0 && (missing[index] -= program.weight(rule, uses.items[i + 1])) <= 0) fire(rule);
      }
    }
    return [...this.atoms.view().filter((atom) => derived[atom] === 0 && holds(atom))];
  }
}
