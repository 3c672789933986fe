import { expect, it } from "vitest";
import { wasmodels } from "../support/processes/backend-cli.js";

const PROGRAM = "q(1). a :- q(1;2).";

it("takes the default dialect from WASMODELS_DIALECT, and lets --dialect override it", async () => {
  const run = (value: string, ...args: string[]) => wasmodels(["-V0", ...args], PROGRAM, { WASMODELS_DIALECT: value });
  const derivesA = expect.stringMatching(/\ba\b/);
  const lacksA = expect.stringMatching(/^q\(1\)\n/);
  expect(await run("gringo")).toMatchObject({ stdout: derivesA, stderr: "" });
  expect(await run("gringo", "--dialect=lparse")).toMatchObject({ stdout: lacksA, stderr: "" });
  expect(await run("")).toMatchObject({ stdout: lacksA, stderr: expect.stringContaining("the dialects differ") });
  expect(await run("clingo")).toMatchObject({
    code: 65,
    stderr: expect.stringContaining("'clingo' is no value for WASMODELS_DIALECT"),
  });
});
