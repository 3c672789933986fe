import fc from "fast-check";
import { checkAnswer } from "../../src/analyse/explain/check.js";
import { decideEquivalence } from "../../src/analyse/equivalence/equivalence.js";
import { explainProgram } from "../../src/analyse/explain/explain.js";
import { inspectProgram } from "../../src/analyse/inspection/inspect.js";
import { Origins } from "../../src/analyse/origins.js";
import { traceProgram } from "../../src/analyse/trace/trace.js";
import { Subject } from "../../src/analyse/subject.js";
import { UNLIMITED } from "../../src/base/control.js";
import { load } from "./ground.js";
import type { Program, Rule } from "./oracle.js";
import { randomProgram } from "./random-program.js";

export const grounded = (text: string, options = {}) => new Subject(load(text, options), UNLIMITED);

export const check = (text: string, answer: string, options = {}) =>
  checkAnswer(grounded(text, { ...options, work: "check" }), { answer }, UNLIMITED);

export const explain = (text: string, atom?: string, answer?: string, options = {}, control = UNLIMITED) =>
  explainProgram(grounded(text, { ...options, work: "explain" }), { atom, answer }, control);

export const equivalence = (first: string, second: string, notion = "visible", more = {}, options = {}) =>
  decideEquivalence(
    [first, second].map((text) => load(text, { ...options, work: "equiv", setsExternals: notion === "modular" })),
    { notion, inputs: [], ignoresCosts: false, ...more },
    UNLIMITED,
  );

export async function inspect(text: string, request = {}, options = {}) {
  const profile = new Origins();
  return inspectProgram(load(text, { ...options, work: "inspect" }, { profile }), profile, request, UNLIMITED);
}

export async function trace(text: string, decide: string[] = [], options = {}) {
  const profile = new Origins();
  return traceProgram(load(text, { ...options, work: "trace" }, { profile }), profile, { decide }, UNLIMITED);
}

/** Costantini and Provetti's inconsistent programs, with this many even cycles. A rule is on each line. */
export function twoOddCycles(pairs: number) {
  const numbers = Array.from({ length: pairs }, (_, i) => i + 1);
  const handle = numbers.map((i) => `not a${i}`).join(", ");
  const even = numbers.flatMap((i) => [`a${i} :- not b${i}.`, `b${i} :- not a${i}.`]);
  return [`p :- not p, ${handle}.`, "q :- not q.", `q :- ${handle}.`, ...even].join("\n");
}

/** The examples of Costantini and Provetti, Lierler, Khaled, and Pontelli et al., and variants, with their answer sets. */
export const EXAMPLES: [name: string, text: string, answers: string[]][] = [
  ["V1", "a :- not b. b :- not c. c :- not a.", []],
  ["V2", "r :- p. p :- not q. q :- not p.", ["p r", "q"]],
  ["V3", "r :- p. p :- not q. q :- not p. :- q.", ["p r"]],
  ["V3 with an odd cycle", "r :- p. p :- not q. q :- not p. f :- not f, q.", ["p r"]],
  ["V4", twoOddCycles(2), []],
  ...[1, 3, 4].map((pairs) => [`V5 with ${pairs}`, twoOddCycles(pairs), []]),
  ["V6", twoOddCycles(2).replace(/.*\n/, ""), ["b1 b2 q"]],
  ["V7", twoOddCycles(2).replace("q :- not q.", ""), ["a1 a2", "a1 b2", "a2 b1"]],
  ["W1", "a :- c, not b. b :- a. c :- not d. a.", ["a b c"]],
  ["W2", "p :- not p.", []],
  ["W4", "a :- b. b :- a. c :- not a.", ["c"]],
  ["W5", "a :- not b. b :- not c.", ["b"]],
  ["006-A", "p. r :- p, q.", ["p"]],
  ["006-B", "r. p :- not q, r. q :- not p, r.", ["p r", "q r"]],
  ["006-C", "{p;q;r}. :- not p. :- p, q. :- q, not r.", ["p", "p r"]],
  ["006-D", "{p;q;r}. :- p, not q. :- p, not r. :- not q, not r. :- q, r.", ["q", "r"]],
  ["006-E", "{p;q;r}. :- not p. :- not p, not q. :- p, q. :- not q, not r. :- q, r.", ["p r"]],
  ["006-F", "{p;q;r}. :- not p, not q. :- p, not r.", ["p q r", "p r", "q", "q r"]],
  ["008-E", "p :- not q. q :- not p. r :- not p. p :- r.", ["p"]],
];

