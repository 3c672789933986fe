import { adjacency } from "../base/graph.js";
import { isDisjunction } from "../program/shift.js";
import { translated, type Translation } from "./completion.js";
import { FALSE, total, type Theory } from "./theory.js";

/** Up to this many literals in all, a clause for each atom beats a variable for the supports. */
const MOST_REPEATED_LITERALS = 64;
/** A larger component seldom lacks support as a whole. */
const LARGEST_SMALL_COMPONENT = 64;

/** A literal that holds when the rule's body does without the atoms of the loop. */
function externalBody(translation: Translation, rule: number, loop: Set<number>, theory: Theory): number {
  const { rules, literalOf, bodyLiteralOf } = translation;
  const body = rules.bodyOf(rule);
  if (!body.some((literal) => loop.has(literal))) return bodyLiteralOf[rule];
  if (rules.weightStart(rule) === 0) return FALSE;
  const weights = rules.weightsOf(rule).map((weight, i) => (loop.has(body[i]) ? 0 : weight));
  if (total(weights) < rules.bound(rule)) return FALSE;
  const output = theory.newVariable();
  const literals = body.map((literal) => translated(literalOf, literal));
  theory.sum(output, literals, weights, rules.bound(rule));
  return output;
}

/**
 * Requires support from outside for a set of atoms (Lin and Zhao 2004; for weights, Liu 2006, section 3.4).
 * A disjunction supports it if its body holds and its other atoms are false; of these conditions the formula keeps
 * one that fails in the candidate, whose truths are given by `holds`.
 */
export function addLoopFormula(
  translation: Translation,
  atoms: readonly number[],
  holds: (literal: number) => boolean,
  theory: Theory,
): void {
  const { rules, byHead, literalOf } = translation;
  const loop = new Set(atoms);
  const seen = new Set<number>();
  const supports = new Set<number>();
  for (const atom of atoms) {
    for (let i = byHead.start[atom]; i < byHead.start[atom + 1]; i++) {
      const rule = byHead.items[i];
      if (seen.has(rule)) continue;
      seen.add(rule);
      const body = externalBody(translation, rule, loop, theory);
      if (body === FALSE) continue;
      const rival = isDisjunction(rules, rule) && rules.headOf(rule).find((h) => !loop.has(h) && holds(literalOf[h]));
      supports.add(rival ? -literalOf[rival] : body);
    }
  }
  let external = [...supports];
  if (atoms.length > 1 && external.length > 1 && atoms.length * external.length > MOST_REPEATED_LITERALS) {
    const unsupported = theory.newVariable();
    theory.and(
      unsupported,
      external.map((literal) => -literal),
    );
    external = [-unsupported];
  }
  for (const atom of atoms) theory.clause([-literalOf[atom], ...external]);
}

/**
 * Gives each small component its formula before search. Otherwise each costs a conflict, whose jump back undoes the
 * decisions in all the others.
 */
export function addComponentFormulas(translation: Translation, theory: Theory): void {
  const { component, count } = translation;
  const { start, items } = adjacency(count + 1, (add) => {
    for (let atom = 1; atom < component.length; atom++) if (component[atom] !== 0) add(component[atom], atom);
  });
  for (let own = 1; own <= count; own++) {
    if (start[own + 1] - start[own] > LARGEST_SMALL_COMPONENT) continue;
    addLoopFormula(translation, Array.from(items.subarray(start[own], start[own + 1])), () => false, theory);
  }
}
