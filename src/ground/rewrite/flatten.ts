import { NEGATED, holds, isOrder } from "../../syntax/values/arithmetic.js";
import { contains, isEnumerated, mapArguments } from "../../syntax/traverse.js";
import {
  integerTerm,
  valueTerm,
  type Comparison,
  type Compound,
  type Literal,
  type Term,
  type Variable,
} from "../../syntax/tree.js";
import type { Atom, AtomGoal, Clause, Goal, Statement, Target } from "../join/clause.js";
import type { Constants } from "./constants.js";
import { statementFor } from "../join/ground-statement.js";
import type { Predicate } from "../store/predicate.js";
import type { Runtime } from "../runtime.js";
import { warnOfSymbolicOperands } from "./undefined-operations.js";

export const ANONYMOUS_PREFIX = "#_";

const isAnonymous = (term: Term): boolean => term.kind === "variable" && term.name === "_";

/** Turns literals without pools into goals, and collects the statements of one program part. */
export class Flattener {
  readonly statements: Statement[] = [];
  /** The position of the current rule. */
  at = 0;
  private variables = 0;
  private readonly projections = new Map<string, Predicate>();

  constructor(
    readonly runtime: Runtime,
    readonly constants: Constants,
  ) {}

  addClause(target: Target, goals: Goal[]): void {
    const clause: Clause = {
      terms: target.terms,
      sink: target.sink,
      provides: target.provides,
      derives: target.derives,
      forbids: target.forbids,
      goals,
      at: this.at,
    };
    this.statements.push(statementFor(clause, this.runtime));
  }

  fresh(at = this.at, prefix = "#"): Variable {
    return { kind: "variable", name: `${prefix}${this.variables++}`, at };
  }

  /** The term with its constants replaced, and a variable for each `_`, interval and call. Adds their goals. */
  term(term: Term, goals: Goal[]): Term {
    const replaced = this.constants.term(term);
    warnOfSymbolicOperands(replaced, this.runtime);
    return this.withVariables(replaced, goals);
  }

  /** As `term`, but also has the goals evaluate it, so that they fail if it is undefined. */
  evaluated(term: Term, goals: Goal[]): Term {
    return this.withoutArithmetic(this.term(term, goals), goals);
  }

  atom(atom: Term, goals: Goal[]): Atom {
    const { functor, args } = atom as Compound;
    return {
      predicate: this.runtime.domain.predicate(functor, args.length),
      args: args.map((arg) => this.term(arg, goals)),
    };
  }

  /** As `atom`, with its arguments evaluated, and with the term that it is. */
  evaluatedAtom(atom: Term, goals: Goal[]): Atom & { term: Term } {
    const { predicate, args: flat } = this.atom(atom, goals);
    const args = flat.map((arg) => this.withoutArithmetic(arg, goals));
    const term =
      args.length > 0 ? { ...(atom as Compound), args } : valueTerm(this.runtime.values.constant(predicate.functor));
    return { predicate, args, term };
  }

  /** Adds a positive goal for a flat atom. */
  match({ predicate, args }: Atom, goals: Goal[], silent = false): AtomGoal {
    const patterns = args.map((arg) => this.withoutArithmetic(arg, goals));
    const goal: AtomGoal = { kind: "atom", predicate, args: patterns, sign: 0, silent };
    goals.push(goal);
    return goal;
  }

  /** `project`: whether to take `_` out of a positive atom too, which saves instances. Gives the atom that is used. */
  literal(literal: Literal, goals: Goal[], project = false): Atom | undefined {
    if (literal.kind === "comparison") return void this.comparison(literal, goals);
    const { sign } = literal;
    const projects = (project || sign !== 0) && contains(literal.atom, isAnonymous);
    const atom = projects ? this.projection(literal.atom as Compound, goals) : this.atom(literal.atom, goals);
    if (sign === 0) return this.match(atom, goals);
    goals.push({ kind: "atom", predicate: atom.predicate, args: atom.args, sign, silent: false });
    return atom;
  }

