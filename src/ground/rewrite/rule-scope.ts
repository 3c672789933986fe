import { elementTerms, outerTerms, variableNames, variablesIn } from "../../syntax/traverse.js";
import { integerTerm, type Element, type Rule, type Term, type Variable } from "../../syntax/tree.js";
import { boundVariables } from "../join/binding.js";
import { silent, type Atom, type Goal, type Sink, type Target } from "../join/clause.js";
import { Elements } from "../aggregates/elements.js";
import type { Flattener } from "./flatten.js";
import { impliedRange } from "./implied-ranges.js";
import { requireBound } from "./safety.js";

export function distinctVariables(terms: readonly Term[]): Variable[] {
  return [...new Map(variablesIn(terms).map((variable) => [variable.name, variable])).values()];
}

/** One rule without outer pools: which of its variables are global, and whether each clause binds all that it uses. */
export class RuleScope {
  /** The goals of the body, with those for the intervals of the head. */
  readonly goals: Goal[] = [];
  private readonly globals: Set<string>;

  constructor(
    readonly rule: Rule,
    readonly flattener: Flattener,
  ) {
    this.globals = variableNames([rule.head, ...rule.body].flatMap(outerTerms));
    this.globals.delete("_");
  }

  globalsIn(elements: readonly Element[]): Variable[] {
    return distinctVariables(elements.flatMap(elementTerms)).filter(({ name }) => this.globals.has(name));
  }

  /** Tells whether comparisons imply a range for one more of the variables of the goals. */
  addImpliedRange(goals: Goal[], bound: ReadonlySet<string>): boolean {
    const range = impliedRange(goals, goals === this.goals ? [] : this.goals, bound, this.flattener.runtime);
    if (range) goals.push(range);
    return range !== undefined;
  }

  /** May add goals for ranges that comparisons imply. */
  requireSafe(goals: Goal[], terms: readonly Term[], local: boolean): void {
    let bound = boundVariables(goals);
    while (this.addImpliedRange(goals, bound)) bound = boundVariables(goals);
    const used = [...terms, ...goals.flatMap((goal) => goal.args)];
    requireBound(used, bound, this.rule, this.flattener.runtime.values, local);
  }
}

/** Adds the clauses that fill one `Elements`. */
export class Collection {
  readonly elements: Elements;
  readonly inbox: Atom;
  readonly instance: Atom;

  constructor(
    private readonly scope: RuleScope,
    readonly globals: Variable[],
    private readonly tupleSize: number,
  ) {
    this.elements = new Elements(scope.flattener.runtime.domain, globals.length, tupleSize);
    this.instance = { predicate: this.elements.instances, args: globals };
    this.inbox = { predicate: this.elements.inbox, args: [] };
  }

  /** Adds the clause that opens an instance for each solution of the goals. */
  addOpening(goals: Goal[], bounds: readonly Term[], sink: Sink): void {
    this.scope.flattener.addClause(
      { terms: [...this.globals, ...bounds], sink, provides: [this.instance, this.inbox] },
      goals,
    );
  }

  group(tag: number, tuple: readonly Term[]): Atom {
    const padding = new Array<Term>(this.tupleSize - tuple.length).fill(integerTerm(0));
    return { predicate: this.elements.groups, args: [...this.globals, integerTerm(tag), ...tuple, ...padding] };
  }

  /** Adds the clause that finds a group's conditions, and gives its number as a source. */
  addCondition(group: Atom, goals: readonly Goal[], sinkFor: (source: number) => Sink): number {
    const source = this.elements.addSource(goals);
    this.add({ terms: group.args, sink: sinkFor(source), provides: [group, this.inbox] }, this.instance, goals);
    return source;
  }

  /** Adds a clause that runs for each row of `within`. */
  add(target: Target, within: Atom, goals: readonly Goal[]): void {
    const all = [silent(within), ...goals];
    this.scope.requireSafe(all, target.terms, true);
    this.scope.flattener.addClause(target, all);
  }
}
