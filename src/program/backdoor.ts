import { inputAtoms } from "./dependencies.js";
import type { GroundProgram } from "./ground-program.js";

/**
 * The strong backdoor (Khaled): the atoms under `not`. With those of choices, disjunctions and free
 * inputs, their values fix the reduct and its one least model, so no two answer sets agree on all of them.
 */
export function backdoorAtoms(program: GroundProgram): number[] {
  const [literals, start, bodyStart] = program.arrays();
  const isMember = new Uint8Array(program.atomCount + 1);
  for (let rule = 0; rule < program.ruleCount; rule++) {
    const guesses = program.isChoice(rule) || bodyStart[rule] - start[rule] > 1;
    for (let i = guesses ? start[rule] : bodyStart[rule]; i < start[rule + 1]; i++) {
      if (i < bodyStart[rule] || literals[i] < 0) isMember[Math.abs(literals[i])] = 1;
    }
  }
  for (const [atom, value] of inputAtoms(program)) if (value === "free") isMember[atom] = 1;
  const atoms: number[] = [];
  isMember.forEach((flag, atom) => flag && atoms.push(atom));
  return atoms;
}
