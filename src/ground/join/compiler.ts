/** Turns a planned join into nested JavaScript loops. Only numbers and names made here enter the code. */
import { ALWAYS } from "../../program/ground-program.js";
import { ARITHMETIC, type Relation } from "../../syntax/values/arithmetic.js";
import { Fault, LIMITS, withCommas } from "../../syntax/limits.js";
import { variablesIn } from "../../syntax/traverse.js";
import type { Term } from "../../syntax/tree.js";
import { NO_VALUE } from "../../syntax/values/values.js";
import { allBound, isBound } from "./binding.js";
import type { AtomGoal, CallGoal, Goal, RangeGoal, Target, TestGoal } from "./clause.js";
import { NEVER } from "../emitter.js";
import { keysOf } from "./keys.js";
import type { Runtime } from "../runtime.js";
import { END, Table } from "../store/table.js";

export interface JoinSpecification {
  order: readonly Goal[];
  /** Negative goals whose atoms may yet be derived. They come last, since looking one up may make an atom. */
  unsettled: readonly AtomGoal[];
  /** The recursive goals. The one numbered `i` matches only rows below `limits[i]`. */
  limited: ReadonlyMap<Goal, number>;
  /** The goal that matches only rows from `start` on. It comes first. */
  delta: Goal | undefined;
  /** If given, instances are remembered here, and none is taken twice. */
  memory: { instances?: Table } | undefined;
  /** It runs once and finds little, so compiling would cost more than running. */
  isBrief: boolean;
  target: Target;
}

export type Join = (limits: Int32Array, start: number) => void;

type JoinMaker = (runtime: Runtime, objects: unknown[]) => Join;

/** Joins that differ only in their constants can have one function, which V8 compiles and optimises once. */
const sharedCode = new WeakMap<Runtime, Map<string, JoinMaker>>();
const sharesAll = new WeakSet<Runtime>();

/** From here on all joins share their code, as the brief ones always do. */
export function shareCode(runtime: Runtime): void {
  sharesAll.add(runtime);
}

export function compileJoin(specification: JoinSpecification, runtime: Runtime): Join {
  if (!sharedCode.has(runtime)) sharedCode.set(runtime, new Map());
  const code = specification.isBrief || sharesAll.has(runtime) ? sharedCode.get(runtime) : undefined;
  return new JoinWriter(specification, runtime, code).compile();
}

/** More go to an array, since a function's locals must fit on the stack. */
const MOST_LOCALS = 2_000;

const JS_RELATIONS: Record<Relation, string> = { "=": "===", "!=": "!==", "<": "<", "<=": "<=", ">": ">", ">=": ">=" };

class JoinWriter {
  private readonly prologue: string[] = [];
  private readonly lines: string[] = [];
  /** What the code calls `o0`, `o1` and so on. */
  private readonly objects: unknown[] = [];
  private readonly objectNames = new Map<unknown, string>();
  /** The JavaScript name of each bound variable. */
  private readonly variables = new Map<string, string>();
  private names = 0;
  /** How many loops are open. The variable `size<depth>` counts the body's literals so far. */
  private depth = 0;

  constructor(
    private readonly join: JoinSpecification,
    private readonly runtime: Runtime,
    private readonly code: Map<string, JoinMaker> | undefined,
  ) {}

