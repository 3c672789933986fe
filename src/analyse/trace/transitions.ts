/**
 * A reference solver: Lierler's transition system for smodels, as Costantini and Provetti give it, with choices, weights
 * and disjunction. It looks at the whole program for each step, and is meant to be read, not to be fast.
 */
import type { GroundProgram, Literal } from "../../program/ground-program.js";

export type TransitionRule =
  | "Unit Propagate"
  | "All Rules Cancelled"
  | "Backchain True"
  | "Backchain False"
  | "Unfounded"
  | "Decide"
  | "Backtrack"
  | "Fail";

export interface Transition {
  rule: TransitionRule;
  /** What it adds to the trail. */
  literals: Literal[];
  /** The ground rules that it uses, and the literals on the trail that it rests on. */
  uses: number[];
  causes: Literal[];
}

interface Rule {
  index: number;
  isChoice: boolean;
  head: number[];
  body: Map<Literal, number>;
  bound: number;
}

/** Pre: the program has no head cycle and no external atom. */
export class ReferenceSolver {
  /** In the order in which they were added. */
  readonly trail = new Set<Literal>();
  private readonly decisions: Literal[] = [];
  private readonly rules: Rule[];
  private readonly rulesFor = new Map<number, Rule[]>();

  /** The rules are tried in the order of `indices`. `preferred` has a literal of each atom, in the order of decisions. */
  constructor(
    program: GroundProgram,
    indices: readonly number[],
    private readonly preferred: readonly Literal[],
  ) {
    this.rules = indices.map((index) => {
      const body = new Map<Literal, number>();
      for (const [i, literal] of program.bodyOf(index).entries())
        body.set(literal, (body.get(literal) ?? 0) + program.weight(index, program.bodyStart.data[index] + i));
      const head = [...new Set(program.headOf(index))];
      return { index, isChoice: program.isChoice(index), head, body, bound: program.bound(index) };
    });
    for (const literal of preferred) this.rulesFor.set(Math.abs(literal), []);
    for (const rule of this.rules) for (const atom of rule.head) this.rulesFor.get(atom)!.push(rule);
  }

  /** Ends with "Fail", or with an answer set on the trail. */
  *run(): Generator<Transition> {
    const refuted = this.rules.find(({ isChoice, head, bound }) => !isChoice && head.length === 0 && bound <= 0);
    if (refuted) return yield { rule: "Fail", literals: [], uses: [refuted.index], causes: [] };
    for (let step; (step = this.resolveConflict() ?? this.propagate() ?? this.decide());) {
      for (const literal of step.literals) this.trail.add(literal);
      yield step;
      if (step.rule === "Fail") return;
    }
  }

  private readonly isTrue = (literal: Literal): boolean => this.trail.has(literal);
  private readonly mayHold = (literal: Literal): boolean => !this.trail.has(-literal);

  private resolveConflict(): Transition | undefined {
    const trail = [...this.trail];
    if (trail.every(this.mayHold)) return undefined;
    const decision = this.decisions.pop();
    if (decision === undefined) return { rule: "Fail", literals: [], uses: [], causes: [] };
    for (const literal of trail.slice(trail.indexOf(decision))) this.trail.delete(literal);
    return { rule: "Backtrack", literals: [-decision], uses: [], causes: [] };
  }

  private decide(): Transition | undefined {
    const literal = this.preferred.find((each) => !this.isTrue(each) && this.mayHold(each));
    if (literal === undefined) return undefined;
    this.decisions.push(literal);
    return { rule: "Decide", literals: [literal], uses: [], causes: [] };
  }

  private propagate(): Transition | undefined {
    const atoms = [...this.rulesFor.keys()];
    return (
      firstOf(this.rules, (rule) => this.unitPropagate(rule)) ??
      firstOf(atoms, (atom) => this.allRulesCancelled(atom)) ??
      firstOf(atoms, (atom) => this.backchainTrue(atom)) ??
      firstOf(this.rules, (rule) => this.backchainFalse(rule)) ??
      this.unfounded(atoms)
    );
  }

  private unitPropagate(rule: Rule): Transition | undefined {
    if (rule.isChoice || rule.head.length === 0 || rule.head.some(this.isTrue)) return undefined;
    const [atom = rule.head[0], another] = rule.head.filter(this.mayHold);
    if (another !== undefined || surplus(rule, this.isTrue) < 0) return undefined;
    const causes = [...[...rule.body.keys()].filter(this.isTrue), ...rivals(rule, atom).map((other) => -other)];
    return { rule: "Unit Propagate", literals: [atom], uses: [rule.index], causes };
  }

