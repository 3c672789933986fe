import type { Control } from "../base/control.js";
import type { Diagnostic } from "../base/errors.js";
import type { GroundProgram } from "../program/ground-program.js";
import { Fault } from "../syntax/limits.js";
import { Reporter } from "../syntax/reporter.js";
import { SourceMap } from "../syntax/source.js";
import type { ParsedProgram, Part, Rule } from "../syntax/tree.js";
import { NO_VALUE, type Value } from "../syntax/values/values.js";
import type { Statement } from "./join/clause.js";
import { Constants } from "./rewrite/constants.js";
import { Directives } from "./directives.js";
import { Flattener } from "./rewrite/flatten.js";
import { shareCode } from "./join/compiler.js";
import { GroundStatement } from "./join/ground-statement.js";
import { ConstraintStatement } from "./lazy/constraint-statement.js";
import type { LazyConstraint } from "./lazy/lazy-constraint.js";
import { withNarrowProjections } from "./parameters.js";
import { atomNames, Outputs } from "./outputs.js";
import type { Growth, Step } from "./store/domain.js";
import type { Predicate } from "./store/predicate.js";
import type { Profile } from "./profile.js";
import { rewriteRule } from "./rewrite/rewrite.js";
import { Runtime } from "./runtime.js";
import { UnsafeRule } from "./rewrite/safety.js";
import { ShortFacts } from "./rewrite/short-facts.js";
import { runStatements } from "./scheduler.js";
import { ABSENT } from "./store/table.js";

export interface Surroundings {
  control: Control;
  profile: Profile;
  warn(warning: Diagnostic): void;
}

/** The `#program` parts of one name, with values for their parameters. */
export type PartRequest = [name: string, ...parameters: Value[]];

/** Grounds a program's parts, in one step or several, into one ground program. */
export class Grounder {
  readonly runtime: Runtime;
  /** False from the start of a step until it has succeeded. What a failed one leaves behind cannot be used. */
  isWhole = true;
  /** As for clingo's scripts, each request for `base` grounds all of it again. */
  repeatsBase = false;
  /** The constraints that the ground program lacks. */
  readonly lazy: LazyConstraint[] = [];
  readonly directives: Directives;
  private readonly outputs: Outputs;
  /** The parts by name and number of parameters, and how many of the program's are filed. */
  private readonly parts = new Map<string, Part[]>();
  private filedParts = 0;
  /** The rules of the parts with parameters, as each step rewrites them. */
  private readonly prepared = new Map<Part, Rule[]>();

  constructor(
    private readonly parsed: ParsedProgram,
    private readonly reporter: Reporter,
    private readonly surroundings: Surroundings,
  ) {
    this.runtime = new Runtime(parsed, reporter, surroundings.control);
    this.directives = new Directives(this.runtime);
    this.outputs = new Outputs(this.runtime, this.directives.shown);
    const { program } = this;
    program.requestedAnswers = parsed.requestedAnswers;
    program.placeOf = (at) => (at < 0 ? undefined : reporter.place(at));
    const { preference, degrees = false } = parsed.flags;
    if (preference) program.semantics = { kind: "preferred", order: preference, showsDegrees: degrees, rules: [] };
    const totals = { rules: () => program.ruleCount, atoms: () => this.runtime.domain.atomCount };
    surroundings.profile.watch(totals, (at) => reporter.sources.place(at));
  }

  get program(): GroundProgram {
    return this.runtime.emitter.program;
  }

  atomNames(): (string | undefined)[] {
    return atomNames(this.runtime);
  }

  /** Runs work that may find faults in the program, and reports them with their places. */
  reporting<T>(work: () => T): T {
    let result: T | undefined;
    try {
      result = work();
    } catch (error) {
      report(error, this.runtime);
    } finally {
      this.reporter.flush(this.surroundings.warn);
    }
    return result!;
  }

  /** The parts that a request stands for. Those of `base` are ground only once, and are then left out. */
  partsFor([name, ...parameters]: PartRequest): Part[] | undefined {
    const { parts } = this;
    for (const part of this.parsed.parts.slice(this.filedParts)) {
      const key = `${part.name}/${part.parameters.length}`;
      if (!parts.has(key)) parts.set(key, []);
      parts.get(key)!.push(part);
    }
    this.filedParts = this.parsed.parts.length;
    return parts.get(`${name}/${parameters.length}`);
  }

  /** Call when the statements that say which predicates are shown have changed. */
  renewOutputs(): void {
    this.outputs.renew();
  }

  /** Makes a step. `before` may add atoms that the parts' rules use. */
  ground(requests: readonly PartRequest[], before?: () => void): void {
    const { runtime, directives } = this;
    this.isWhole = false;
    this.reporting(() => {
      before?.();
      if (this.parsed.query) this.program.requestedConsequences = "cautious";
      if (this.parsed.hasProjection) this.program.projection ??= [];
      const instances = requests.flatMap((request) => this.instancesOf(request));
      const statements = instances.flatMap(({ part, parameters }) => this.statementsOf(part, parameters));
      this.reporter.flush(this.surroundings.warn);
      runStatements(statements, runtime, (at) => this.enter(at));
      for (const each of statements) if (each instanceof ConstraintStatement && each.lazy) this.leaveOut(each.lazy);
      this.enter(-1);
      runtime.emitter.flush();
      directives.defineIntegerConstraints();
      const grown = runtime.domain.endStep();
      this.excludeOpposites(grown);
      this.outputs.extend(grown);
      directives.writeObjectives();
      runtime.theoryAtoms.endStep();
      runtime.domain.steps.push({ instances, grown });
    });
    this.isWhole = true;
  }

