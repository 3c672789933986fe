import fc from "fast-check";
import { expect, it } from "vitest";
import { Verifier } from "../../src/solve/check/verify.js";
import { stableModels, toGround, type Program } from "../support/oracle.js";
import { randomProgram, runs } from "../support/random-program.js";

/** The sets of atoms in which the verifier finds no flaw. */
function accepted(program: Program): number[] {
  const verifier = new Verifier(toGround(program));
  const literalOf = Int32Array.from({ length: program.atoms + 1 }, (_, atom) => (atom % 2 ? atom : -atom));
  const modelOf = (set: number) => Uint8Array.from(literalOf, (literal, atom) => ((set >> atom) & 1) ^ +(literal < 0));
  const sets = Array.from({ length: 2 ** program.atoms }, (_, bits) => 2 * bits);
  return sets.filter((set) => verifier.flaw(modelOf(set), literalOf) === undefined);
}

it("accepts just the answer sets of a program without disjunction", () =>
  fc.assert(
    fc.property(randomProgram(false, 7), (program) => void expect(accepted(program)).toEqual(stableModels(program))),
    runs(500),
  ));

it("accepts every answer set of a disjunctive program", () =>
  fc.assert(
    fc.property(randomProgram(true, 7), (program) => {
      expect(accepted(program)).toEqual(expect.arrayContaining(stableModels(program)));
    }),
    runs(200),
  ));
