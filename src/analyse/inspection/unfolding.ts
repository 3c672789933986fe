import type { Control } from "../../base/control.js";
import { adjacency, stronglyConnected } from "../../base/graph.js";
import type { Literal } from "../../program/ground-program.js";
import type { CitedProgram } from "../cited-program.js";
import type { NormalForm } from "./normal-form.js";

/** A head of 0 makes a constraint. */
export interface Rule {
  head: number;
  body: Literal[];
  /** The rule to blame for its size. */
  source: number;
}

/** Negative literals that together derive an atom. */
type Support = ReadonlySet<Literal>;

/** An atom outside the rule's loop is unfolded only while the rule's copies have at most this many literals. */
const MOST_UNFOLDED = 64;
/** For one atom, and one rule. */
const MOST_SUPPORTS = 2000;
/** For the supports that one loop goes through. */
const MOST_LITERALS = 1_000_000;

const sizeOf = (supports: readonly Support[]): number => supports.reduce((sum, { size }) => sum + size, 0);

function isSubset(part: Support, whole: Support): boolean {
  for (const literal of part) if (!whole.has(literal)) return false;
  return true;
}

/**
 * Replaces positive literals by the bodies that derive them. That may take exponential room, so where it would take
 * much, `a` becomes `not b` with `b :- not a`. Within a loop, that would let atoms support each other.
 */
export class Unfolding {
  private readonly supports = new Map<number, Support[]>();
  private readonly rulesFor = new Map<number, Rule[]>();
  private readonly component: Int32Array;
  /** The atoms that were not unfolded, with their opposites. */
  private readonly cut = new Map<number, number>();

  constructor(
    private readonly subject: CitedProgram,
    private readonly normal: NormalForm,
    private readonly rules: readonly Rule[],
    private readonly control: Control,
  ) {
    for (const rule of rules) {
      if (!this.rulesFor.has(rule.head)) this.rulesFor.set(rule.head, []);
      this.rulesFor.get(rule.head)!.push(rule);
    }
    const graph = adjacency(normal.program.atomCount + 1, (add) => {
      for (const { head, body } of rules) for (const literal of body) if (literal > 0) add(head, literal);
    });
    this.component = stronglyConnected(graph).of;
  }

  /** The constraints, and the rules for these atoms and for those under `not`. */
  negativeRules(wanted: readonly number[]): Rule[] {
    const { component, rules } = this;
    const negated = rules.flatMap(({ body }) => body.filter((literal) => literal < 0).map(Math.abs));
    const needed = new Set([0, ...wanted, ...negated]);
    for (const atom of needed)
      for (const { body } of this.rulesFor.get(atom) ?? []) for (const each of body) needed.add(Math.abs(each));
    const layers: Rule[][] = [];
    for (const rule of rules)
      if (rule.head > 0 && needed.has(rule.head)) (layers[component[rule.head]] ??= []).push(rule);
    layers.forEach((layer) => this.saturate(layer));
    const negative = (head: number, supports: Support[]): Rule[] =>
      supports.map((support) => ({ head, body: [...support], source: 0 }));
    const constraints = (this.rulesFor.get(0) ?? []).flatMap((rule) => negative(0, this.unfolded(rule)));
    for (const [atom, opposite] of this.cut) this.supports.set(opposite, [new Set([-atom])]);
    return [
      ...[...this.supports].sort(([a], [b]) => a - b).flatMap(([head, supports]) => negative(head, supports)),
      ...constraints,
    ];
  }

  private saturate(layer: readonly Rule[]): void {
    const isLoop = layer.some((rule) => rule.body.some((literal) => this.isInLoop(rule, literal)));
    let literals = 0;
    for (let grows = true; grows; grows &&= isLoop) {
      grows = false;
      for (const rule of layer) {
        for (const support of this.unfolded(rule)) {
          const known = this.supports.get(rule.head) ?? [];
          // Only a loop needs the test in order to end, and it takes quadratic time.
          const tests = isLoop || known.length < MOST_UNFOLDED;
          if (tests && known.some((other) => isSubset(other, support))) continue;
          const kept = tests ? known.filter((other) => !isSubset(support, other)) : known;
          this.supports.set(rule.head, kept);
          kept.push(support);
          literals += support.size;
          if (isLoop && (kept.length > MOST_SUPPORTS || literals > MOST_LITERALS)) throw this.tooLarge(rule);
          grows = true;
        }
      }
    }
  }

  private isInLoop({ head }: Rule, literal: Literal): boolean {
    return literal > 0 && this.component[literal] === this.component[head];
  }

  private unfolded(rule: Rule): Support[] {
    this.control.checkpoint(() => "unfolding rules");
    let bodies: Support[] = [new Set(rule.body.filter((literal) => literal < 0))];
    const [outside, inside] = [false, true].map((is) =>
      rule.body.filter((each) => each > 0 && this.isInLoop(rule, each) === is),
    );
    for (const atom of [...outside, ...inside]) {
      let supports = this.supports.get(atom) ?? [];
      const size = sizeOf(bodies) * supports.length + sizeOf(supports) * bodies.length;
      if (size > MOST_UNFOLDED && !this.isInLoop(rule, atom)) supports = [new Set([-this.opposite(atom)])];
      if (bodies.length * supports.length > MOST_SUPPORTS) throw this.tooLarge(rule);
      bodies = bodies.flatMap((body) => supports.map((support) => new Set([...body, ...support])));
    }
    return bodies;
  }

  private opposite(atom: number): number {
    const { opposites, program } = this.normal;
    if (!opposites.has(atom)) opposites.set(atom, program.newAtom());
    this.cut.set(atom, opposites.get(atom)!);
    return opposites.get(atom)!;
  }

  private tooLarge({ source }: Rule): Error {
    const message = "the kernel form of this positive loop is too large";
    return this.subject.refusal(
      "too-large",
      source,
      message,
      "it has a rule for each way to derive an atom; try a smaller instance",
    );
  }
}