  compile(): Join {
    const { order, unsettled, memory, target } = this.join;
    const { runtime, code } = this;
    runtime.reserve(order.length + unsettled.length);
    for (const goal of order) {
      if (goal.kind === "test") this.test(goal);
      else if (goal.kind === "range") this.range(goal);
      else if (goal.kind === "call") this.call(goal);
      else if (goal.sign !== 0) this.negative(goal, true);
      else if (allBound(goal.args, this.variables)) this.lookUp(goal);
      else this.scan(goal);
    }
    if (memory) this.skipIfSeen((memory.instances ??= new Table(this.variables.size)));
    const args = target.terms.map((term) => this.value(term));
    for (const goal of unsettled) this.negative(goal, false);
    if (runtime.keptFacts) this.noteFacts();
    this.fillKey(args);
    let size = `size${this.depth}`;
    if (runtime.keptFacts)
      size = `runtime.keptFacts.complete(${size}, ${this.object(target.derives && target.provides[0].predicate)}, key)`;
    this.emit(`${this.object(target.sink)}(key, body, ${size});`);
    const source = `"use strict";
      const { values } = runtime;
      const spill = new Array(${Math.max(0, this.names - MOST_LOCALS)}).fill(0);
      ${this.objects.map((_, i) => `const o${i} = objects[${i}];`).join("\n")}
      return (function join(limits, start) {
        const { key, body } = runtime;
        let work = 0, size0 = 0;
        ${this.prologue.join("\n")}
        do { ${this.lines.join("\n")} ${"}".repeat(this.depth)} } while (false);
      });`;
    const make = code?.get(source) ?? (new Function("runtime", "objects", source) as JoinMaker);
    code?.set(source, make);
    return make(runtime, this.objects);
  }

  private noteFacts(): void {
    for (const goal of this.join.order) {
      if (goal.kind !== "atom" || goal.sign !== 0 || goal.silent) continue;
      this.fillKey(goal.args.map((arg) => this.value(arg, true)));
      this.emit(`runtime.keptFacts.note(${this.object(goal.predicate)}, key);`);
    }
  }

  private emit(line: string): void {
    this.lines.push(line);
  }

  private object(object: unknown): string {
    if (!this.objectNames.has(object)) this.objectNames.set(object, `o${this.objects.push(object) - 1}`);
    return this.objectNames.get(object)!;
  }

  /** Numbers stay out of code that is to serve other joins. */
  private datum(number: number): string {
    const isShared = this.code && this.objects.length < MOST_LOCALS;
    return isShared ? `o${this.objects.push(number) - 1}` : `(${number})`;
  }

  private constant(expression: string, lines = this.lines): string {
    const number = this.names++;
    const name = number < MOST_LOCALS ? `x${number}` : `spill[${number - MOST_LOCALS}]`;
    lines.push(`${number < MOST_LOCALS ? "const " : ""}${name} = ${expression};`);
    return name;
  }

  private openLoop(header: string): void {
    if (++this.depth > LIMITS.variablesInRule) {
      const message = `this rule joins more than ${withCommas(LIMITS.variablesInRule)} literals that bind variables`;
      throw new Fault("too-large", message, "split it into several rules");
    }
    this.emit(`for (${header}) { if ((work++ & 511) === 0) runtime.tick();`);
    this.emit(`let size${this.depth} = size${this.depth - 1};`);
  }

  private fillKey(args: readonly string[]): void {
    this.runtime.reserve(args.length);
    this.emit(args.map((arg, i) => `key[${i}] = ${arg};`).join(" "));
  }

  private addToBody(literal: string): void {
    this.emit(`if (${literal} !== ${ALWAYS}) body[size${this.depth}++] = ${literal};`);
  }

  /** The name of a bound term's value. A function term that is only `sought` is not made, and may be NO_VALUE. */
  private value(term: Term, sought = false): string {
    switch (term.kind) {
      case "value":
        return this.datum(term.value);
      case "variable":
        return this.variables.get(term.name)!;
      case "function":
        this.fillKey(term.args.map((arg) => this.value(arg, sought)));
        return this.constant(
          `values.${sought ? "find" : "make"}(${this.datum(term.functor)}, key, 0, ${term.args.length})`,
        );
      case "test":
        return this.constant(`${this.comparison(term.relation, term.args)} ? 2 : 0`);
      case "call":
        return this.defined(`${this.object(term.apply)}(${term.args.map((arg) => this.value(arg))})`, term);
      default:
        return term.kind === "operation" && term.operator === "negate"
          ? this.defined(`values.negate(${this.value(term.args[0])})`, term)
          : this.defined(`values.integer(${this.number(term)})`, term);
    }
  }

