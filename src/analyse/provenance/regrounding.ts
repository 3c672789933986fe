/** Grounds a rewritten copy of a program that has been ground once. Both share their terms. */
import type { Control } from "../../base/control.js";

import { ALWAYS } from "../../program/ground-program.js";
import { evaluate } from "../../syntax/values/evaluate.js";
import { Reporter } from "../../syntax/reporter.js";
import { isEnumerated, mapArguments, mapOuterTerms } from "../../syntax/traverse.js";
import { comparison, ParsedProgram, Part, valueTerm } from "../../syntax/tree.js";
import type { BodyPart, Compound, Rule, Term } from "../../syntax/tree.js";
import { NO_VALUE, type Value, type Values } from "../../syntax/values/values.js";
import { Constants } from "../../ground/rewrite/constants.js";
import { Grounder } from "../../ground/grounder.js";
import { mapTerms } from "../../ground/parameters.js";
import type { Growth } from "../../ground/store/domain.js";
import { ABSENT } from "../../ground/store/table.js";
import type { Predicate } from "../../ground/store/predicate.js";
import { Profile } from "../../ground/profile.js";
import type { Runtime } from "../../ground/runtime.js";
import { normalRule, plainRuleTree } from "../../ground/trees.js";
import { unpoolRule } from "../../ground/rewrite/unpool.js";

export class TooLarge extends Error {}

export function rowValue({ values }: Runtime, predicate: Predicate, row: number): Value {
  return values.make(predicate.functor, predicate.cells, predicate.start(row), predicate.arity);
}

/** For each atom of the ground program, the term that names it; NO_VALUE for an auxiliary one. */
export function atomValues(runtime: Runtime): Int32Array {
  const names = new Int32Array(runtime.emitter.program.atomCount + 1).fill(NO_VALUE);
  for (const predicate of runtime.domain.predicates) {
    for (let row = 0; row < predicate.count; row++) {
      if (predicate.state(row) !== ALWAYS) names[predicate.state(row)] = rowValue(runtime, predicate, row);
    }
  }
  for (const [atom, value] of runtime.domain.retired) names[atom] = value;
  return names;
}

/** Works out atoms, with the program's constants. */
export class AtomEvaluator {
  readonly constants: Constants;

  constructor(private readonly runtime: Runtime) {
    this.constants = new Constants(runtime);
  }

  /** The atom with its constants replaced. A predicate's name is no constant. */
  pattern(atom: Compound): Compound {
    return mapArguments(atom, (arg) => this.constants.term(arg));
  }

  /** NO_VALUE if it has a variable without a binding, or is undefined. */
  value(atom: Compound, bindings?: ReadonlyMap<string, Value>): Value {
    return evaluate(this.pattern(atom), this.runtime, bindings);
  }
}

/** Gives each interval and call outside the aggregates a variable, so that each instance of the rule has its own bindings. */
function withoutIntervals(rule: Rule): Rule {
  const ranges: BodyPart[] = [];
  const lift = (term: Term): Term => {
    const lifted = mapArguments(term, lift);
    if (!isEnumerated(lifted)) return lifted;
    const variable: Term = { kind: "variable", name: `#range${ranges.length}`, at: lifted.at };
    ranges.push(comparison(variable, "=", lifted));
    return variable;
  };
  const { head, body, at } = mapOuterTerms(rule, lift);
  return { head, body: [...body, ...ranges], at };
}

/** A rule as one step has ground it. */
export interface StepRule extends Rule {
  /** The default is 0. */
  step?: number;
  /** The values that have replaced the parameters of its part. */
  parameters?: [name: string, value: Value][];
}

/**
 * All statements that were ground, as trees, in the order of the source, without outer pools and intervals.
 * Pre: the program has neither constraint atoms nor integer variables.
 */
export function sourceRules(runtime: Runtime): StepRule[] {
  const rules = runtime.domain.steps.flatMap(({ instances }, step) =>
    instances.flatMap(({ part, parameters: given }) => {
      const constants = new Constants(runtime, new Map(part.parameters.map((name, i) => [name, given[i]])));
      const parameters = part.parameters.map((name, i): [string, Value] => [runtime.values.nameOf(name), given[i]]);
      return treesOf(part, runtime).map((rule): StepRule => {
        if (given.length === 0) return { ...rule, step };
        return { ...mapTerms(rule, (term) => constants.term(term)), step, parameters };
      });
    }),
  );
  return rules.sort((a, b) => a.at - b.at);
}

