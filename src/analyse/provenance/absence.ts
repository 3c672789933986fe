/** Why grounding has made no instance of a rule for an atom. */
import { holds } from "../../syntax/values/arithmetic.js";
import { evaluate } from "../../syntax/values/evaluate.js";
import { elementsOf, headAtoms } from "../../syntax/traverse.js";
import type { BodyPart, Compound, Rule, Term } from "../../syntax/tree.js";
import { NO_VALUE, type Value } from "../../syntax/values/values.js";
import { AtomEvaluator } from "./regrounding.js";
import { ABSENT } from "../../ground/store/table.js";
import type { Provenance } from "./provenance.js";
import type { Citation } from "../../base/citation.js";

type Bindings = Map<string, Value>;

export interface Absence {
  rule: Citation;
  /** In words. */
  obstacle: string;
  /** An atom that the rule needs, and nothing derives. */
  missing?: Value;
}

export class Absences {
  private readonly evaluator: AtomEvaluator;
  private readonly heads = new Map<number, { rule: Rule; atom: Compound }[]>();

  constructor(private readonly provenance: Provenance) {
    this.evaluator = new AtomEvaluator(provenance.runtime);
    for (const rule of provenance.statements) {
      for (const atom of headAtoms(rule.head)) {
        if (!this.heads.has(atom.functor)) this.heads.set(atom.functor, []);
        this.heads.get(atom.functor)!.push({ rule, atom: this.evaluator.pattern(atom) });
      }
    }
  }

  /** One for each source rule whose head fits the atom, and that has no instance for it. */
  of(term: Value): Absence[] {
    const { provenance } = this;
    const atom = provenance.atomOf(term);
    const done = new Set(Array.from(atom ? provenance.rulesFor(atom) : [], (rule) => provenance.instanceOf[rule]?.at));
    const absences: Absence[] = [];
    for (const { rule, atom: head } of this.heads.get(provenance.runtime.values.functorOf(term)) ?? []) {
      const bindings: Bindings = new Map();
      if (done.has(rule.at) || !this.matches(head, term, bindings)) continue;
      const element = elementsOf(rule.head).find(
        ({ literal }) => literal?.kind === "atom" && literal.atom.kind === "function" && literal.atom.at === head.at,
      );
      // A disjunct with a condition gets its support through an auxiliary atom.
      if (element && rule.head.kind === "disjunction" && done.has(undefined)) continue;
      done.add(rule.at);
      const obstacles = [...rule.body, ...(element?.condition ?? [])].flatMap(
        (part) => this.obstacle(part, bindings) ?? [],
      );
      absences.push({
        rule: provenance.citeRule(rule, bindings),
        ...(obstacles[0] ?? { obstacle: "no instance has this head" }),
      });
    }
    return absences;
  }

  private obstacle(part: BodyPart, bindings: Bindings): Omit<Absence, "rule"> | undefined {
    const { runtime } = this.provenance;
    const { values } = runtime;
    if (part.kind === "comparison" && part.relations.length === 1) {
      const [left, right] = part.terms.map((term) => evaluate(this.evaluator.constants.term(term), runtime, bindings));
      if (left === NO_VALUE || right === NO_VALUE) return undefined;
      if (holds(part.relations[0], runtime.compare(left, right)) !== part.negated) return undefined;
      return { obstacle: `${values.text(left)} ${part.relations[0]} ${values.text(right)} is ${part.negated}` };
    }
    if (part.kind !== "atom" || part.sign !== 0 || part.atom.kind !== "function") return undefined;
    const pattern = this.evaluator.pattern(part.atom);
    const predicate = runtime.domain.predicate(pattern.functor, pattern.args.length);
    const missing = evaluate(pattern, runtime, bindings);
    if (missing !== NO_VALUE) {
      return predicate.find(runtime.load(missing), 0) === ABSENT
        ? { obstacle: `nothing derives ${values.text(missing)}`, missing }
        : undefined;
    }
    for (let row = 0; row < predicate.count; row++) {
      const wider = new Map(bindings);
      if (pattern.args.every((arg, i) => this.matches(arg, predicate.cells[predicate.start(row) + i], wider)))
        return undefined;
    }
    return { obstacle: `nothing derives an atom of the form ${this.patternText(pattern, bindings)}` };
  }

  /** Arithmetic on variables without a value matches anything. */
  private matches(term: Term, value: Value, bindings: Bindings): boolean {
    const { runtime } = this.provenance;
    if (term.kind === "function") {
      const { values } = runtime;
      return (
        values.has(value, term.functor, term.args.length) &&
        term.args.every((arg, i) => this.matches(arg, values.argument(value, i), bindings))
      );
    }
    if (term.kind === "variable" && term.name !== "_" && !bindings.has(term.name)) bindings.set(term.name, value);
    return [NO_VALUE, value].includes(evaluate(term, runtime, bindings));
  }

  private patternText(term: Term, bindings: Bindings): string {
    const { runtime } = this.provenance;
    const value = evaluate(term, runtime, bindings);
    if (value !== NO_VALUE) return runtime.values.text(value);
    if (term.kind !== "function") return term.kind === "variable" && term.name[0] !== "#" ? term.name : "_";
    return `${runtime.values.nameOf(term.functor)}(${term.args.map((arg) => this.patternText(arg, bindings))})`;
  }
}