  /** Drops the instance if the expression has no value, with a warning if its term is given. */
  private defined(expression: string, term?: Term & { at: number }): string {
    const name = this.constant(expression);
    const warning = term ? `runtime.undefinedAt(${this.datum(term.at)}, ${this.operands([term])});` : "";
    this.emit(`if (${name} === ${NO_VALUE}) { ${warning} continue; }`);
    return name;
  }

  /** The values of the terms' variables, for a warning to name. */
  private operands(terms: readonly Term[]): string {
    return `[${variablesIn(terms).map(({ name }) => this.variables.get(name))}]`;
  }

  /** An expression for a bound term as a number, which is NaN if it is none. */
  private number(term: Term): string {
    if (term.kind === "value") return this.datum(this.runtime.values.numberOf(term.value));
    if (term.kind !== "operation") return numberOf(this.value(term));
    return `${this.object(ARITHMETIC[term.operator])}(${term.args.map((arg) => this.number(arg))})`;
  }

  private comparison(relation: Relation, args: readonly Term[]): string {
    const [a, b] = args.map((arg) => this.value(arg));
    const operator = JS_RELATIONS[relation];
    if (relation === "=" || relation === "!=") return `(${a} ${operator} ${b})`;
    return `(((${a} | ${b}) & 1) === 0 ? ${a} ${operator} ${b} : runtime.compare(${a}, ${b}) ${operator} 0)`;
  }

  /** Binds the term's variables so that it equals `value`. An index has checked the shape and the `keyed` terms. */
  private match(term: Term, value: string, keyed?: ReadonlySet<Term | undefined>): void {
    if (keyed?.has(term)) return;
    if (isBound(term, this.variables)) return this.emit(`if (${value} !== ${this.value(term, true)}) continue;`);
    if (term.kind === "variable") return void this.variables.set(term.name, this.constant(value));
    if (term.kind === "function") {
      const whole = this.constant(value);
      if (!keyed) this.emit(`if (!values.has(${whole}, ${term.functor}, ${term.args.length})) continue;`);
      return term.args.forEach((arg, i) => this.match(arg, `values.argument(${whole}, ${i})`, keyed));
    }
    if (term.kind !== "operation") throw new Error("a term cannot be solved for its variables");
    if (term.operator === "negate") return this.match(term.args[0], this.defined(`values.negate(${value})`));
    const knownFirst = isBound(term.args[0], this.variables);
    const [known, unknown] = knownFirst ? term.args : term.args.toReversed();
    const operands = [numberOf(this.constant(value)), this.number(known)];
    let inverse = term.operator === "multiply" ? ARITHMETIC.divideExactly : ARITHMETIC.subtract;
    if (term.operator === "subtract" && knownFirst) operands.reverse();
    else if (term.operator === "subtract") inverse = ARITHMETIC.add;
    this.match(unknown, this.defined(`values.integer(${this.object(inverse)}(${operands}))`));
  }

  private test({ relation, args }: TestGoal): void {
    if (allBound(args, this.variables)) {
      return this.emit(`if (!${this.comparison(relation, args)}) continue;`);
    }
    const [known, unknown] = isBound(args[0], this.variables) ? args : args.toReversed();
    this.match(unknown, this.value(known));
  }

  private range({ args: [variable, ...bounds] }: RangeGoal): void {
    const [from, to] = bounds.map((bound) => this.constant(this.number(bound)));
    this.emit(
      `if (!(${from} <= ${to} || runtime.reverses(${from}, ${to}, ${this.datum(variable.at)}, ${this.operands(bounds)}))) continue;`,
    );
    const [low, high] = ["min", "max"].map((extreme) => this.constant(`Math.${extreme}(${from}, ${to})`));
    if (this.variables.has(variable.name)) {
      const number = this.constant(this.number(variable));
      return this.emit(`if (!(${number} >= ${low} && ${number} <= ${high})) continue;`);
    }
    const counter = `i${this.depth}`;
    this.emit(`runtime.checkSpan(${low}, ${high}, ${this.datum(variable.at)});`);
    this.openLoop(`let ${counter} = ${low}; ${counter} <= ${high}; ${counter}++`);
    this.match(variable, `values.integer(${counter})`);
  }

