import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { expect, it } from "vitest";
import { answers } from "../support/front-end.js";
import { needProgram } from "../support/processes/installed.js";
import { randomSource, runs } from "../support/random-source.js";

const MOST_ANSWERS = 500;

const run = (program: string, args: string[], input: string) =>
  spawnSync(program, ["-Wnone", ...args], { input, encoding: "utf8", maxBuffer: 1 << 26 });

const withoutCosts = (texts: string[]) => texts.map((text) => text.replace(/ ?\$.*/, "")).sort();

it("agrees with clingo on random programs with variables", async (context) => {
  needProgram(context, "clingo");
  let satisfiable = 0;
  const property = fc.asyncProperty(randomSource, async (text) => {
    const clingo = run("clingo", [String(MOST_ANSWERS), "--outf=2", "--opt-mode=ignore"], text);
    // Other statuses: too many answer sets, or one of the pools on which clingo 5.4 fails.
    fc.pre(clingo.status === 20 || clingo.status === 30);
    const ours = await answers(text, { dialect: "gringo" });
    if (ours.length > 0) satisfiable++;
    const witnesses = JSON.parse(clingo.stdout).Call[0].Witnesses ?? [];
    const theirs = witnesses.map(({ Value }) => [...new Set(Value)].sort().join(" ")).sort();
    if (String(withoutCosts(ours)) === String(theirs) && ours.length === theirs.length && !text.includes(":~")) return;
    // clingo's solver errs on some disjunctive and some optimising programs, so there its grounder alone decides.
    expect(ours).toEqual(await answers(run("clingo", ["--mode=gringo"], text).stdout));
  });
  await fc.assert(property, runs(500));
  expect(satisfiable).toBeGreaterThan(300);
});