  private allRulesCancelled(atom: number): Transition | undefined {
    const rules = this.rulesFor.get(atom)!;
    if (!this.mayHold(atom) || rules.some((rule) => this.maySupport(rule, atom))) return undefined;
    const causes = rules.flatMap((rule) => this.obstacles(rule, atom));
    return { rule: "All Rules Cancelled", literals: [-atom], uses: rules.map(({ index }) => index), causes };
  }

  private backchainTrue(atom: number): Transition | undefined {
    if (!this.isTrue(atom)) return undefined;
    const rules = this.rulesFor.get(atom)!;
    const [rule, another] = rules.filter((each) => this.maySupport(each, atom));
    if (!rule || another) return undefined;
    const spare = surplus(rule, this.mayHold);
    const needed = [...rule.body.keys()].filter((literal) => this.mayHold(literal) && rule.body.get(literal)! > spare);
    const literals = [...new Set([...needed, ...rivals(rule, atom).map((other) => -other)])].filter(
      (each) => !this.isTrue(each),
    );
    if (literals.length === 0) return undefined;
    const causes = [atom, ...rules.flatMap((each) => this.obstacles(each, atom))];
    return { rule: "Backchain True", literals, uses: [rule.index], causes };
  }

  /** If the whole body holds, this denies its latest literal, which is a conflict. */
  private backchainFalse(rule: Rule): Transition | undefined {
    if (rule.isChoice || rule.head.some(this.mayHold)) return undefined;
    const lacking = -surplus(rule, this.isTrue);
    const body = [...rule.body.keys()];
    const literal =
      lacking <= 0
        ? [...this.trail].findLast((each) => rule.body.has(each))
        : body.find((each) => !this.isTrue(each) && this.mayHold(each) && rule.body.get(each)! >= lacking);
    if (literal === undefined) return undefined;
    const causes = [...rule.head.map((atom) => -atom), ...body.filter((each) => each !== literal && this.isTrue(each))];
    return { rule: "Backchain False", literals: [-literal], uses: [rule.index], causes };
  }

  /** Takes the greatest unfounded set. */
  private unfounded(atoms: readonly number[]): Transition | undefined {
    const set = new Set(atoms.filter(this.mayHold));
    const isOutside = (literal: Literal): boolean => this.mayHold(literal) && !set.has(literal);
    for (let size = -1; size !== set.size;) {
      size = set.size;
      for (const atom of set)
        if (this.rulesFor.get(atom)!.some((rule) => this.maySupport(rule, atom, isOutside))) set.delete(atom);
    }
    if (set.size === 0) return undefined;
    const rules = [...set].flatMap((atom) => this.rulesFor.get(atom)!.map((rule) => ({ rule, atom })));
    return {
      rule: "Unfounded",
      literals: [...set].map((atom) => -atom),
      uses: rules.map(({ rule }) => rule.index),
      causes: rules.flatMap(({ rule, atom }) => this.obstacles(rule, atom)),
    };
  }

  private maySupport(rule: Rule, atom: number, counts = this.mayHold): boolean {
    return surplus(rule, counts) >= 0 && !rivals(rule, atom).some(this.isTrue);
  }

  /** The literals on the trail that stand in the way of the rule's deriving the atom. */
  private obstacles(rule: Rule, atom: number): Literal[] {
    const denials = [...rule.body.keys()].map((literal) => -literal).filter(this.isTrue);
    const rival = rivals(rule, atom).find(this.isTrue);
    const decisive = rival ?? denials.find((denial) => surplus(rule, (literal) => literal !== -denial) < 0);
    return decisive === undefined ? denials : [decisive];
  }
}

/** By how much the literals that pass the test exceed the bound. */
function surplus({ body, bound }: Rule, test: (literal: Literal) => boolean): number {
  let sum = -bound;
  for (const [literal, weight] of body) if (test(literal)) sum += weight;
  return sum;
}

function rivals({ isChoice, head }: Rule, atom: number): number[] {
  return isChoice ? [] : head.filter((other) => other !== atom);
}

function firstOf<T>(items: readonly T[], stepFor: (item: T) => Transition | undefined): Transition | undefined {
  for (const item of items) {
    const step = stepFor(item);
    if (step) return step;
  }
  return undefined;
}
