import { ALWAYS, type Literal } from "../../program/ground-program.js";
import { holds, type Relation } from "../../syntax/values/arithmetic.js";
import type { Sign } from "../../syntax/tree.js";
import type { Value } from "../../syntax/values/values.js";
import type { Linker, Sink, Stage, Statement } from "../join/clause.js";
import { Alternatives, type Elements } from "./elements.js";
import { NEVER, flip } from "../emitter.js";
import type { Predicate } from "../store/predicate.js";
import type { Runtime } from "../runtime.js";
import { ABSENT, Chains, END, Table } from "../store/table.js";

/** Reads: the aggregate's value, the relation, this value. */
export interface Guard {
  relation: Relation;
  value: Value;
}

export type Outlook = "never" | "maybe" | "always";

/** An instance whose elements are all known. */
export interface Formula {
  /** Announces what will be asked, so that the answers may share their rules. Pre: no element depends positively on it. */
  expect?(questions: readonly (readonly Guard[])[]): void;
  /** Literals that together hold just when the guards do. */
  conjuncts(guards: readonly Guard[]): Literal[];
  /** Forbids that `body` holds while the guards do, or while they do not. For where that beats the general way. */
  forbid?(body: readonly Literal[], guards: readonly Guard[], negated: boolean): void;
}

/** How a formula may treat its literals. */
export interface Setting {
  /** Whether it can support atoms that its own elements depend on. */
  recursive: boolean;
  /** Whether no element depends on it, not even through negation. */
  harmless: boolean;
  complement(literal: Literal): Literal;
}

/** What a kind of aggregate means. */
export interface Meaning {
  formula(instance: number, setting: Setting): Formula;
  /** What can be said of an instance that may yet get elements. "never" is asked again when it does. */
  outlook(instance: number, guards: readonly Guard[]): Outlook;
  /** The values that the instance can take with its elements so far. Those beyond the limits may be left out. */
  values?(instance: number, limits: readonly Guard[]): Value[];
}

export interface Usage {
  sign: Sign;
  /** Of the bounds. Those of an assignment are the rule's inequalities on its value, which only save work. */
  relations: Relation[];
  /** A "test" has given bounds, an "assignment" finds its value, and a "constraint" ends a rule without a head. */
  role: "test" | "assignment" | "constraint";
}

/** Turns collected elements into the rows of `results`, which the rule's body then joins like any predicate. */
export class AggregateStatement implements Statement {
  readonly late = true;
  /** An instance's columns, then the bounds or the assigned value. A row's state may be a negative literal. */
  readonly results: Predicate;
  /** Between the aggregate and each of those last columns. */
  private readonly relations: readonly Relation[];
  /** Unless this is an assignment: an instance's columns and bounds. A row's state is 1 once it is answered. */
  private readonly requests: Table;
  private readonly requestsOf = new Chains();
  /** For an assignment: by instance and relation, the loosest bound that was asked for. */
  private readonly limits: Value[] = [];
  /** For a constraint: the rest of its body, by request. */
  private readonly bodies = new Alternatives();
  /** By instance, the results whose atoms await their rules. */
  private readonly undefinedResults = new Map<number, number[]>();
  private setting: Setting | undefined;

  constructor(
    readonly at: number,
    private readonly elements: Elements,
    private readonly meaning: Meaning,
    private readonly usage: Usage,
    private readonly runtime: Runtime,
  ) {
    this.relations = usage.role === "assignment" ? ["="] : usage.relations;
    this.results = runtime.domain.internal(elements.instances.arity + this.relations.length);
    this.requests = new Table(this.results.arity);
  }

  /** Takes an instance's columns and the bounds. */
  readonly request: Sink = (args, body, size) => {
    const { elements, requests, usage } = this;
    const knownInstances = elements.instances.count;
    const instance = elements.openInstance(args);
    if (usage.role === "assignment") return this.loosen(instance, args, instance === knownInstances);
    const known = requests.count;
    const request = requests.insert(args, 0);
    if (usage.role === "constraint") this.bodies.add(request, body, size);
    if (request < known) return;
    this.requestsOf.append(instance);
    elements.touch(instance);
  };

  link(linker: Linker): void {
    this.elements.link(linker);
    linker.provide({ predicate: this.results, args: [] });
  }

  run(stage: Stage): void {
    const { elements, usage } = this;
    const setting = (this.setting ??= this.start(stage));
    for (const instance of elements.takeDirty()) {
      this.runtime.tick();
      const formula = elements.open ? undefined : this.meaning.formula(instance, setting);
      if (usage.role === "assignment") this.assign(instance, formula);
      else this.answer(instance, formula);
    }
  }

