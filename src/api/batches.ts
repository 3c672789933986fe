/** Answers on their way between the threads. */
import { termOf, type Term, type TermSyntax } from "../extend/terms.js";
import { IntList } from "../base/lists.js";
import type { AnswerBatch, SentAnswer } from "./protocol.js";
import type { AnswerSet } from "./types.js";

export function packed(answers: readonly SentAnswer[], restarts: boolean, syntax: TermSyntax): AnswerBatch {
  const numbers = new Map<string, number>();
  const list = new IntList();
  for (const { atoms } of answers) {
    list.push(atoms.length);
    for (const atom of atoms) list.push(numbers.get(atom) ?? numbers.set(atom, numbers.size).size - 1);
  }
  const hasExtras = answers.some(
    ({ costs, details }) => costs || details.degrees || details.undefined || details.hidden,
  );
  const extras = hasExtras ? answers.map(({ costs, details }) => ({ costs, details })) : [];
  return { restarts, texts: [...numbers.keys()], atoms: list.view().slice(), extras, syntax };
}

/** Adds the batch to the answers so far. */
export function unpack({ restarts, texts, atoms, extras, syntax }: AnswerBatch, answers: AnswerSet[]): void {
  if (restarts) answers.length = 0;
  const terms = termsProperty(syntax);
  for (let at = 0, index = 0; at < atoms.length; index++) {
    const shown = new Array<string>(atoms[at++]);
    for (let i = 0; i < shown.length; i++) shown[i] = texts[atoms[at++]];
    answers.push(answerSetOf({ atoms: shown, ...extras[index] }, terms));
  }
}

const madeTerms = new WeakMap<AnswerSet, Term[]>();
const properties = new Map<string, PropertyDescriptor>();

/** Terms are made when they are read. With a getter of its own, each answer would take several times as long to make. */
export function termsProperty(syntax: TermSyntax): PropertyDescriptor {
  function get(this: AnswerSet): Term[] {
    if (!madeTerms.has(this))
      madeTerms.set(
        this,
        this.atoms.map((atom) => termOf(atom, syntax.dialect, syntax.hasEscapes)),
      );
    return madeTerms.get(this)!;
  }
  const key = `${syntax.dialect} ${syntax.hasEscapes}`;
  if (!properties.has(key)) properties.set(key, { get, enumerable: true, configurable: true });
  return properties.get(key)!;
}

export function answerSetOf(
  { atoms, costs, details }: Pick<SentAnswer, "atoms"> & Partial<SentAnswer>,
  terms: PropertyDescriptor,
): AnswerSet {
  const answer = Object.defineProperty({ atoms }, "terms", terms) as AnswerSet;
  return costs || details ? Object.assign(answer, costs && { costs }, details) : answer;
}
