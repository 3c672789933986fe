/** A program whose rules came ground. Each is its own instance, and is cited by its line in what `ground -t` writes. */
import type { Citation } from "../../base/citation.js";
import type { Control } from "../../base/control.js";
import { asTerm, TextNames } from "../../formats/write/text-names.js";
import { GroundText } from "../../formats/write/text.js";
import { freeingRules } from "../../formats/write/writing.js";
import { Runtime } from "../../ground/runtime.js";
import { atomLiteral, atomTerm, choiceRule, normalRule } from "../../ground/trees.js";
import type { LoadedProgram } from "../../load/load.js";
import { inputAtoms, undefinedExternals } from "../../program/dependencies.js";
import { ALWAYS, GroundProgram, type Literal } from "../../program/ground-program.js";
import { copyTheoryAtoms } from "../../program/theory-atoms.js";
import { Reporter } from "../../syntax/reporter.js";
import { SourceMap } from "../../syntax/source.js";
import { integerTerm, ParsedProgram, signature, valueTerm } from "../../syntax/tree.js";
import type { AtomLiteral, BodyPart, Head, Rule } from "../../syntax/tree.js";
import { readValues } from "../../syntax/values/ground-terms.js";
import { NO_VALUE, type Value } from "../../syntax/values/values.js";
import { NOWHERE, placeless } from "./citer.js";
import { isFactRule, Provenance, type Instance } from "./provenance.js";
import { rowValue } from "./regrounding.js";

const FILE = "<ground text>";

export class Listing {
  /** It has the program's terms and predicates, and no rules. */
  readonly runtime: Runtime;
  /** For each atom; NO_VALUE for a theory atom that has no name. */
  readonly termOf: Int32Array;
  readonly program: GroundProgram;
  /** Those that the text lists come first. */
  private readonly facts: Value[];
  private readonly names: TextNames;
  private readonly text: GroundText;

  constructor({ program, grounder }: LoadedProgram, control: Control) {
    const given = grounder?.atomNames();
    const names = (this.names = new TextNames(program, given, "gringo"));
    const parsed = Object.assign(new ParsedProgram("gringo", {}), { showByDefault: false });
    const runtime = (this.runtime = new Runtime(parsed, new Reporter(new SourceMap(), ["none"]), control));
    const { domain, values } = runtime;
    const enter = (name: string, state: Literal): Value => {
      const term = this.termNamed(name);
      const predicate = domain.predicateOf(term);
      const known = predicate.count;
      if (predicate.insert(runtime.load(term), 0) === known) predicate.setState(known, state);
      return term;
    };
    const shown = new Set(program.outputCondition.view());
    const unnamed = new Set(program.theoryAtoms.map(({ atom }) => atom).filter((atom) => !shown.has(atom)));
    this.program = program;
    this.text = new GroundText(program, given, "gringo");
    this.termOf = Int32Array.from({ length: program.atomCount + 1 }, (_, atom) =>
      atom === 0 || unnamed.has(atom) ? NO_VALUE : enter(names.literal(atom), atom),
    );
    const named = new Set(this.termOf);
    const facts = [...names.facts, ...(grounder ? factsOf(grounder.runtime) : [])].map((name) => enter(name, ALWAYS));
    this.facts = [...new Set(facts)].filter((term) => !named.has(term));
    for (const { predicate, arity } of names.shown.values())
      parsed.visibility.set(signature(values.functorOf(this.termNamed(predicate!)), arity), true);
    runtime.emitter.program.atomCount = program.atomCount;
    domain.steps.push({ instances: [], grown: [] });
  }

  cite(rule: number): Citation {
    return citation(this.text.rule(rule), this.text.lineOf(rule));
  }

