/** Theory atoms in ground text. */
import { isDifference } from "../../program/difference-atoms.js";
import type { GroundProgram, Literal } from "../../program/ground-program.js";
import { EDGE, isNamed, isOperation, theoryAtomText } from "../../program/theory-atoms.js";
import type { TheoryAtom, TheoryTerm } from "../../program/theory-atoms.js";

/** The theory atoms that the language allows wherever the program has them, by their atoms. The others need names. */
export function inlineTheoryAtoms(program: GroundProgram): Map<number, TheoryAtom> {
  const { theoryAtoms, projection = [] } = program;
  const inline = new Map<number, TheoryAtom>();
  if (theoryAtoms.length === 0) return inline;
  const misplaced = new Set([0, ...projection, ...program.externals.keys()]);
  const note = (literals: Iterable<Literal>): void => {
    for (const literal of literals) misplaced.add(Math.abs(literal));
  };
  for (const each of theoryAtoms) {
    if (inline.has(each.atom)) misplaced.add(each.atom);
    inline.set(each.atom, each);
    for (const { condition } of each.elements) note(condition);
  }
  for (let rule = 0; rule < program.ruleCount; rule++) {
    const [head, isChoice] = [program.headOf(rule), program.isChoice(rule)];
    const isFreed = isChoice && head.length === 1 && program.bodyOf(rule).length === 0;
    const fitting = isFreed ? "body" : !isChoice && head.length === 1 ? "head" : undefined;
    const unless = (occurrence?: string) => (literal: Literal) =>
      inline.has(Math.abs(literal)) && inline.get(Math.abs(literal))!.occurrence !== occurrence;
    note(head.filter(unless(fitting)));
    note(program.bodyOf(rule).filter(unless(program.weightStart(rule) === 0 ? "body" : undefined)));
  }
  note(program.outputCondition.view());
  for (const { literals } of program.objectives.values()) note(literals.view());
  for (const { atom, condition } of program.heuristics) note([atom, condition]);
  for (const atom of misplaced) inline.delete(atom);
  return inline;
}

/** For an atom that is not inline. */
export function theoryStatement(each: TheoryAtom, literalText: (literal: Literal) => string): string {
  const text = theoryAtomText(each, literalText);
  if (each.occurrence === "directive") return `${text}.`;
  return each.occurrence === "head" ? `${text} :- ${literalText(each.atom)}.` : `${literalText(each.atom)} :- ${text}.`;
}

/** A `#theory` under which the atoms read as they are written, unless all are built in. Brackets make priorities idle. */
export function theoryDefinition(theoryAtoms: readonly TheoryAtom[]): string | undefined {
  const operators = new Set<string>();
  const visit = (term: TheoryTerm): void => {
    if (isOperation(term)) operators.add(`${term.name} : 0, ${term.args.length === 1 ? "unary" : "binary, left"}`);
    else if (term.number < 0) operators.add("- : 0, unary");
    term.args.forEach(visit);
  };
  const definitions = new Map<string, { guards: Set<string>; isDirective: boolean }>();
  for (const atom of theoryAtoms) {
    if (isDifference(atom) || isNamed(atom, EDGE)) continue;
    const { name, elements, guard, occurrence } = atom;
    const signature = `&${name.name}/${name.args.length}`;
    if (!definitions.has(signature))
      definitions.set(signature, { guards: new Set(), isDirective: occurrence === "directive" });
    if (guard) definitions.get(signature)!.guards.add(guard.operator);
    for (const { tuple } of [...elements, { tuple: guard ? [guard.term] : [] }]) tuple.forEach(visit);
  }
  if (definitions.size === 0) return undefined;
  const atoms = Array.from(definitions, ([signature, { guards, isDirective }]) => {
    const guard = guards.size > 0 ? `{ ${[...guards].join(", ")} }, term, ` : "";
    return `${signature} : term, ${guard}${isDirective ? "directive" : "any"}`;
  });
  return `#theory ground { term { ${[...operators].join("; ")} }; ${atoms.join("; ")} }.`;
}
