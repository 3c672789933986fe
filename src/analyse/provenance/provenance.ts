import type { Adjacency } from "../../base/graph.js";
import { rulesByHead } from "../../program/dependencies.js";
import { GroundProgram } from "../../program/ground-program.js";
import { placeIn } from "../../syntax/source.js";
import { statementText } from "../../syntax/statement-text.js";
import { NO_VALUE, type Value } from "../../syntax/values/values.js";
import { atomValues, type StepRule } from "./regrounding.js";
import type { Runtime } from "../../ground/runtime.js";
import type { Citation } from "../../base/citation.js";

export const TAG = "#tag";

export interface TaggedRule {
  rule: StepRule;
  /** Their values follow the rule's number in its tags. */
  variables: string[];
}

export interface Instance {
  /** Absent where `Citation.place` is. */
  source: TaggedRule | undefined;
  tag: Value;
  /** The ground rules that it has become. */
  rules: number[];
}

/** A ground program that keeps its facts, with the origin of each rule. */
export class Provenance {
  readonly program = new GroundProgram();
  readonly byHead: Adjacency;
  /** For each atom, its term; NO_VALUE for an auxiliary one. */
  readonly termOf: Int32Array;
  readonly instances: Instance[] = [];
  /** For each rule; undefined if it only defines an auxiliary atom. */
  readonly instanceOf: (Instance | undefined)[] = [];
  private readonly atoms = new Map<Value, number>();
  private readonly cited = new Map<number, Pick<Citation, "place" | "rule">>();

  constructor(
    readonly runtime: Runtime,
    readonly sources: readonly TaggedRule[],
  ) {
    const { program } = this;
    const { values } = runtime;
    const tagged = runtime.emitter.program;
    const termOf = (this.termOf = atomValues(runtime));
    const tagFunctor = values.functor(TAG);
    const isTag = (atom: number): boolean =>
      atom > 0 && termOf[atom] !== NO_VALUE && values.functorOf(termOf[atom]) === tagFunctor;
    const byTag = new Map<Value, Instance>();
    for (let rule = 0; rule < tagged.ruleCount; rule++) {
      const [head, body] = [tagged.headOf(rule), tagged.bodyOf(rule)];
      const marker = body.find((literal) => isTag(-literal));
      const isOpposition = head.length === 0 && body.length === 2 && body.every((atom) => termOf[atom] > 0);
      if (marker === undefined) program.addWithBodyOf(tagged.isChoice(rule), head, tagged, rule);
      else
        program.addRule(
          tagged.isChoice(rule),
          head,
          body.filter((literal) => literal !== marker),
        );
      if (marker === undefined && !isOpposition) continue;
      const tag = termOf[marker === undefined ? body[0] : -marker];
      const source = marker === undefined ? undefined : sources[values.numberOf(values.argument(tag, 0))];
      if (!byTag.has(tag)) byTag.set(tag, { source, tag, rules: [] });
      (this.instanceOf[rule] = byTag.get(tag)!).rules.push(rule);
    }
    const { atomCount, outputName, outputCondition, nameOf } = tagged;
    Object.assign(program, { atomCount, outputName, outputCondition, nameOf });
    this.instances = [...byTag.values()];
    this.byHead = rulesByHead(program);
    for (let atom = 1; atom <= atomCount; atom++) {
      if (isTag(atom)) termOf[atom] = NO_VALUE;
      if (termOf[atom] !== NO_VALUE) this.atoms.set(termOf[atom], atom);
    }
  }

  atomOf(term: Value): number | undefined {
    return this.atoms.get(term);
  }

  isNamed(atom: number): boolean {
    return this.termOf[atom] !== NO_VALUE;
  }

  /** Pre: the atom is named. */
  nameOf(atom: number): string {
    return this.runtime.values.text(this.termOf[atom]);
  }

  rulesFor(atom: number): Int32Array {
    return this.byHead.items.subarray(this.byHead.start[atom], this.byHead.start[atom + 1]);
  }

  isFact({ rules: [rule, another] }: Instance): boolean {
    const { program } = this;
    return (
      another === undefined &&
      !program.isChoice(rule) &&
      program.headOf(rule).length === 1 &&
      program.bodyOf(rule).length === 0
    );
  }

  cite(instance: Instance): Citation {
    const { source, tag, rules } = instance;
    const { values } = this.runtime;
    if (!source) {
      const rule = `:- ${Array.from(this.program.bodyOf(rules[0]), (atom) => this.nameOf(atom)).join(", ")}.`;
      return { rule, variables: {}, instance: rule };
    }
    const citation = this.citeRule(
      source.rule,
      new Map(source.variables.map((name, i) => [name, values.argument(tag, i + 1)])),
    );
    const [atom] = this.program.headOf(rules[0]);
    return this.isFact(instance) && this.isNamed(atom) ? { ...citation, instance: `${this.nameOf(atom)}.` } : citation;
  }

  citeRule({ at, parameters = [] }: StepRule, bindings: ReadonlyMap<string, Value> = new Map()): Citation {
    const { values, reporter, parsed } = this.runtime;
    const [source, offset] = reporter.sources.locate(at);
    if (!this.cited.has(at)) {
      const { file, line, column } = placeIn(source, offset);
      this.cited.set(at, { place: { file, line, column }, rule: statementText(source, offset, parsed.dialect) });
    }
    const written = [...parameters, ...bindings].filter(([name]) => name[0] !== "#");
    const variables = Object.fromEntries(written.map(([name, value]) => [name, values.text(value)]));
    return { ...this.cited.get(at)!, variables, instance: statementText(source, offset, parsed.dialect, variables) };
  }
}