  /** lparse expands a condition while grounding, even if the facts that it uses are withheld. */
  condition(literals: readonly Literal[], goals: Goal[]): void {
    for (const literal of literals) {
      const atom = this.literal(literal, goals);
      if (atom?.predicate.withheld && "silent" in atom) atom.silent = true;
    }
  }

  derivation(atom: Atom): Target {
    const { domain } = this.runtime;
    const { predicate } = atom;
    return {
      terms: atom.args,
      provides: [atom],
      derives: true,
      sink: (args, body, size) => domain.derive(predicate, args, 0, body, size),
    };
  }

  /** Gives the terms that are compared. */
  comparison({ negated, relations, terms: written }: Comparison, goals: Goal[]): Term[] {
    const terms = written.map((term) => this.term(term, goals));
    const links = relations.map((relation, i) => ({ relation, args: [terms[i], terms[i + 1]] as [Term, Term] }));
    if (negated && links.length > 1) {
      const all = links
        .map((link): Term => ({ kind: "test", ...link, at: this.at }))
        .reduce((left, right) => ({ kind: "operation", operator: "and", args: [left, right], at: this.at }));
      goals.push({ kind: "test", relation: "=", args: [all, integerTerm(0)] });
      return terms;
    }
    for (const { relation: written, args } of links) {
      const relation = negated ? NEGATED[written] : written;
      const [left, right] = args;
      const decided = left.kind === "value" && right.kind === "value";
      if (decided && holds(relation, this.runtime.compare(left.value, right.value, isOrder(relation)))) continue;
      goals.push({ kind: "test", relation, args });
    }
    return terms;
  }

  private withVariables(term: Term, goals: Goal[]): Term {
    if (term.kind === "value") return term;
    if (term.kind === "variable") return isAnonymous(term) ? this.fresh(term.at, ANONYMOUS_PREFIX) : term;
    const mapped = mapArguments(term, (arg) => this.withVariables(arg, goals));
    if (!isEnumerated(mapped)) return mapped;
    const variable = this.fresh(term.at);
    if (mapped.kind === "external") goals.push({ kind: "call", call: mapped, args: [variable, ...mapped.args] });
    else goals.push({ kind: "range", args: [variable, mapped.args[0], mapped.args[1]] });
    return variable;
  }

  private withoutArithmetic(term: Term, goals: Goal[]): Term {
    if (term.kind === "value" || term.kind === "variable") return term;
    if (term.kind === "function") return mapArguments(term, (arg) => this.withoutArithmetic(arg, goals));
    const variable = this.fresh(term.at);
    goals.push({ kind: "test", relation: "=", args: [variable, term] });
    return variable;
  }

  /** For `p(X,_)`, the atom `q(X)` with the rule `q(X) :- p(X,_)`. */
  private projection(atom: Compound, goals: Goal[]): Atom {
    const kept: Term[] = [];
    const parameters: Term[] = [];
    const pattern = (term: Term): Term => {
      if (term.kind === "value") return term;
      if (isAnonymous(term)) return this.fresh();
      if (term.kind === "function") return mapArguments(term, pattern);
      kept.push(this.withVariables(term, goals));
      return (parameters[parameters.length] = this.fresh(this.at, "#kept"));
    };
    const args = atom.args.map((arg) => pattern(this.constants.term(arg)));
    const name = JSON.stringify([atom.functor, args], (key, value) =>
      key === "at" ? undefined : key === "name" ? value.startsWith("#kept") : value,
    );
    if (!this.projections.has(name)) {
      const { domain } = this.runtime;
      const predicate = domain.internal(kept.length);
      const body: Goal[] = [];
      this.match({ predicate: domain.predicate(atom.functor, args.length), args }, body);
      this.addClause(this.derivation({ predicate, args: parameters }), body);
      this.projections.set(name, predicate);
    }
    return { predicate: this.projections.get(name)!, args: kept };
  }
}
