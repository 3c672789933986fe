import type { Control } from "../base/control.js";
import { IntList } from "../base/lists.js";
import { bodyOccurrences, findLoops, literalKey } from "../program/dependencies.js";
import type { GroundProgram } from "../program/ground-program.js";
import { translated, translateProgram, type Translation } from "./completion.js";
import { Module } from "./module.js";
import { FALSE, TRUE, type Theory } from "./theory.js";

enum State {
  False,
  /** External, and without a rule. */
  Open,
  Defined,
  /** Defined, and positively dependent on an atom that was open. Only through such atoms can a loop span steps. */
  Exposed,
}

/**
 * Translates a growing program a step at a time. An external atom without a rule is open: the theory leaves it free,
 * for its value to be assumed, until a step defines or releases it. All other atoms are complete after their step.
 */
export class StepTranslator {
  /** The earlier atoms that the last step mentioned. */
  mentioned: ReadonlyMap<number, unknown> = new Map();
  private readonly literals = new IntList();
  private readonly states = new IntList();
  private open: number[] = [];
  private ruleCount = 0;

  constructor(
    private readonly program: GroundProgram,
    private readonly theory: Theory,
    private readonly control: Control,
  ) {
    this.literals.push(TRUE);
    this.states.push(State.False);
  }

  get literalOf(): Int32Array {
    return this.literals.view();
  }

  /** Whether the additions leave the completion so far as it is, and close no loop through it. */
  isModular(): boolean {
    const states = this.states.view();
    for (const atom of this.program.externals.keys()) if (states[atom] === State.False) return false;
    const defined = this.earlierHeads();
    for (const atom of defined) if (states[atom] !== State.Open) return false;
    return defined.size === 0 || !this.hasLoopAcrossSteps(defined);
  }

  /** Translates what the program has gained. The result has the step's own atoms. Pre: `isModular`. */
  next(): Translation {
    const { program, literals, states } = this;
    const first = literals.length;
    const defined = this.earlierHeads();
    while (states.length <= program.atomCount) states.push(State.False);
    this.forEachNewHead((atom) => (states.data[atom] = State.Defined));
    this.updateExternals();
    const module = new Module(program, this.ruleCount, this.literalOf, defined);
    for (const atom of this.open) if (atom >= first) module.program.externals.set(module.local(atom), "free");
    const translation = translateProgram(module.program, this.theory, this.control, module.given.view());
    this.expose(module);
    for (const [atom, local] of module.earlier) literals.data[atom] = translated(translation.literalOf, local);
    for (let atom = first; atom <= program.atomCount; atom++) literals.push(translation.literalOf[module.local(atom)]);
    this.ruleCount = program.ruleCount;
    this.mentioned = module.earlier;
    return translation;
  }

  /** Releases those that the program has dropped, and drops those that have rules, whose values mean nothing. */
  private updateExternals(): void {
    const { externals } = this.program;
    const states = this.states.data;
    for (const atom of this.open) {
      if (states[atom] !== State.Open || externals.has(atom)) continue;
      states[atom] = State.False;
      this.theory.clause([-this.literals.data[atom]]);
      this.literals.data[atom] = FALSE;
    }
    for (const atom of externals.keys()) {
      if (states[atom] >= State.Defined) externals.delete(atom);
      else states[atom] = State.Open;
    }
    this.open = [...externals.keys()];
  }

  private forEachNewHead(visit: (atom: number) => void): void {
    const [literals, start, bodyStart] = this.program.arrays();
    for (let rule = this.ruleCount; rule < this.program.ruleCount; rule++) {
      for (let i = start[rule]; i < bodyStart[rule]; i++) visit(literals[i]);
    }
  }

  private earlierHeads(): Set<number> {
    const heads = new Set<number>();
    this.forEachNewHead((atom) => void (atom < this.literals.length && heads.add(atom)));
    return heads;
  }

  /** Visits the positive bodies of the new rules that have heads. */
  private forEachNewPremise(visit: (atom: number, rule: number) => void): void {
    const [literals, start, bodyStart] = this.program.arrays();
    for (let rule = this.ruleCount; rule < this.program.ruleCount; rule++) {
      if (start[rule] === bodyStart[rule]) continue;
      for (let i = bodyStart[rule]; i < start[rule + 1]; i++) if (literals[i] > 0) visit(literals[i], rule);
    }
  }

  /** The pass over the whole program is needed only where a new rule rests on an exposed atom. */
  private hasLoopAcrossSteps(defined: ReadonlySet<number>): boolean {
    const states = this.states.view();
    let isPossible = false;
    this.forEachNewPremise((atom) => (isPossible ||= states[atom] === State.Exposed));
    if (!isPossible) return false;
    const { component } = findLoops(this.program);
    const closed = new Set(Array.from(defined, (atom) => component[atom]));
    closed.delete(0);
    return states.some((state, atom) => state === State.Exposed && closed.has(component[atom]));
  }

  /** Finds the exposed among the atoms that the step defines. */
  private expose(module: Module): void {
    const states = this.states.data;
    const rules: number[] = [];
    this.forEachNewPremise((atom, rule) => {
      if (states[atom] === State.Open || states[atom] === State.Exposed) rules.push(rule);
    });
    if (rules.length === 0) return;
    const { start, items } = bodyOccurrences(module.program);
    const seen = new Set(rules);
    for (const rule of seen) {
      for (const atom of this.program.headOf(rule)) {
        if (states[atom] === State.Exposed) continue;
        states[atom] = State.Exposed;
        const key = literalKey(module.local(atom));
        for (let i = start[key]; i < start[key + 1]; i += 2) seen.add(this.ruleCount + items[i]);
      }
    }
  }
}
