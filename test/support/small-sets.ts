/** What the oracles for ordered disjunction, partial models and constraint atoms share. Atom `i` is `p(i)`, and bit `i` of a set. */
import fc from "fast-check";

export const ATOMS = 5;
export const atom = fc.noBias(fc.integer({ min: 0, max: ATOMS - 1 }));
export const list = (item, minLength: number, maxLength: number) =>
  fc.array(item, { minLength, maxLength, size: "max" });
export const upTo = (count: number) => Array.from({ length: count }, (_, i) => i);
export const ALL_SETS = upTo(2 ** ATOMS);
export const has = (set: number, atom: number) => ((set >> atom) & 1) === 1;
export const subsetsOf = (set: number) => ALL_SETS.filter((other) => (other & ~set) === 0);
export const name = (atom: number) => `p(${atom})`;
export const namesIn = (set: number) => upTo(ATOMS).flatMap((atom) => (has(set, atom) ? name(atom) : []));
export const textOf = (set: number) => namesIn(set).join(" ");
export const dialect = fc.constantFrom("gringo", "lparse");

/** Pre: the rule has a head or a body. */
export const ruleText = (head: string, body: string[]) => `${head}${body.length > 0 ? ` :- ${body.join(", ")}` : ""}.`;
export const literalTexts = ({ positive, negative }) => [
  ...positive.map(name),
  ...negative.map((a) => `not ${name(a)}`),
];
