import { describe, expect, it } from "vitest";
import { workspace } from "../../support/processes/batch-cli.js";

const PICK = "1 { pick(X) : item(X) } 1 :- item(_).";

describe("equiv", () => {
  it.each([
    [PICK, "ground to nothing that is shown; nothing defines item/1"],
    [`colour(red; blue). ${PICK}`, "ground to facts alone; nothing defines item/1"],
    ["{ a }. :- a. :- not a.", "neither program has an answer set"],
  ])("says that %s equals itself only vacuously", async (program, cause) => {
    const { stdout, code } = await workspace({ "p.lp": program }).run("equiv", "p.lp", "p.lp");
    expect([code, stdout]).toEqual([
      0,
      expect.stringMatching(`^Equivalent \\(visible\\), but only vacuously.\n.*${cause}`),
    ]);
  });

  it.each([
    `item(1..2). ${PICK}`,
    "e(1,2). r(X) :- e(X,_). loop :- e(X,X). bad :- loop.",
    `${PICK} #external item(1).`,
  ])("does not say so of %s", async (program) => {
    const notion = program.includes("#external") ? "modular" : "visible";
    const { stdout } = await workspace({ "p.lp": program }).run("equiv", "p.lp", "p.lp", `--notion=${notion}`);
    expect(stdout).toContain(`Equivalent (${notion}).`);
  });
});

it("has compare --equiv print the difference of two answer sets, and name vacuous checks", async () => {
  const { run } = workspace({
    "a.lp": "p(X) :- n(X).",
    "b.lp": "p(X) :- n(X), X != 7. p(0) :- n(7).",
    "full.lp": "n(1..200).",
    "empty.lp": "% none",
  });
  const { stdout } = await run(
    "compare",
    "full.lp",
    "empty.lp",
    "--encoding=a.lp",
    "--encoding=b.lp",
    "--equiv",
    "--out=o",
  );
  expect(stdout).toContain(
    "full.lp: a.lp has an answer set that b.lp does not; the nearest there lacks p(7), and adds p(0)\n",
  );
  expect(stdout).toMatch(/^Equivalent only vacuously in 1 of 2 checks\n {2}empty.lp: .*nothing defines n\/1/m);
});

it.each([
  ["{ p(1..3) }. :- p(X), X > 1.", "p(2) p(3)", "this constraint is violated, 2 times"],
  ["{ p(1..3) }. q(X) :- p(X).", "p(2) p(3)", "q(2) q(3) are missing, though this rule calls for them"],
  ["{ p(1..3) }. q(X) :- p(X).", "q(2) q(3)", "q(2) q(3) are unsupported: no rule for them applies"],
])("has check name each rule of %s once for %s", async (program, answer, heading) => {
  const { stdout } = await workspace({ "p.lp": program }).run("check", "p.lp", `--answer=${answer}`);
  expect(stdout.split("\n").slice(1, 5)).toEqual([
    heading,
    `  p.lp:1:14: ${program.slice(13)}`,
    "    with X=2",
    "    with X=3",
  ]);
});
