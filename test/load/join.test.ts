import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Features } from "../../src/base/features/features.js";
import { loadProgram } from "../../src/load/load.js";
import { groundText } from "../../src/load/write.js";
import { isTrueIn, stableModels, toGround } from "../support/oracle.js";
import { randomProgram, runs } from "../support/random-program.js";
import { solveLoaded } from "../support/solve.js";

const load = (contents: string[], options = {}) =>
  loadProgram(
    contents.map((content, i) => ({ name: `file${i}`, content })),
    options,
  );

async function answersOf(contents: string[], options = {}) {
  const { answers } = await solveLoaded(load(contents, options), { answers: 0, optMode: "ignore" });
  return answers.map(({ atoms }) => atoms.join(" ")).sort();
}

describe("ground files with others", { timeout: 600_000 }, () => {
  const formats = fc.tuple(fc.constantFrom("aspif", "smodels"), fc.constantFrom("aspif", "text"));

  it("have the answer sets of all their rules, whether or not facts are kept", () =>
    fc.assert(
      fc.asyncProperty(randomProgram(true, 7), formats, fc.boolean(), async (given, formats, keepsFacts) => {
        const atoms = Array.from({ length: given.atoms }, (_, i) => i + 1);
        const program = { ...given, costs: [], externals: [], outputs: atoms.map((atom) => [atom, atom]) };
        const contents = formats.map((format, half) => {
          const ground = toGround({ ...program, rules: program.rules.filter((_, i) => i % 2 === half) });
          ground.nameOf = (name) => `p(${name})`;
          return groundText({ features: Features.NONE, program: ground, dialect: "aspif" }, format, () => undefined);
        });
        const shown = (model) => atoms.flatMap((atom) => (isTrueIn(model, atom) ? `p(${atom})` : [])).join(" ");
        expect(await answersOf(contents, { keepsFacts })).toEqual(stableModels(program).map(shown).sort());
      }),
      runs(200),
    ));

  it("keep apart the conditions under which one name is shown", async () => {
    const ground = "asp 1 0 0\n1 1 2 1 2 0 0\n4 1 t 1 1\n4 1 t 1 2\n0\n";
    expect(await answersOf([ground, "u :- t."])).toEqual(["", "t u", "t u", "t u"]);
  });

  it.each([
    ["asp 1 0 0 incremental\n0\n0\n", "a.", {}, /not supported with the steps of/],
    ["asp 1 0 0\n0\n", "#include <incmode>.", {}, /not supported with an incremental program/],
    ["asp 1 0 0\n0\n", "a.", { dialect: "lparse" }, /not supported with --dialect=lparse/],
    [`asp 1 0 0\n2 0 1 1 ${2 ** 52}\n0\n`, `{ a }. #minimize { ${2 ** 52} : a }.`, {}, /add up to more/],
  ])("are refused for %j and %j", (ground, source, options, message) => {
    expect(() => load([ground, source], options)).toThrow(message);
  });
});
