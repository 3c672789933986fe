import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { CoreBackend } from "../../src/backends/core.js";
import { UNLIMITED } from "../../src/base/control.js";
import { checkBackend } from "../support/backend-contract.js";
import { randomTuning, runs } from "../support/random-program.js";

describe("the core", { timeout: 3_600_000 }, () => {
  const { numRuns, seed } = runs(1000);

  it("agrees with brute force", () => checkBackend(() => new CoreBackend({}, UNLIMITED), { runs: numRuns, seed }));

  it("agrees with brute force under any options", () => {
    const tunings = fc.sample(randomTuning(), { numRuns: 200, seed });
    let next = 0;
    return checkBackend(() => new CoreBackend(tunings[next++ % 200], UNLIMITED), { runs: numRuns, seed: seed + 1 });
  });

  it("refuses an unknown option, and a value out of range", () => {
    expect(() => new CoreBackend({ minimize: 1 }, UNLIMITED)).toThrow("the core has no option minimize");
    expect(() => new CoreBackend({ minimise: 2 }, UNLIMITED)).toThrow("2 is no value for minimise");
  });
});