  private call({ call, args: [result, ...operands] }: CallGoal): void {
    const results = this.constant(`runtime.call(${this.object(call)}, [${operands.map((arg) => this.value(arg))}])`);
    if (this.variables.has(result.name)) return this.emit(`if (!${results}.includes(${this.value(result)})) continue;`);
    const each = `i${this.depth}`;
    this.openLoop(`const ${each} of ${results}`);
    this.match(result, each);
  }

  private negative({ predicate, args, sign, silent }: AtomGoal, settled: boolean): void {
    this.fillKey(
      args.map((arg) => this.value(arg, silent || (settled && !predicate.deferred && !predicate.keepsAbsent))),
    );
    const table = this.object(predicate);
    if (silent) return this.emit(`if (${table}.literal(key) === ${ALWAYS}) continue;`);
    const literal = this.constant(`runtime.negated(${table}, key, ${sign}, ${settled})`);
    this.emit(`if (${literal} === ${NEVER}) continue;`);
    this.addToBody(literal);
  }

  private lookUp(goal: AtomGoal): void {
    this.fillKey(goal.args.map((arg) => this.value(arg, true)));
    const table = this.object(goal.predicate);
    const row = this.constant(`${table}.find(key, 0)`);
    this.emit(`if (${row} < ${this.firstRow(goal)} || ${row} >= ${this.limit(goal) ?? END}) continue;`);
    if (!goal.silent) this.addToBody(this.constant(`${table}.state(${row})`));
  }

  /** Rows never move or change their arguments, so the arrays as they were at the start serve throughout. */
  private scan(goal: AtomGoal): void {
    const { predicate, args } = goal;
    const table = this.object(predicate);
    const cells = this.constant(`${table}.cells`, this.prologue);
    const end = this.constant(this.limit(goal) ?? `${table}.count`, this.prologue);
    const row = `i${this.depth}`;
    const keys = goal === this.join.delta ? [] : keysOf(args, this.variables);
    if (keys.length === 0) this.openLoop(`let ${row} = ${this.firstRow(goal)}; ${row} < ${end}; ${row}++`);
    else {
      const paths = keys.map(({ path }) => path);
      const index = this.object(predicate.index(paths, this.runtime.values));
      const next = this.constant(`${index}.refresh()`, this.prologue);
      this.fillKey(keys.map(({ term }) => (term ? this.value(term, true) : "0")));
      this.openLoop(`let ${row} = ${index}.first(key); ${row} < ${end}; ${row} = ${next}[${row}]`);
    }
    const offset = this.constant(`${row} * ${args.length + 1}`);
    const keyed = keys.length === 0 ? undefined : new Set(keys.map(({ term }) => term));
    args.forEach((arg, column) => this.match(arg, `${cells}[${offset} + ${column}]`, keyed));
    if (!goal.silent) this.addToBody(this.constant(`${cells}[${offset} + ${args.length}]`));
  }

  private firstRow(goal: Goal): string {
    return goal === this.join.delta ? "start" : "0";
  }

  private limit(goal: Goal): string | undefined {
    const number = this.join.limited.get(goal);
    return number === undefined ? undefined : `limits[${number}]`;
  }

  private skipIfSeen(instances: Table): void {
    const table = this.object(instances);
    this.fillKey([...this.variables.keys()].sort().map((name) => this.variables.get(name)!));
    this.emit(`if (${table}.count !== ${table}.insert(key, 0)) continue;`);
  }
}

function numberOf(value: string): string {
  return `((${value} & 1) === 0 ? ${value} >> 1 : values.numberOf(${value}))`;
}
