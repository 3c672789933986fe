import type { Hint } from "../base/advice.js";
import type { Citation } from "../base/citation.js";
import type { Code } from "../base/codes.js";
import type { Control } from "../base/control.js";
import { inputError, type InputError, type Place } from "../base/errors.js";
import type { Uses } from "../base/features/features.js";
import type { Adjacency } from "../base/graph.js";
import type { Runtime } from "../ground/runtime.js";
import { findLoops, rulesByHead } from "../program/dependencies.js";
import { ALWAYS, type GroundProgram, type Literal } from "../program/ground-program.js";
import { isDisjunction } from "../program/shift.js";
import { NO_VALUE } from "../syntax/values/values.js";
import type { Origins } from "./origins.js";
import { Citer, NOWHERE, placeless } from "./provenance/citer.js";
import { nameTests, type Provenance } from "./provenance/provenance.js";
import { twinned } from "./provenance/twins.js";
import type { Subject } from "./subject.js";

/** How much of an auxiliary atom's definition stands for it. */
const [DEEPEST, MOST_PARTS] = [3, 6];

/** The ordinary grounding. `origins` has watched the loading. */
export function citedProgram(subject: Subject, origins: Origins, control: Control): CitedProgram {
  const { runtime, listing, plain, partial } = subject;
  return control.interruptibly(() => {
    const positions = listing ? new Int32Array(plain.ruleCount).map((_, rule) => rule) : origins.positions();
    const terms = subject.terms();

    nameTests(plain, terms, runtime);
    if (!partial) return new CitedProgram(subject, plain, terms, positions);
    const { program, termOf } = twinned(plain, terms, partial, runtime);
    return new CitedProgram(
      subject,
      program,
      termOf,
      new Int32Array(program.ruleCount).map((_, rule) => positions[rule >> 1] ?? NOWHERE),
    );
  });
}

/** A ground program that knows the names of its atoms and the source of its rules. */
export class CitedProgram {
  readonly runtime: Runtime;
  /** How many atoms grounding has made facts, which the program lacks. */
  readonly facts: number = 0;
  private readonly byHead: Adjacency;
  private readonly citer: Citer;

  constructor(
    readonly subject: Subject,
    readonly program: GroundProgram,
    /** For each atom; NO_VALUE for an auxiliary one. */
    readonly termOf: Int32Array,
    /** For each rule, the position of its source, or NOWHERE. In a listing, a rule's number is its position. */
    readonly origins: Int32Array,
    private readonly provenance?: Provenance,
  ) {
    this.runtime = provenance?.runtime ?? subject.runtime;
    this.byHead = rulesByHead(program);
    this.citer = new Citer(this.runtime);
    for (const predicate of this.runtime.domain.predicates) {
      for (let row = 0; row < predicate.count; row++) {
        if (predicate.state(row) === ALWAYS) this.facts += +!(provenance || predicate.internal);
        else if (predicate.internal) termOf[predicate.state(row)] = NO_VALUE;
      }
    }
    if (subject.partial) this.facts *= 2;
  }

  /** The same program with its facts, and with the rules and literals that grounding has simplified away. */
  asWritten(): CitedProgram {
    if (this.provenance) return this;
    const provenance = this.subject.provenance();
    const { program, instanceOf } = provenance;
    const origins = new Int32Array(program.ruleCount).map((_, rule) => instanceOf[rule]?.at ?? NOWHERE);
    const written = new CitedProgram(this.subject, program, provenance.termOf.slice(), origins, provenance);
    const rules = new Set([...origins.keys()].filter((rule) => origins[rule] !== NOWHERE));
    for (const rule of rules) {
      for (const atom of [...program.headOf(rule), ...program.bodyOf(rule)].map(Math.abs)) {
        for (const definition of written.isNamed(atom) ? [] : written.rulesFor(atom)) {
          if (!rules.has(definition)) origins[definition] = origins[rule];
          rules.add(definition);
        }
      }
    }
    return written;
  }

  rulesFor(atom: number): Int32Array {
    return this.byHead.items.subarray(this.byHead.start[atom], this.byHead.start[atom + 1]);
  }