  finish(): void {
    const { results, runtime } = this;
    for (const [instance, rows] of this.undefinedResults) {
      const formula = this.meaning.formula(instance, this.setting!);
      for (const row of rows) {
        runtime.tick();
        const guards = this.guards(results, row);
        const body = this.usage.sign === 0 ? formula.conjuncts(guards) : [this.literal(formula, guards)];
        runtime.emitter.rule([results.state(row)], body);
      }
    }
  }

  private start(stage: Stage): Setting {
    const { elements, usage } = this;
    elements.analyse(stage);
    stage.subscribe(elements.inbox);
    const harmless = elements.stratified || usage.role === "constraint";
    return {
      recursive: elements.open && usage.sign === 0,
      harmless,
      complement: harmless ? flip : (literal) => this.runtime.emitter.not(literal),
    };
  }

  private loosen(instance: number, args: Int32Array, isNew: boolean): void {
    const { elements, limits } = this;
    const { relations } = this.usage;
    if (isNew) elements.touch(instance);
    for (let i = 0, at = instance * relations.length; i < relations.length; i++, at++) {
      const bound = args[elements.instances.arity + i];
      if (!isNew && holds(relations[i][0] === "<" ? "<=" : ">=", this.runtime.compare(bound, limits[at]))) continue;
      limits[at] = bound;
      elements.touch(instance);
    }
  }

  private answer(instance: number, formula: Formula | undefined): void {
    const { requests, requestsOf, usage } = this;
    const first = requestsOf.first(instance);
    if (first !== END && requestsOf.next.data[first] !== END && formula?.expect) {
      const unanswered = requestsOf.itemsOf(instance).filter((request) => requests.state(request) !== 1);
      formula.expect(unanswered.map((request) => this.guards(requests, request)));
    }
    for (let request = first; request !== END; request = requestsOf.next.data[request]) {
      if (requests.state(request) === 1) continue;
      const guards = this.guards(requests, request);
      const outlook = formula || usage.sign !== 0 ? "maybe" : this.meaning.outlook(instance, guards);
      if (outlook === "never") continue;
      this.runtime.tick();
      requests.setState(request, 1);
      if (usage.role === "constraint") this.forbid(formula!, guards, this.bodies.of(request));
      else {
        const literal = formula ? this.literal(formula, guards) : outlook === "always" ? ALWAYS : undefined;
        this.addResult(instance, requests.cells, requests.start(request), literal);
      }
    }
  }

  private assign(instance: number, formula: Formula | undefined): void {
    const { instances } = this.elements;
    const key = instances.cells.slice(instances.start(instance), instances.start(instance + 1));
    const { relations } = this.usage;
    const limits = relations.map((relation, i) => ({ relation, value: this.limits[instance * relations.length + i] }));
    const values = this.meaning.values!(instance, limits).filter((value) => {
      key[instances.arity] = value;
      const isAllowed = limits.every((limit) => holds(limit.relation, this.runtime.compare(value, limit.value)));
      return isAllowed && this.results.find(key, 0) === ABSENT;
    });
    const equal = (value: Value): Guard[] => [{ relation: "=", value }];
    if (values.length > 1) formula?.expect?.(values.map(equal));
    for (const value of values) {
      key[instances.arity] = value;
      this.runtime.tick();
      this.addResult(instance, key, 0, formula && this.literal(formula, equal(value)));
    }
  }

  /** Without a literal, the result gets an atom that `finish` defines. */
  private addResult(instance: number, key: Int32Array, from: number, literal: Literal | undefined): void {
    const { results, undefinedResults } = this;
    if (literal === NEVER) return;
    const row = results.insert(key, from);
    results.setState(row, literal ?? this.runtime.emitter.program.newAtom());
    results.changed();
    if (literal !== undefined) return;
    if (!undefinedResults.has(instance)) undefinedResults.set(instance, []);
    undefinedResults.get(instance)!.push(row);
  }

  private forbid(formula: Formula, guards: Guard[], bodies: readonly Literal[][]): void {
    const { emitter } = this.runtime;
    const negated = this.usage.sign === 1;
    if (bodies.length === 1 && formula.forbid) return formula.forbid(bodies[0], guards, negated);
    const rest = bodies.length === 1 && !negated ? formula.conjuncts(guards) : [this.literal(formula, guards)];
    for (const body of bodies) emitter.rule([], [...body, ...rest]);
  }

  private literal(formula: Formula, guards: readonly Guard[]): Literal {
    let literal = this.runtime.emitter.and(formula.conjuncts(guards));
    for (let i = 0; i < this.usage.sign; i++) literal = this.setting!.complement(literal);
    return literal;
  }

  private guards(table: Table, row: number): Guard[] {
    const first = table.start(row) + this.elements.instances.arity;
    return this.relations.map((relation, i) => ({ relation, value: table.cells[first + i] }));
  }
}
