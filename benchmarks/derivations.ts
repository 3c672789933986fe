/**
 * Solves a program, and again under another seed while each derivation is checked against the first run's last answer.
 * Usage: npm run ts -- benchmarks/derivations.ts MILLIONS_OF_TICKS FILE...
 */
import { readFileSync } from "node:fs";
import { loadProgram } from "../src/load/load.js";
import { solveWatched } from "../test/support/derivations.js";

const [millions, ...names] = process.argv.slice(2);
const ticks = 1e6 * Number(millions);
if (!(ticks > 0) || names.length === 0) throw new Error("give the most ticks of a run, in millions, and the files");
const load = (): ReturnType<typeof loadProgram> =>
  loadProgram(names.map((name) => ({ name, content: readFileSync(name) })));

const { summary, last } = await solveWatched(load(), [], [{}], ticks);
if (last) {
  const { counts } = await solveWatched(load(), [last], [{ settings: { seed: 1 } }], ticks);
  console.log(
    `${summary.result}; its answer survived ${[...counts].map(([label, count]) => `${count} of ${label}`).join(", ")}`,
  );
} else console.log(`${summary.result}: there is no answer to check against`);
