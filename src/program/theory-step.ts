import { withoutGaps } from "./difference-atoms.js";
import { differencesOf } from "./differences.js";
import type { GroundProgram } from "./ground-program.js";
import type { TheoryAtom } from "./theory-atoms.js";

/** Call when all rules of a step are there. Throws a fault if an atom of a built-in theory has no meaning. */
export function addTheoryAtoms(program: GroundProgram, atoms: readonly TheoryAtom[]): void {
  const leaveFree = ({ atom }: TheoryAtom): void => {
    if (atom !== 0 && !program.externals.has(atom) && !program.hasRule(atom)) program.addRule(true, [atom], []);
  };
  for (const given of atoms) {
    for (const each of withoutGaps(given, program)) {
      leaveFree(each);
      program.theoryAtoms.push(each);
    }
    leaveFree(given);
  }
  differencesOf(program);
}
