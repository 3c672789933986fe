/** Blocker sets (Saribatur and Eiter 2021): atoms that admit no answer set even when all others are omitted. */
import type { Control } from "../../base/control.js";
import { rulesByHead } from "../../program/dependencies.js";
import { GroundProgram } from "../../program/ground-program.js";
import { Prover } from "../prover.js";

/**
 * A rule that mentions an omitted atom becomes a choice without it, and a constraint goes. The paper has no weight
 * constraints: here one goes whole if it mentions an omitted atom.
 */
export function omitting(program: GroundProgram, isKept: (atom: number) => boolean): GroundProgram {
  const result = new GroundProgram();
  result.atomCount = program.atomCount;
  for (let rule = 0; rule < program.ruleCount; rule++) {
    const [head, body] = [program.headOf(rule), program.bodyOf(rule)];
    const [keptHead, keptBody] = [head, body].map((part) => part.filter((literal) => isKept(Math.abs(literal))));
    if (keptHead.length + keptBody.length === head.length + body.length)
      result.addWithBodyOf(program.isChoice(rule), head, program, rule);
    else if (keptHead.length > 0) result.addRule(true, keptHead, program.weightStart(rule) === 0 ? keptBody : []);
  }
  return result;
}

/**
 * Omits ever shorter runs of the named atoms of a blocker, and tells `narrowed` of each success.
 * An auxiliary atom is kept as long as all that defines it is. Every blocker has the `certain` atoms.
 */
export async function minimalBlocker(
  program: GroundProgram,
  start: readonly number[],
  isNamed: (atom: number) => boolean,
  certain: ReadonlySet<number>,
  control: Control,
  narrowed: (atoms: number[]) => void,
): Promise<void> {
  const byHead = rulesByHead(program);
  const definers = (atom: number): number[] =>
    [...byHead.items.subarray(byHead.start[atom], byHead.start[atom + 1])].flatMap((rule) => [
      ...program.bodyOf(rule).map(Math.abs),
    ]);
  const auxiliary = new Map(start.filter((atom) => !isNamed(atom)).map((atom) => [atom, definers(atom)]));
  const sure = start.filter((atom) => isNamed(atom) && certain.has(atom));
  const blocks = async (named: number[]): Promise<boolean> => {
    const kept = new Set([...sure, ...named, ...auxiliary.keys()]);
    for (let size = -1; size !== kept.size;) {
      size = kept.size;
      for (const [atom, needs] of auxiliary) if (needs.some((other) => !kept.has(other))) kept.delete(atom);
    }
    return !(await new Prover(
      omitting(program, (atom) => kept.has(atom)),
      control,
    ).allows([]));
  };
  let atoms = start.filter((atom) => isNamed(atom) && !certain.has(atom));
  for (let run = atoms.length + 1; run > 1;) {
    run = Math.ceil(run / 2);
    for (let from = 0; from < atoms.length;) {
      const rest = atoms.toSpliced(from, run);
      if (await blocks(rest)) narrowed([...sure, ...(atoms = rest)]);
      else from += run;
    }
  }
}
