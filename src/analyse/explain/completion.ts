/** Chooses the hidden atoms for a given answer. */
import type { Control } from "../../base/control.js";
import { Interrupted } from "../../base/errors.js";
import { adjacency, stronglyConnected } from "../../base/graph.js";
import type { GroundProgram, Literal } from "../../program/ground-program.js";
import { DEFAULT_SETTINGS, type SolveSettings } from "../../solve/settings.js";
import { Run } from "../../solve/solve.js";
import { modelOf, Prover, truthIn, type Truth } from "../prover.js";
import type { Flaw } from "../results.js";
import type { Subject } from "../subject.js";
import { prioritiesOf, View } from "../view.js";
import type { Claim } from "./claim.js";
import { addComparison, betterRules } from "./preference.js";

/** An answer set of the subject's program. */
export interface Completion {
  holds: Truth;
  /** Of `&diff`, as answers show them. */
  values: string[];
  /** Present if no completion is a preferred answer set. */
  beaten?: Flaw;
}

/** What else is known of the answer set. */
export interface Known {
  literals?: readonly Literal[];
  /** The most important first. Any before those of the program's objectives are passed over. */
  costs?: readonly number[];
}

export class Completions {
  constructor(
    private readonly subject: Subject,
    private readonly claim: Claim,
    private readonly known: Known,
    private readonly control: Control,
  ) {}

  /** A cheapest one, among the preferred ones if there are any. A limit, or so many conflicts, leave the best so far. */
  async best(conflicts = Infinity): Promise<Completion | undefined> {
    const { subject, control } = this;
    const { semantics } = subject.program;
    const { program } = this.view();
    const first = await this.cheapest(program, conflicts);
    if (!first || semantics.kind !== "preferred") return first;
    let beaten: Flaw | undefined;
    for (let found: Completion | undefined = first; found; found = await this.cheapest(program, conflicts)) {
      const rivals = control.interruptibly(() => new View(subject.program));
      const wins = addComparison(rivals.program, semantics, found.holds, "beats");
      const prover = new Prover(rivals.program, control);
      if (!(await prover.allows([wins]))) return found;
      const better: Truth = (literal) => prover.holds(literal);
      const [atoms, rules] = [rivals.shownIn(better), betterRules(semantics, better, found.holds)];
      const message = `${rules[0]}${rules.length > 1 ? ` and ${rules.length - 1} more fare` : " fares"} better in this one:`;
      beaten ??= { kind: "beaten", message, atoms, rules: [] };
      program.addRule(false, [], [addComparison(program, semantics, better, "is beaten")]);
    }
    return { ...first, beaten };
  }

  /** Whether another one is easily found that differs on these atoms. */
  async hasAnother({ holds }: Completion, atoms: readonly number[]): Promise<boolean> {
    if (atoms.length === 0) return false;
    const { program } = this.view();
    program.addRule(
      false,
      [],
      atoms.map((atom) => (holds(atom) ? atom : -atom)),
    );
    return new Prover(program, this.control).allows([], true);
  }

  /** Its answer sets are the completions. */
  private view(): View {
    const { subject, claim, known } = this;
    const view = this.control.interruptibly(() => new View(subject.program));
    const { program, source } = view;
    claim.fixValues(source, program);
    for (const literal of [...view.showing(claim.shownBy(source)), ...(known.literals ?? [])])
      program.addRule(false, [], [-literal]);
    for (const [i, priority] of prioritiesOf(source).reverse().entries()) {
      const cost = known.costs?.at(-1 - i);
      if (cost === undefined) program.objectives.set(priority, source.objectives.get(priority)!);
      else requireCost(program, source, priority, cost);
    }
    return view;
  }

  private async cheapest(program: GroundProgram, conflicts: number): Promise<Completion | undefined> {
    let best: Completion | undefined;
    const solve = (settings: Partial<SolveSettings>): Promise<unknown> =>
      new Run({ program }, { ...DEFAULT_SETTINGS, ...settings }, this.control).solve((answer) => {
        best = { holds: truthIn(modelOf(program.atomCount, (atom) => answer.holds(atom))), values: answer.atoms() };
      });
    const isLimited = conflicts < Infinity && program.objectives.size > 0;
    try {
      await solve(isLimited ? { solveLimit: { conflicts, restarts: Infinity } } : {});
      if (isLimited && !best) await solve({ optMode: "ignore" });
    } catch (error) {
      if (!(error instanceof Interrupted) || !best) throw error;
    }
    return best;
  }
}

function requireCost(program: GroundProgram, source: GroundProgram, priority: number, cost: number): void {
  const { literals, weights, offset } = source.objectives.get(priority)!;
  const magnitudes = weights.view().map(Math.abs);
  for (const sign of [1, -1]) {
    const least = weights.view().reduce((sum, weight) => sum + Math.min(0, sign * weight), sign * offset);
    const body = literals.view().map((literal, i) => (sign * weights.data[i] < 0 ? -literal : literal));
    program.addWeightRule(false, [], Math.max(0, sign * cost - least + 1), body, magnitudes);
  }
}

/** The named atoms whose values decide those of all others: the chosen ones, and those on cycles through negation. */
export function decidingAtoms(program: GroundProgram, isNamed: (atom: number) => boolean): number[] {
  const rules = Array.from({ length: program.ruleCount }, (_, rule) => rule);
  const nodeOf = (rule: number): number => program.atomCount + 1 + rule;
  const { count, of } = stronglyConnected(
    adjacency(nodeOf(program.ruleCount), (add) => {
      for (const rule of rules) {
        for (const atom of program.headOf(rule)) add(atom, nodeOf(rule));
        for (const literal of program.bodyOf(rule)) add(nodeOf(rule), Math.abs(literal));
      }
    }),
  );
  const [isOpen, isChosen] = [new Uint8Array(count), new Uint8Array(program.atomCount + 1)];
  for (const rule of rules) {
    const head = program.headOf(rule);
    if (program.bodyOf(rule).some((literal) => literal < 0 && of[-literal] === of[nodeOf(rule)]))
      isOpen[of[nodeOf(rule)]] = 1;
    for (const atom of program.isChoice(rule) || head.length > 1 ? head : []) {
      if (isNamed(atom)) isChosen[atom] = 1;
      else isOpen[of[atom]] = 1;
    }
  }
  return [...isChosen.keys()].filter((atom) => isNamed(atom) && (isChosen[atom] || isOpen[of[atom]]));
}