  isNamed(atom: number): boolean {
    return (this.termOf[atom] ?? NO_VALUE) !== NO_VALUE;
  }

  /** Pre: the atom is named. */
  predicateOf(atom: number): string {
    const { values } = this.runtime;
    const name = values.nameOf(values.functorOf(this.termOf[atom]));
    return name[0] === "&" ? /^&\w+/.exec(name)![0] : `${name}/${values.arityOf(this.termOf[atom])}`;
  }

  /** An auxiliary atom is written as the condition that it stands for. */
  text(literal: Literal, depth = 0): string {
    if (literal < 0) return `not ${this.text(-literal, depth)}`;
    if (this.isNamed(literal)) return this.runtime.values.text(this.termOf[literal]);
    if (depth >= DEEPEST) return "...";
    const rules = this.rulesFor(literal);
    if (rules.length === 0) return "#false";
    const text = abridged(rules, (rule) => this.bodyText(rule, depth + 1), "; ");
    const isOnePart = this.program.weightStart(rules[0]) !== 0 || this.program.bodyOf(rules[0]).length === 1;
    return rules.length === 1 && isOnePart && !text.startsWith("not ") ? text : `(${text})`;
  }

  bodyText(rule: number, depth = 0): string {
    const { program } = this;
    const body = program.bodyOf(rule);
    if (program.weightStart(rule) === 0) return abridged(body, (each) => this.text(each, depth), ", ") || "#true";
    const weights = program.weightsOf(rule);
    const counts = weights.every((weight) => weight === 1);
    const terms = abridged(body, (each, i) => this.text(each, depth) + (counts ? "" : ` = ${weights[i]}`), "; ");
    return `${program.bound(rule)} ${counts ? `{ ${terms} }` : `[ ${terms} ]`}`;
  }

  /** With the values of its variables, which only a program that is taken as written knows. */
  cite(rule: number): Citation {
    return this.provenance?.instanceOf[rule]?.cite() ?? this.citeSource(rule);
  }

  citeSource(rule: number): Citation {
    const { provenance, subject } = this;
    const at = this.origins[rule];
    if (at === NOWHERE) {
      const head = Array.from(this.program.headOf(rule), (atom) => `${this.text(atom)} `).join("; ");
      return placeless(`${head}:- ${this.bodyText(rule)}.`, subject.partial && "partial models");
    }
    if (!subject.listing) return this.citer.cite(at);
    return provenance ? provenance.instanceOf[subject.partial ? 2 * at : at]!.cite() : subject.listing.cite(at);
  }

  refusal(code: Code, rule: number, message: string, hint: Hint): InputError {
    return inputError(code, message, hint, this.placeOf(rule));
  }

  /** Throws if it has a head cycle, and that does not go with the task. */
  admitHeadCycles(uses: Uses = {}): void {
    const { component } = findLoops(this.program);
    const rule = this.origins.findIndex((_, each) => headCyclesOf(this.program, each, component).length > 0);
    this.subject.features.with({ ...uses, headCycle: rule >= 0 && { place: this.placeOf(rule) } });
  }

  private placeOf(rule: number): Place | undefined {
    const at = this.origins[rule];
    const hasSource = at !== NOWHERE && !this.subject.listing;
    return hasSource ? this.runtime.reporter.sources.place(at) : this.citeSource(rule).place;
  }
}

/** The loops that have two atoms of the rule's disjunction. `component` is that of `findLoops`. */
export function headCyclesOf(program: GroundProgram, rule: number, component: Int32Array): number[] {
  if (!isDisjunction(program, rule)) return [];
  const loops = Array.from(new Set(program.headOf(rule)), (atom) => component[atom]).sort((a, b) => a - b);
  return loops.filter((loop, i) => loop > 0 && loop === loops[i + 1]);
}

function abridged(items: Int32Array, textOf: (item: number, i: number) => string, separator: string): string {
  const parts = Array.from(items.subarray(0, MOST_PARTS), textOf);
  return [...parts, ...(items.length > MOST_PARTS ? [`and ${items.length - MOST_PARTS} more`] : [])].join(separator);
}
