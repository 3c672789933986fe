/** Replaces the predicates that only hold a sum's value, where that changes no answer and no cost. */
import { UNLIMITED } from "../../base/control.js";
import { IntList } from "../../base/lists.js";
import { headAtoms, headSignatures } from "../../syntax/traverse.js";
import { arityOf, functorOf, NO_HEAD, signature } from "../../syntax/tree.js";
import type { Directive, Part, Rule, Signature, Term } from "../../syntax/tree.js";
import { NO_VALUE, type Value } from "../../syntax/values/values.js";
import type { Runtime } from "../runtime.js";
import { atomTerm, plainRuleTree } from "../trees.js";
import { mentionedIn, normalHead, predicateKey, totalDefinedBy, type Total } from "./total.js";
import { costOf, withoutTotal } from "./uses.js";

/** What a rule of the program has become so far. */
type Slot = Rule[];

const DEEPEST_DEFINITION = 100;

/**
 * Call before a program is ground for good. Gives the totals that were shown, for `showTotals`. `keepsShown` leaves
 * those as they are.
 */
export function inlineTotals(runtime: Runtime, keepsShown: boolean): Total[] {
  const { parsed, values } = runtime;
  const parts = parsed.parts.filter(({ name, parameters }) => name === "base" && parameters.length === 0);
  const totals = parts.flatMap(({ rules }) => rules.flatMap((rule) => totalDefinedBy(rule, values) ?? []));
  if (totals.length === 0) return [];
  const isShown = ({ atom }: Total): boolean =>
    parsed.visibility.get(signature(atom.functor, atom.args.length)) ?? parsed.showByDefault;
  const inliner = new Inliner(parts, new Set(totals.map(({ predicate }) => predicate)), runtime);
  const inlined = totals.filter((total) => !(keepsShown && isShown(total)) && inliner.inline(total));
  for (const part of parts) part.rules = part.rules.flatMap((rule) => inliner.slots.get(rule)!);
  for (const { atom } of inlined)
    runtime.emitter.program.leftOut.push({
      kind: "total",
      predicate: `${values.nameOf(atom.functor)}/${atom.args.length}`,
    });
  return inlined.filter(isShown);
}

class Inliner {
  readonly slots = new Map<Rule, Slot>();
  private readonly costs: Slot[] = [];
  private readonly mentions = new Map<Signature, Set<Slot>>();
  private readonly definitions = new Map<Signature, Rule[]>();
  private readonly withFacts = new Set<Signature>();
  /** Whether grounding alone decides a predicate, as far as its rules show. */
  private readonly decided = new Map<Signature, boolean>();

  constructor(
    parts: readonly Part[],
    candidates: ReadonlySet<Signature>,
    private readonly runtime: Runtime,
  ) {
    for (const part of parts) this.liftPlainRules(part, candidates);
    const facts = parts.map((part) => ({ ...part, rules: [], plainRules: new IntList() }));
    for (const key of headSignatures(runtime.parsed, { ...UNLIMITED, checkpoint: () => runtime.tick() }, facts)) {
      this.withFacts.add(predicateKey(functorOf(key), arityOf(key)));
    }
    for (const key of candidates) this.mentions.set(key, new Set());
    for (const rule of parts.flatMap(({ rules }) => rules)) this.file(rule);
  }

  /** Tells whether it could, and whether it was worth doing. */
  inline(total: Total): boolean {
    const own = this.slots.get(total.rule)!;
    const inner = mentionedIn({ ...total.rule, head: NO_HEAD, body: [total.aggregate] });
    if (this.withFacts.has(total.predicate) || inner.every((predicate) => this.isDecided(predicate))) return false;
    if (mentionedIn({ ...total.rule, head: NO_HEAD }).includes(total.predicate)) return false;
    const changes = new Map([[own, total.rules()]]);
    for (const slot of this.mentions.get(total.predicate)!) {
      if (slot === own) continue;
      const rewritten = slot.map((rule) =>
        mentionedIn(rule).includes(total.predicate) ? withoutTotal(rule, total, (cost) => this.isAlone(cost)) : [rule],
      );
      if (!rewritten.every((rules) => rules !== undefined)) return false;
      changes.set(slot, rewritten.flat());
    }
    for (const [slot, rules] of changes) {
      slot.length = 0;
      for (const rule of rules) slot.push(rule);
    }
    return true;
  }

  private file(rule: Rule): void {
    const slot = [rule];
    this.slots.set(rule, slot);
    if (costOf(rule)) this.costs.push(slot);
    for (const key of mentionedIn(rule)) this.mentions.get(key)?.add(slot);
    for (const { functor, args } of headAtoms(rule.head)) {
      const key = predicateKey(functor, args.length);
      if (!this.definitions.has(key)) this.definitions.set(key, []);
      this.definitions.get(key)!.push(rule);
    }
    this.runtime.tick();
  }

  /** Gives trees to the rules without variables that have a candidate, as `:- not total(100).` has. */
  private liftPlainRules({ rules, plainRules }: Part, candidates: ReadonlySet<Signature>): void {
    const { runtime } = this;
    const { data, length } = plainRules;
    const keyOf = (atom: Value): Signature =>
      predicateKey(runtime.values.functorOf(atom), runtime.values.arityOf(atom));
    plainRules.length = 0;
    for (let from = 0; from < length;) {
      const cells = data.slice(from, (from += 3 + 3 * data[from + 2]));
      const head = cells[1];
      if (head !== NO_VALUE) this.decided.set(keyOf(head), false);
      const atoms = [head, ...cells.filter((_, i) => i > 2 && i % 3 === 2)];
      if (atoms.some((atom) => atom !== NO_VALUE && candidates.has(keyOf(atom))))
        rules.push(plainRuleTree(cells, runtime));
      else for (const cell of cells) plainRules.push(cell);
      runtime.tick();
    }
  }

  /** A sum over facts has one value, which selects instances more cheaply than an aggregate does. */
  private isDecided(predicate: Signature, depth = 0): boolean {
    const { decided } = this;
    if (decided.has(predicate) || depth > DEEPEST_DEFINITION) return decided.get(predicate) ?? false;
    decided.set(predicate, false);
    const follows = (rule: Rule): boolean =>
      normalHead(rule) !== undefined &&
      mentionedIn({ ...rule, head: NO_HEAD }).every((other) => this.isDecided(other, depth + 1));
    decided.set(predicate, (this.definitions.get(predicate) ?? []).every(follows));
    return decided.get(predicate)!;
  }

  private isAlone(cost: Directive): boolean {
    const shapes = cost.terms.map((term) => this.shapeOf(term));
    const differs = (term: Term, i: number): boolean =>
      shapes[i] !== undefined && (this.shapeOf(term) ?? shapes[i]) !== shapes[i];
    const isApart = (other: Directive): boolean =>
      other === cost || other.terms.length !== shapes.length || other.terms.some(differs);
    return this.costs.every((slot) => slot.every((rule) => isApart(costOf(rule)!)));
  }

  /** The integer, or the name and arity, that every instance of the term has. */
  private shapeOf(term: Term): string | undefined {
    const { values, parsed } = this.runtime;
    if (term.kind === "value" && !Number.isNaN(values.numberOf(term.value))) return values.text(term.value);
    const whole = term.kind === "value" ? atomTerm(this.runtime, term.value, 0) : term;
    if (whole.kind !== "function" || parsed.constants.has(whole.functor & ~1)) return undefined;
    return `${whole.functor}/${whole.args.length}`;
  }
}
