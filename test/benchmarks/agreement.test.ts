import { expect, it, onTestFinished } from "vitest";
import { FAMILIES } from "../../benchmarks/families.js";
import { disagreements, SMALL_FAMILIES } from "../../benchmarks/integer/agreement.js";
import { needPeer } from "../support/processes/peers.js";

it.for(SMALL_FAMILIES)("finds SCIP's optimum in %s", async (name, context) =>
  expect(await disagreements(needPeer(context, "scip"), name, [1, 2, 3])).toEqual([]),
);

it("notices an encoding that lacks a constraint", async (context) => {
  FAMILIES.faulty = { ...FAMILIES["small-facilities-capacitated"], encodings: ["facilities"] };
  onTestFinished(() => void delete FAMILIES.faulty);
  expect(await disagreements(needPeer(context, "scip"), "faulty", [1, 2, 3])).toContainEqual(
    expect.stringMatching(/^faulty-\d: wasmodels gives \d+, and SCIP \d+$/),
  );
});
