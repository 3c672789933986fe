import type { Hint } from "../base/advice.js";
import type { Code } from "../base/codes.js";
import type { Citation } from "../base/citation.js";
import type { Control } from "../base/control.js";
import { inputError, type InputError } from "../base/errors.js";
import type { Adjacency } from "../base/graph.js";
import type { Runtime } from "../ground/runtime.js";
import { atomValues, refuseGraphStatements, refuseLinear } from "./provenance/regrounding.js";
import type { Provenance } from "./provenance/provenance.js";
import { tagged } from "./provenance/tagging.js";
import { refuseOrderedAndPartial } from "../load/extensions.js";
import type { LoadedProgram } from "../load/load.js";
import { rulesByHead } from "../program/dependencies.js";
import { refuseDifferences } from "../program/differences.js";
import { ALWAYS, type GroundProgram, type Literal } from "../program/ground-program.js";
import { isDisjunction } from "../program/shift.js";
import { placeIn } from "../syntax/source.js";
import { statementText } from "../syntax/statement-text.js";
import { NO_VALUE } from "../syntax/values/values.js";
import { NOWHERE, type Origins } from "./origins.js";
import { asSource, toStep } from "./subject.js";

/** How much of an auxiliary atom's definition stands for it. */
const [DEEPEST, MOST_PARTS] = [3, 6];

/** The ordinary grounding, for an analysis that knows rules alone. `origins` has watched the loading. */
export async function rulesOf(
  loaded: LoadedProgram,
  origins: Origins,
  { what, step }: { what: string; step: number | undefined },
  control: Control,
): Promise<CitedProgram> {
  refuseOrderedAndPartial(loaded.program, "analysed");
  if (loaded.grounder) {
    refuseLinear(loaded.grounder.runtime);
    refuseGraphStatements(loaded.grounder.runtime, what, ["difference", "tested", "edge"]);
  }
  const stepped = await toStep(loaded, step, control);
  refuseDifferences(stepped.program, what);
  return control.interruptibly(() => {
    const { runtime } = asSource(stepped, control, origins).grounder;
    return new CitedProgram(runtime, runtime.emitter.program, atomValues(runtime), origins.positions());
  });
}

/** A ground program that knows the names of its atoms and the source of its rules. */
export class CitedProgram {
  private readonly byHead: Adjacency;
  /** How many atoms grounding has made facts, which the program lacks. */
  readonly facts: number = 0;

  constructor(
    readonly runtime: Runtime,
    readonly program: GroundProgram,
    /** For each atom; NO_VALUE for an auxiliary one. */
    readonly termOf: Int32Array,
    /** For each rule, the position of its source, or NOWHERE. */
    readonly origins: Int32Array,
    private readonly provenance?: Provenance,
  ) {
    this.byHead = rulesByHead(program);
    for (const predicate of runtime.domain.predicates) {
      for (let row = 0; row < predicate.count; row++) {
        if (predicate.state(row) === ALWAYS) this.facts += +!(provenance || predicate.internal);
        else if (predicate.internal) termOf[predicate.state(row)] = NO_VALUE;
      }
    }
  }

  /** The same program with its facts, and with the rules and literals that grounding has simplified away. */
  asWritten(control: Control): CitedProgram {
    if (this.provenance) return this;
    const provenance = tagged(this.runtime, [], control);
    const { program, instanceOf } = provenance;
    const origins = new Int32Array(program.ruleCount).fill(NOWHERE);
    const written = new CitedProgram(provenance.runtime, program, provenance.termOf.slice(), origins, provenance);
    const rules = new Set([...origins.keys()].filter((rule) => instanceOf[rule]?.source));
    for (const rule of rules) {
      origins[rule] = instanceOf[rule]?.source?.rule.at ?? origins[rule];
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
    return `${values.nameOf(values.functorOf(this.termOf[atom]))}/${values.arityOf(this.termOf[atom])}`;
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
    const instance = this.provenance?.instanceOf[rule];
    return instance ? this.provenance.cite(instance) : this.citeSource(rule);
  }

  citeSource(rule: number): Citation {
    const { reporter, parsed } = this.runtime;
    if (this.origins[rule] === NOWHERE) {
      const head = Array.from(this.program.headOf(rule), (atom) => `${this.text(atom)} `).join("; ");
      const text = `${head}:- ${this.bodyText(rule)}.`;
      return { rule: text, variables: {}, instance: text };
    }
    const [source, offset] = reporter.sources.locate(this.origins[rule]);
    const { file, line, column } = placeIn(source, offset);
    const text = statementText(source, offset, parsed.dialect);
    return { place: { file, line, column }, rule: text, variables: {}, instance: text };
  }

  refusal(code: Code, rule: number, message: string, hint: Hint): InputError {
    const at = this.origins[rule];
    return inputError(code, message, hint, at === NOWHERE ? undefined : this.runtime.reporter.sources.place(at));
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
