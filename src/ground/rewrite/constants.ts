import { evaluate } from "../../syntax/values/evaluate.js";
import { Fault } from "../../syntax/limits.js";
import { mapArguments } from "../../syntax/traverse.js";
import { valueTerm, type ParsedProgram, type Term } from "../../syntax/tree.js";
import { NO_VALUE, type Functor, type Value } from "../../syntax/values/values.js";
import type { Runtime } from "../runtime.js";

/** Replaces constants and the parameters of a program part, and works out the terms that are then ground. */
export class Constants {
  private readonly replaced = new Map<Value, Value>();
  private readonly resolving = new Set<Functor>();
  private readonly definitions: ParsedProgram["constants"];

  constructor(
    private readonly runtime: Runtime,
    private readonly parameters: ReadonlyMap<Functor, Value> = new Map(),
  ) {
    this.definitions = runtime.parsed.constants;
  }

  /** The value of a constant or a parameter; undefined if the name is neither. */
  named(functor: Functor): Value | undefined {
    const definition = this.definitions.get(functor);
    if (!definition || this.parameters.has(functor)) return this.parameters.get(functor);
    const { values } = this.runtime;
    const known = this.replaced.get(values.constant(functor));
    if (known !== undefined) return known;
    const fault = (problem: string, hint: string): Fault =>
      new Fault("invalid-constant", `the constant ${values.nameOf(functor)} ${problem}`, hint, definition.at);
    if (this.parameters.size > 0) return new Constants(this.runtime).named(functor);
    if (this.resolving.has(functor)) throw fault("is defined by itself", "break the cycle of definitions");
    this.resolving.add(functor);
    const term = this.called(this.term(definition.term));
    this.resolving.delete(functor);
    if (term.kind !== "value") throw fault("has no value", "look for a division by zero, or an undefined constant");
    this.replaced.set(values.constant(functor), term.value);
    return term.value;
  }

  /** An undefined operation stays as it is, so that it is reported where it drops an instance. */
  term(term: Term): Term {
    if (term.kind === "variable") return term;
    if (term.kind === "value") return valueTerm(this.value(term.value));
    const named = term.kind === "function" && term.args.length === 0 ? this.named(term.functor) : undefined;
    if (named !== undefined) return valueTerm(named);
    const mapped = mapArguments(term, (arg) => this.term(arg));
    if (mapped.kind === "external" && this.parameters.size > 0)
      return { ...mapped, parameters: [...this.parameters.values()].join() };
    const value = mapped.args.every((arg) => arg.kind === "value") ? evaluate(mapped, this.runtime) : NO_VALUE;
    return value === NO_VALUE ? mapped : valueTerm(value);
  }

  /** Works out the calls in a definition, which holds in every step. */
  private called(term: Term): Term {
    if (term.kind === "value" || term.kind === "variable") return term;
    const mapped = mapArguments(term, (arg) => this.called(arg));
    const args = mapped.args.map((arg) => evaluate(arg, this.runtime));
    if (args.includes(NO_VALUE)) return mapped;
    const results = mapped.kind === "external" ? mapped.results(args, "") : [evaluate(mapped, this.runtime)];
    if (results?.length === 1) return results[0] === NO_VALUE ? mapped : valueTerm(results[0]);
    const problem = results ? `this call gives ${results.length}` : "this function is not defined";
    throw new Fault(
      "invalid-constant",
      `a constant must have one value, but ${problem}`,
      "define a function that gives one",
      mapped.at,
    );
  }

  /** A predicate's name is no constant. */
  atom(atom: Value): Value {
    const { values } = this.runtime;
    if (this.definitions.size + this.parameters.size === 0) return atom;
    const args = values.argumentsOf(atom).map((arg) => this.value(arg));
    return values.compound(values.functorOf(atom), args);
  }

  /** Without recursion, since ground terms may be very deep. */
  value(value: Value): Value {
    if ((value & 1) === 0 || this.definitions.size + this.parameters.size === 0) return value;
    const { replaced } = this;
    const { values } = this.runtime;
    for (const todo = [value]; !replaced.has(value);) {
      const next = todo[todo.length - 1];
      const args = values.argumentsOf(next);
      const missing = args.filter((arg) => (arg & 1) === 1 && !replaced.has(arg));
      for (const arg of missing) todo.push(arg);
      if (missing.length > 0) continue;
      const functor = values.functorOf(todo.pop()!);
      const named = args.length === 0 ? this.named(functor) : undefined;
      const newArgs = args.map((arg) => replaced.get(arg) ?? arg);
      replaced.set(next, named ?? values.compound(functor, newArgs));
    }
    return replaced.get(value)!;
  }
}
