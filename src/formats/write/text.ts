import { advice, option } from "../../base/advice.js";
import { undefinedExternals } from "../../program/dependencies.js";
import { ALWAYS, type GroundProgram, type Literal } from "../../program/ground-program.js";
import type { TheoryAtom } from "../../program/theory-atoms.js";
import type { Dialect } from "../../syntax/settings.js";
import { ByteWriter, type Destination } from "./byte-writer.js";
import { asTerm, TextNames } from "./text-names.js";
import { inlineTheoryAtoms, theoryDefinition, theoryStatement } from "./text-theory.js";
import { costTerms, freeingRules, objectivesInOrder } from "./writing.js";

/** What the two dialects spell differently. */
const SPELLING = {
  gringo: {
    separator: "; ",
    sum: (bound: number, terms: string) => `${bound} #sum { ${terms} }`,
    weighted: (literal: string, weight: number, index: number) => `${weight},${index} : ${literal}`,
    truth: "#true",
  },
  lparse: {
    separator: ", ",
    sum: (bound: number, terms: string) => `${bound} [ ${terms} ]`,
    weighted: (literal: string, weight: number) => `${literal} = ${weight}`,
    truth: "1 == 1",
  },
};

/** A ground program as source text. The lparse dialect serves only programs that were written in it. */
export class GroundText {
  private readonly names: TextNames;
  private readonly inline: ReadonlyMap<number, TheoryAtom>;
  /** The lines before the rules. */
  private readonly opening: string[];
  /** Those that need no line, in order. */
  private readonly implied: number[] = [];

  constructor(
    private readonly program: GroundProgram,
    atomNames: readonly (string | undefined)[] | undefined,
    private readonly dialect: Dialect,
  ) {
    this.inline = inlineTheoryAtoms(program);
    this.names = new TextNames(program, atomNames, dialect, this.inline);
    const heading =
      dialect === "lparse" ? "#option -i --true-negation --dlp-choice" : theoryDefinition(program.theoryAtoms);
    this.opening = [...(heading ? [heading] : []), ...this.names.facts.map((fact) => `${fact}.`)];
    const isImplied = freeingRules(program, program.theoryAtoms);
    for (let rule = 0; rule < program.ruleCount; rule++) if (isImplied(rule)) this.implied.push(rule);
  }

  rule(rule: number): string {
    return ruleText(this.program, rule, this.names, this.dialect);
  }

  /** Counts from 1. */
  lineOf(rule: number): number {
    return this.opening.length + rule - this.implied.findLastIndex((other) => other < rule);
  }

  write(destination: Destination): void {
    const { program, names, inline } = this;
    const out = new ByteWriter(destination);
    const implied = new Set(this.implied);
    for (const line of this.opening) out.line(line);
    for (let rule = 0; rule < program.ruleCount; rule++) if (!implied.has(rule)) out.line(this.rule(rule));
    for (const each of program.theoryAtoms) {
      if (!inline.has(each.atom)) out.line(theoryStatement(each, (literal) => names.literal(literal)));
    }
    const statements = this.dialect === "lparse" ? lparseStatements : gringoStatements;
    for (const line of statements(program, names, destination)) out.line(line);
    out.flush();
  }
}

export function writeText(
  program: GroundProgram,
  atomNames: readonly (string | undefined)[] | undefined,
  dialect: Dialect,
  destination: Destination,
): void {
  new GroundText(program, atomNames, dialect).write(destination);
}

function ruleText(program: GroundProgram, rule: number, names: TextNames, dialect: Dialect): string {
  const { separator, sum, weighted, truth } = SPELLING[dialect];
  const atoms = Array.from(program.headOf(rule), (atom) => names.literal(atom));
  const literals = Array.from(program.bodyOf(rule), (literal) => names.literal(literal));
  const head = program.isChoice(rule) ? `{ ${atoms.join(separator)} }` : atoms.join(" | ");
  let body = literals.join(", ");
  if (program.weightStart(rule) !== 0) {
    const weights = program.weightsOf(rule);
    body = sum(program.bound(rule), literals.map((literal, i) => weighted(literal, weights[i], i)).join(separator));
  }
  if (head === "") return `:- ${body || truth}.`;
  return body === "" ? `${head}.` : `${head} :- ${body}.`;
}

function* lparseStatements(program: GroundProgram, names: TextNames, destination: Destination): Generator<string> {
  for (const [, objective] of objectivesInOrder(program)) {
    const terms = costTerms(objective, -(program.atomCount + 1));
    yield `minimize [ ${terms.map(([literal, weight]) => `${names.literal(literal)} = ${weight}`).join(", ")} ].`;
  }
  if (program.requestedAnswers !== undefined) yield `#option -n ${program.requestedAnswers}`;
  yield "hide.";
  for (const { predicate, arity } of names.shown.values()) {
    yield arity === 0 ? `show ${predicate}.` : `show ${predicate}(${new Array(arity).fill("_").join()}).`;
  }
  const lost = names.terms[0]?.text ?? [...names.shown.keys()].find((signature) => /^-?_/.test(signature));
  if (lost)
    destination.warn(`lparse's language cannot show ${lost}`, advice`${option("output", "smodels")} keeps every name`);
}

function* gringoStatements(program: GroundProgram, names: TextNames, destination: Destination): Generator<string> {
  const provided = (condition: Literal): string => (condition === ALWAYS ? "" : ` : ${names.literal(condition)}`);
  for (const [priority, objective] of objectivesInOrder(program)) {
    const terms = costTerms(objective, ALWAYS).map(
      ([literal, weight], i) => `${weight}@${priority},${i}${provided(literal)}`,
    );
    yield `#minimize { ${terms.join("; ") || `0@${priority}`} }.`;
  }
  for (const [atom, value] of undefinedExternals(program)) yield `#external ${names.literal(atom)}. [${value}]`;
  for (const { atom, condition, value, priority, modifier } of program.heuristics) {
    yield `#heuristic ${names.literal(atom)}${provided(condition)}. [${value}@${priority}, ${modifier}]`;
  }
  // An atom that does not exist keeps an empty projection in force.
  const projected = program.projection?.length === 0 ? [program.atomCount + 1] : (program.projection ?? []);
  for (const atom of projected) yield `#project ${names.literal(atom)}.`;
  if (names.needsSelection) {
    if (names.shown.size === 0) yield "#show.";
    for (const signature of names.shown.keys()) yield `#show ${signature}.`;
  }
  let quoted: string | undefined;
  for (const { text, condition } of names.terms) {
    const term = asTerm(text);
    if (term !== text) quoted ??= text;
    yield `#show ${term}${provided(condition)}.`;
  }
  if (quoted !== undefined) {
    destination.warn(
      `names such as ${quoted} are not terms, and are shown as strings`,
      advice`${option("output", "aspif")} keeps every name`,
    );
  }
  if ((program.requestedAnswers ?? 1) !== 1) {
    destination.warn(
      "this text cannot say how many answer sets are wanted",
      `give the solver -n ${program.requestedAnswers}`,
    );
  }
}