  private leaveOut(constraint: LazyConstraint): void {
    this.lazy.push(constraint);
    this.program.leftOut.push({ kind: "constraint", place: constraint.place });
  }

  private instancesOf(request: PartRequest): Step["instances"] {
    const [name, ...parameters] = request;
    const parts = this.partsFor(request) ?? [];
    const isOnce = name === "base" && parameters.length === 0 && !this.repeatsBase;
    return (isOnce ? parts.splice(0) : parts).map((part) => ({ part, parameters }));
  }

  private rulesOf(part: Part): Rule[] {
    if (part.parameters.length === 0) return part.rules;
    shareCode(this.runtime);
    if (!this.prepared.has(part)) this.prepared.set(part, part.rules.map(withNarrowProjections));
    return this.prepared.get(part)!;
  }

  private enter(at: number): void {
    if (at === this.runtime.at) return;
    this.runtime.emitter.flush();
    this.runtime.at = at;
    this.surroundings.profile.enter(at);
  }

  private statementsOf(part: Part, parameters: readonly Value[]): Statement[] {
    const { runtime } = this;
    const constants = new Constants(runtime, new Map(part.parameters.map((name, i) => [name, parameters[i]])));
    const flattener = new Flattener(runtime, constants);
    this.addFacts(part, constants);
    const plain = part.plainRules.view().slice();
    for (let at = 0; at < plain.length; at += 3 + 3 * plain[at + 2]) {
      const [from, to] = [at + 3, at + 3 + 3 * plain[at + 2]];
      for (let i = from; i < to; i += 3) plain[i + 2] = constants.atom(plain[i + 2]);
      const head = plain[at + 1] === NO_VALUE ? NO_VALUE : constants.atom(plain[at + 1]);
      flattener.statements.push(new GroundStatement(plain[at], head, plain, from, to, runtime));
      runtime.tick();
    }
    rewriteAll(this.rulesOf(part), flattener, this.directives, (at) => this.enter(at));
    this.enter(-1);
    return flattener.statements;
  }

  private addFacts({ facts }: Part, constants: Constants): void {
    const { runtime } = this;
    const { data } = facts;
    for (let at = 0, count = 0; at < facts.length; at += 2 + data[at + 1]) {
      const arity = data[at + 1];
      runtime.reserve(arity);
      for (let i = 0; i < arity; i++) runtime.key[i] = constants.value(data[at + 2 + i]);
      runtime.domain.addFact(runtime.domain.predicate(data[at], arity), runtime.key, 0);
      if ((++count & 511) === 0) runtime.tick();
    }
  }

  /** Adds `:- p, -p` for each new pair. */
  private excludeOpposites(grown: readonly Growth[]): void {
    const { domain, emitter } = this.runtime;
    let firstNew: Map<Predicate, number> | undefined;
    for (const { predicate, from, to } of grown) {
      const opposite = domain.existing(predicate.functor ^ 1, predicate.arity);
      if (!opposite) continue;
      firstNew ??= new Map(grown.map((growth) => [growth.predicate, growth.from]));
      // A pair of two new rows is left to the negative one.
      const limit = predicate.functor & 1 ? opposite.count : (firstNew.get(opposite) ?? opposite.count);
      for (let row = from; row < to && limit > 0; row++) {
        const twin = opposite.find(predicate.cells, predicate.start(row));
        if (twin !== ABSENT && twin < limit) emitter.rule([], [predicate.state(row), opposite.state(twin)]);
      }
    }
  }
}

/** Goes on after a faulty rule, so that one run reports several. */
function rewriteAll(
  rules: readonly Rule[],
  flattener: Flattener,
  directives: Directives,
  enter: (at: number) => void,
): void {
  const shortFacts = new ShortFacts(flattener.runtime, flattener.constants);
  for (const rule of rules) {
    if (flattener.runtime.reporter.full) return;
    try {
      enter(rule.at);
      if (!shortFacts.add(rule)) rewriteRule(rule, flattener, directives);
    } catch (error) {
      report(error, flattener.runtime);
    }
  }
}

function report(error: unknown, { reporter, at }: Runtime): void {
  const here = at < 0 ? undefined : at;
  if (error instanceof RangeError && /call stack/.test(error.message)) {
    return reporter.error(
      "too-large",
      here,
      "this is nested too deeply to ground",
      "split it into simpler rules or definitions",
    );
  }
  if (!(error instanceof Fault || error instanceof UnsafeRule)) throw error;
  for (const fault of error instanceof Fault ? [error] : error.faults) reporter.fault(fault, here);
}

/** Whether the rules can be ground: above all, whether every variable gets a value. */
export function isSafe(parsed: ParsedProgram, control: Control): boolean {
  const runtime = new Runtime(parsed, new Reporter(new SourceMap(), []), control);
  const flattener = new Flattener(runtime, new Constants(runtime));
  for (const part of parsed.parts) rewriteAll(part.rules, flattener, new Directives(runtime), () => undefined);
  return runtime.reporter.errorCount === 0;
}
