import fc from "fast-check";
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { conflictLines, treeLines } from "../../../src/analyse/wording.js";
import { atomOf, atomsIn, explain, nameOf, plainProgram, sourceOf } from "../../support/analyse.js";
import { isTrueIn, stableModels } from "../../support/oracle.js";
import { runs } from "../../support/random-program.js";

const GRINGO = { dialect: "gringo" };

it("sums up a plan that is one step short", async () => {
  const conflict = await explain(`${readFileSync("benchmarks/encodings/hanoi.lp", "utf8")} start(1..3,1). steps(6).`);
  const lines = conflictLines(conflict);
  expect(lines.length).toBeLessThan(24);
  expect(lines.join("\n")).toMatch(/: steps\(6\)\n[^]*not on\(D,3,N\)\. +3 instances, with N=6, D=1\.\.3\n/);
  expect(conflictLines(conflict, true).length).toBeGreaterThan(conflict.rules.length);
});

it("names only the constraints that force a choice", async () => {
  const program = "{ a; b; c }.\n:- not a, not b.\n:- c, not a.\n:- b.";
  const forced = await explain(program, "a", "a c");
  expect(forced.steps[0].forcedBy.map(({ place }) => place.line)).toEqual([2, 4]);
  expect(treeLines(await explain(program, "c", "a c"))[0]).toBe("c is true: it is chosen");
});

it("calls a choice forced just when constraints leave it no other value", () =>
  fc.assert(
    fc.asyncProperty(plainProgram(6), fc.nat(), async (program, pick) => {
      const models = stableModels(program);
      const atoms = atomsIn(models[0] ?? 0).map(nameOf);
      if (atoms.length === 0) return;
      const { steps } = await explain(sourceOf(program), atoms[pick % atoms.length], atoms.join(" "), GRINGO);
      for (const { atom, value, forcedBy = [] } of steps.filter(({ kind }) => kind === "choice")) {
        const forces = (lines: number[]) =>
          stableModels({
            ...program,
            rules: program.rules.filter(({ head }, i) => head.length > 0 || lines.includes(i + 1)),
          }).every((model) => isTrueIn(model, atomOf(atom)) === value);
        const lines = forcedBy.map(({ place }) => place.line);
        expect(lines.length > 0).toBe(forces(program.rules.map((_, i) => i + 1)) && !forces([]));
        if (lines.length > 0) expect(forces(lines)).toBe(true);
        for (const line of lines) expect(forces(lines.filter((other) => other !== line))).toBe(false);
      }
    }),
    runs(150),
  ));
