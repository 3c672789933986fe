/** All that a ground program means beyond its rules, for the table of what goes with what. */
import { diagnostic, type Diagnostic } from "../base/errors.js";
import type { Uses } from "../base/features/features.js";
import type { Warning } from "../syntax/reporter.js";
import { isClingcon } from "../syntax/theories.js";
import { isDifference } from "./difference-atoms.js";
import { differencesOf } from "./differences.js";
import type { GroundProgram } from "./ground-program.js";
import { EDGE, isNamed, theoryAtomText, type TheoryAtom } from "./theory-atoms.js";

/** "theory" is any that nothing interprets. */
function theoryOf(atom: TheoryAtom): "diff" | "edge" | "clingcon" | "theory" {
  if (isDifference(atom)) return "diff";
  if (isNamed(atom, EDGE)) return "edge";
  return isClingcon(atom.name.name) ? "clingcon" : "theory";
}

/** What the first `count` theory atoms of each program use. */
const THEORIES = new WeakMap<GroundProgram, { uses: Uses; count: number }>();

export function featuresOf(program: GroundProgram): Uses {
  const { theoryAtoms, semantics } = program;
  const seen = THEORIES.get(program) ?? { uses: {}, count: 0 };
  THEORIES.set(program, seen);
  for (; seen.count < theoryAtoms.length; seen.count++) {
    const atom = theoryAtoms[seen.count];
    const theory = theoryOf(atom);
    const name = theory === "edge" ? EDGE : `&${atom.name.name}`;
    seen.uses[theory] ??= { name, place: program.placeOf(atom.at) };
  }
  return {
    ...seen.uses,
    preference: semantics.kind === "preferred",
    degrees: semantics.kind === "preferred" && semantics.showsDegrees,
    partial: semantics.kind === "partial",
    objective: program.objectives.size > 0,
    abridged: program.leftOut.length > 0,
  };
}

export function numberedWarning(atom: TheoryAtom): Warning {
  return [
    `${theoryAtomText(atom)} relates two numbers, so every number but 0 in the braces of &diff is taken for a variable`,
    "give variables names, as in &diff { v(X) - v(Y) }; numbers are then constants, as in clingo-dl",
  ];
}

/** For whoever solves the program, of its theory atoms from the one at `from` on. */
export function theoryWarnings(program: GroundProgram, from = 0): Diagnostic[] {
  const { theoryAtoms } = program;
  if (from >= theoryAtoms.length) return [];
  const firsts = new Map<string, number>();
  theoryAtoms.forEach((atom, i) => {
    const signature = theoryOf(atom) === "theory" && `&${atom.name.name}/${atom.name.args.length}`;
    if (signature && !firsts.has(signature)) firsts.set(signature, i);
  });
  const warnings = [...firsts]
    .filter(([, first]) => first >= from)
    .map(([signature, first]) =>
      diagnostic(
        "warning",
        "uninterpreted-theory",
        `nothing interprets the theory atom ${signature}, so it constrains nothing, and is free where no head has it`,
        "state its meaning with rules, or give the ground program to a solver for that theory",
        program.placeOf(theoryAtoms[first].at),
      ),
    );
  // The grounder warns of the atoms that it makes.
  const numbered = differencesOf(program)?.numberedBy;
  if (numbered && numbered.at < 0 && theoryAtoms.includes(numbered, from))
    warnings.push(diagnostic("warning", "numbered-variables", ...numberedWarning(numbered)));
  return warnings;
}
