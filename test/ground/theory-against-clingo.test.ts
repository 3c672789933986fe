import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, it } from "vitest";
import { groundText } from "../../src/load/write.js";
import { answers } from "../support/front-end.js";
import { load } from "../support/ground.js";
import { needPeer } from "../support/processes/peers.js";
import { runs } from "../support/random-source.js";
import { randomTheoryProgram } from "../support/theory-programs.js";

function judged(clingo: string, programs: string[]) {
  const folder = mkdtempSync(join(tmpdir(), "theory-"));
  try {
    const PROGRAMS = join(folder, "programs.json");
    writeFileSync(PROGRAMS, JSON.stringify(programs));
    const options = { env: { ...process.env, PROGRAMS }, encoding: "utf8", maxBuffer: 1 << 30 } as const;
    return JSON.parse(execFileSync(clingo, ["test/support/theory-judge.lp", "--outf=3"], options));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

it("gives clingo 5.8 the theory atoms and answers that it finds by itself", async (context) => {
  const clingo = needPeer(context, "clingo 5.8");
  const { numRuns, seed } = runs(100);
  const sources = Array.from({ length: numRuns }, (_, i) => randomTheoryProgram(seed * 1e6 + i));
  const ground = sources.map((source) => groundText(load(source), "aspif", () => undefined));
  const [theirs, ours] = [judged(clingo, sources), judged(clingo, ground)];
  expect(theirs.filter(Boolean).length).toBeGreaterThan(0.9 * numRuns);
  for (const [i, source] of sources.entries()) {
    if (!theirs[i]) continue;
    expect.soft(ours[i], source).toEqual(theirs[i]);
    expect.soft(await answers(source), source).toEqual(theirs[i].answers.map(({ shown }) => shown).sort());
  }
});