  /** `seeds` get atoms, even if the program has none for them. */
  provenance(seeds: readonly Value[]): Provenance {
    const { program: source, runtime, text } = this;
    const program = Object.assign(new GroundProgram(), { atomCount: source.atomCount, nameOf: source.nameOf });
    const terms = [...this.termOf];
    const newAtom = (term: Value): number => (program.atomCount = terms.push(term) - 1);
    const instances: Instance[] = [];
    const add = (isChoice: boolean, head: ArrayLike<number>, body: ArrayLike<Literal>, cite: () => Citation): void => {
      const rule = program.ruleCount;
      program.addRule(isChoice, head, body);
      instances.push({
        at: rule,
        rules: [rule],
        isFact: isFactRule(program, rule) && terms[head[0]] !== NO_VALUE,
        cite,
      });
    };
    const factAtoms = new Map<string, number>();
    const listed = this.names.facts.length;
    for (const [i, term] of this.facts.entries()) {
      const name = runtime.values.text(term);
      factAtoms.set(name, newAtom(term));
      add(false, [program.atomCount], [], () =>
        citation(`${name}.`, i < listed ? text.lineOf(0) - listed + i : undefined),
      );
    }
    const isImplied = freeingRules(source, source.theoryAtoms);
    for (let rule = 0; rule < source.ruleCount; rule++) {
      const isSum = source.weightStart(rule) !== 0;
      if (isSum) program.addWithBodyOf(false, [newAtom(NO_VALUE)], source, rule);
      const body = isSum ? [program.atomCount] : source.bodyOf(rule);
      if (isImplied(rule)) program.addRuleOf(source, rule);
      else add(source.isChoice(rule), source.headOf(rule), body, () => this.cite(rule));
    }
    for (const [atom, value] of inputAtoms(source))
      add(value === "free", [atom], [], () => citation(`#external ${this.names.literal(atom)}. [${value}]`));
    for (const [i, condition] of source.outputCondition.view().entries()) {
      const name = source.outputName.data[i];
      program.addOutput(name, condition === ALWAYS ? (factAtoms.get(source.nameOf(name)) ?? ALWAYS) : condition);
    }
    const known = new Set(terms);
    for (const seed of new Set(seeds)) if (!known.has(seed)) newAtom(seed);
    copyTheoryAtoms(source, program);
    return new Provenance(runtime, program, Int32Array.from(terms), instances, []);
  }

  /** For domain abstraction, which rewrites rules. Pre: the program has no theory atoms. */
  statements(): Rule[] {
    const { program, runtime, names } = this;
    const at = NOWHERE;
    const literalOf = (literal: Literal): AtomLiteral =>
      atomLiteral(atomTerm(runtime, this.termOf[Math.abs(literal)], at), literal < 0 ? 1 : 0);
    const bodyOf = (rule: number): BodyPart[] => {
      const literals = Array.from(program.bodyOf(rule), literalOf);
      if (program.weightStart(rule) === 0) return literals;
      const number = (n: number): ReturnType<typeof valueTerm> => valueTerm(runtime.values.integer(n));
      const weights = program.weightsOf(rule);
      const elements = literals.map((each, i) => ({ tuple: [number(weights[i]), integerTerm(i)], condition: [each] }));
      const guards = [{ relation: ">=", term: number(program.bound(rule)) } as const];
      return [{ kind: "aggregate", sign: 0, operation: "sum", guards, elements, at }];
    };
    const rules = Array.from({ length: program.ruleCount }, (_, rule): Rule[] => {
      const disjuncts = Array.from(program.headOf(rule), literalOf);
      if (program.isChoice(rule)) return disjuncts.map(({ atom }) => choiceRule(atom, bodyOf(rule), at));
      return [{ head: { kind: "disjunction", disjuncts }, body: bodyOf(rule), at }];
    });
    const inputs = [...undefinedExternals(program)].filter(([, value]) => value !== "false");
    const show = (text: string): Head => ({
      kind: "directive",
      name: "show",
      terms: [valueTerm(this.termNamed(asTerm(text)))],
    });
    return [
      ...this.facts.map((fact) => normalRule(atomTerm(runtime, fact, at), [], at)),
      ...rules.flat(),
      ...inputs.map(([atom, value]) => (value === "free" ? choiceRule : normalRule)(literalOf(atom).atom, [], at)),
      ...names.terms.map(({ text, condition }) => ({
        head: show(text),
        body: condition === ALWAYS ? [] : [literalOf(condition)],
        at,
      })),
    ];
  }

  private termNamed(name: string): Value {
    return readValues(name, "gringo", this.runtime.values)[0];
  }
}

function citation(text: string, line?: number): Citation {
  if (line === undefined) return placeless(text, "ground program");
  return { place: { file: FILE, line, column: 1 }, ...placeless(text) };
}

/** Grounding leaves the hidden ones out of the program. */
function factsOf(runtime: Runtime): string[] {
  return runtime.domain.predicates.flatMap((predicate) =>
    Array.from({ length: predicate.count }, (_, row) => row)
      .filter((row) => predicate.state(row) === ALWAYS)
      .map((row) => runtime.values.text(rowValue(runtime, predicate, row))),
  );
}