/** Normal rules and constraints, with much negation. */
export const normalProgram = (mostAtoms: number) =>
  fc.noBias(fc.integer({ min: 2, max: mostAtoms })).chain((atoms) => {
    const atom = fc.noBias(fc.integer({ min: 1, max: atoms }));
    const list = (item, minLength: number, maxLength: number) => fc.array(item, { minLength, maxLength, size: "max" });
    const literal = fc.tuple(atom, fc.noBias(fc.constantFrom(1, 1, -1, -1, -1))).map(([each, sign]) => each * sign);
    const rule = (head, body) => fc.record({ choice: fc.constant(false), head, body });
    const rules = fc.oneof(
      { weight: 20, arbitrary: rule(list(atom, 1, 1), list(literal, 1, 2)) },
      { weight: 1, arbitrary: rule(list(atom, 1, 1), list(literal, 0, 4)) },
      { weight: 2, arbitrary: rule(fc.constant([]), list(literal, 1, 3)) },
    );
    return list(rules, atoms, 2 * atoms).map((rules): Program => ({
      atoms,
      rules,
      costs: [],
      outputs: [],
      externals: [],
    }));
  });

/** Answers undefined if the analysis refuses a head cycle. */
export const unlessHeadCycle = <T>(work: Promise<T>) =>
  work.catch((error) => (/head cycle/.test(error.message) ? undefined : Promise.reject(error)));

export const nameOf = (atom: number) => `a${atom}`;
export const atomOf = (name: string) => Number(name.slice(1));
export const atomsIn = (set: number) =>
  Array.from({ length: 31 }, (_, atom) => atom).filter((atom) => (set >> atom) & 1);
export const setOf = (atoms: number[]) => atoms.reduce((set, atom) => set | (1 << atom), 0);

const literalText = (literal: number) => (literal < 0 ? `not ${nameOf(-literal)}` : nameOf(literal));

function ruleText({ choice, head, body, weights, bound }: Rule) {
  const atoms = head.map(nameOf).join("; ");
  const terms = body.map((literal, i) => `${weights?.[i]},${i} : ${literalText(literal)}`);
  const condition = weights ? `${bound} <= #sum { ${terms.join("; ")} }` : body.map(literalText).join(", ");
  return `${choice ? `{ ${atoms} }` : atoms}${condition && ` :- ${condition}`}.`;
}

/** In gringo's language, with rule `i` on line `i + 1`. */
export function sourceOf({ rules, costs }: Program, shown?: number[]) {
  const weak = costs.map(
    ({ priority, literal, weight }, i) => `:~ ${literalText(literal)}. [${weight}@${priority},${i}]`,
  );
  const show = shown ? ["#show.", ...shown.map((atom) => `#show ${nameOf(atom)}/0.`)] : [];
  return [...rules.map(ruleText), ...weak, ...show, "#defined a0/0."].join("\n");
}

/** Without external atoms, outputs, costs and repeats in a head. */
export const plainProgram = (mostAtoms: number) =>
  fc.oneof(randomProgram(false, mostAtoms), randomProgram(true, mostAtoms)).map((program): Program => ({
    ...program,
    rules: program.rules.map((rule) => ({ ...rule, head: [...new Set(rule.head)] })),
    externals: [],
    outputs: [],
    costs: [],
  }));
