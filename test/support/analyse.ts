import fc from "fast-check";
import { checkAnswer } from "../../src/analyse/explain/check.js";
import { decideEquivalence } from "../../src/analyse/equivalence/equivalence.js";
import { explainProgram } from "../../src/analyse/explain/explain.js";
import { groundingOf } from "../../src/analyse/subject.js";
import { UNLIMITED } from "../../src/base/control.js";
import { load } from "./ground.js";
import type { Program, Rule } from "./oracle.js";
import { randomProgram } from "./random-program.js";

export const grounded = (text: string, options = {}) => groundingOf(load(text, options), UNLIMITED);

export const check = (text: string, answer: string, options = {}) =>
  checkAnswer(grounded(text, options), answer, UNLIMITED);

export const explain = (text: string, atom?: string, answer?: string, options = {}, control = UNLIMITED) =>
  explainProgram(grounded(text, options), { atom, answer }, control);

export const equivalence = (first: string, second: string, notion = "visible", more = {}, options = {}) =>
  decideEquivalence(
    [first, second].map((text) => load(text, { ...options, setsExternals: notion === "modular" })),
    { notion, inputs: [], ignoresCosts: false, ...more },
    UNLIMITED,
  );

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