function treesOf(part: Part, runtime: Runtime): Rule[] {
  const rules: Rule[] = [];
  const [facts, plain] = [part.facts.view(), part.plainRules.view()];
  for (let i = 0, fact = 0; i < facts.length; i += 2 + facts[i + 1]) {
    const at = part.factPositions.data[fact++];
    const args = Array.from(facts.subarray(i + 2, i + 2 + facts[i + 1]), valueTerm);
    rules.push(normalRule({ kind: "function", functor: facts[i], args, at }, [], at));
  }
  for (let i = 0; i < plain.length; i += 3 + 3 * plain[i + 2]) rules.push(plainRuleTree(plain.subarray(i), runtime));
  for (const rule of part.rules) for (const each of unpoolRule(rule)) rules.push(withoutIntervals(each));
  return rules;
}

/** The step in which the atom became possible; 0 if it never did. */
export function stepOf(atom: Value, runtime: Runtime): number {
  const { domain, values } = runtime;
  const predicate = domain.existing(values.functorOf(atom), values.arityOf(atom));
  if (!predicate || domain.steps.length === 1) return 0;
  const row = predicate.find(runtime.load(atom), 0);
  const brings = (growth: Growth): boolean => growth.predicate === predicate && row < growth.to;
  return row === ABSENT ? 0 : domain.steps.findIndex(({ grown }) => grown.some(brings));
}

export interface Regrounding {
  rules: StepRule[];
  /** Shows every atom, whatever the program hides. */
  showsAll?: boolean;
  /** Lets plain ground rules skip rewriting, which puts them first. */
  mayReorder?: boolean;
  /** Adds atoms before the rules of a step are ground. */
  prepare(runtime: Runtime, step: number): void;
  /** Beyond this many literals and atoms, or ticks, it throws `TooLarge`. */
  budget?: number;
}

/** Says nothing of what the first grounding has warned of. */
export function reground(original: Runtime, plan: Regrounding, control: Control): Runtime {
  const { dialect, flags, values, constants, visibility, showByDefault, onlyShown, costLevels } = original.parsed;
  const copy = new ParsedProgram(dialect, { ...flags, ...(plan.showsAll && { allSymbols: true }) }, values);
  Object.assign(copy, { constants, visibility, showByDefault, costLevels }, plan.showsAll || { onlyShown });
  const parts = original.domain.steps.map((_, step) => new Part(`step ${step}`, []));
  for (const rule of plan.rules) {
    const [part, cells] = [parts[rule.step ?? 0], plan.mayReorder && plainCells(rule, values)];
    if (cells) for (const cell of cells) part.plainRules.push(cell);
    else part.rules.push(rule);
  }
  for (const part of parts) copy.parts.push(part);
  const checkpoint: Control["checkpoint"] = (describe) => {
    control.checkpoint(describe);
    if (effort(grounder.runtime) > (plan.budget ?? Infinity)) throw new TooLarge();
  };
  const surroundings = { control: { ...control, checkpoint }, profile: new Profile(), warn: () => undefined };
  const grounder: Grounder = new Grounder(copy, new Reporter(original.reporter.sources, ["none"]), surroundings);
  for (const [step, { name }] of parts.entries()) grounder.ground([[name]], () => plan.prepare(grounder.runtime, step));
  return grounder.runtime;
}

/** As a part's `plainRules` has it, if it is a normal rule or a constraint whose atoms are values. */
function plainCells({ head, body, at }: Rule, values: Values): number[] | undefined {
  const atomOf = (part: BodyPart): Value | undefined => {
    if (part.kind !== "atom" || part.sign === 2 || part.atom.kind !== "function") return undefined;
    const args = part.atom.args.flatMap((arg) => (arg.kind === "value" ? arg.value : []));
    return args.length === part.atom.args.length ? values.compound(part.atom.functor, args) : undefined;
  };
  if (head.kind !== "disjunction" || head.disjuncts.length > 1 || body.length === 0) return undefined;
  const [first] = head.disjuncts;
  const cells = [
    at,
    !first ? NO_VALUE : first.kind === "atom" && first.sign === 0 ? atomOf(first) : undefined,
    body.length,
    ...body.flatMap((part) => [at, part.kind === "atom" ? part.sign : 0, atomOf(part)]),
  ];
  return cells.every((cell) => cell !== undefined) ? cells : undefined;
}

export function effort({ emitter, domain, ticks }: Runtime): number {
  return emitter.program.literals.length + domain.atomCount + ticks;
}
