/** Measures how time and memory grow with ten times the input. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { readRows } from "../src/batch/results/results-file.js";
import { integer, parseArguments } from "../src/cli/options/options.js";
import { stdout } from "../src/cli/output/stdout.js";
import { runScript, WASMODELS } from "./script.js";

const OPTIONS = { size: integer("the smaller size (default 100000)", [10, 1_000_000], 100_000) };
const MOST_GROWTH = 12;

const lines = (count: number, line: (i: number) => string): string =>
  Array.from({ length: count }, (_, i) => line(i)).join("\n");

const PROGRAMS: Record<string, (size: number) => string> = {
  facts: (size) => lines(size, (i) => `edge(n${i},n${(i * 7919 + 1) % size}).`),
  "facts with a join": (size) => `${PROGRAMS.facts(size)}\nhop(X,Z) :- edge(X,Y), edge(Y,Z).`,
  "facts with choices": (size) => `${PROGRAMS.facts(size)}\n{ in(X,Y) } :- edge(X,Y).\n:- in(X,Y), in(Y,Z).`,
  "a chain of rules": (size) => `{ a(0) }.\n${lines(size, (i) => `a(${i + 1}) :- a(${i}).`)}`,
};

/** A batch of one run, since its row has the peak memory, and the time without Node's start. */
function measure(program: string, folder: string): { seconds: number; megabytes: number } {
  const [file, results] = [join(folder, "program.lp"), join(folder, "results.jsonl")];
  writeFileSync(file, program);
  rmSync(results, { force: true });
  spawnSync(WASMODELS[0], [WASMODELS[1], "batch", file, `--out=${results}`]);
  const [{ status, seconds, peakMegabytes }] = readRows(results);
  if (status !== "satisfiable") throw new Error(`a run ended with the status ${status}`);
  return { seconds: seconds.total, megabytes: peakMegabytes! };
}

async function main(args: string[]): Promise<number> {
  const { size } = parseArguments(args, OPTIONS).options;
  const folder = mkdtempSync(join(tmpdir(), "wasmodels-bench-"));
  let worst = 0;
  try {
    stdout.write(
      `| From ${size} to ${10 * size} | Seconds | Growth | Peak MB | Growth |\n| --- | ---: | ---: | ---: | ---: |\n`,
    );
    for (const [name, program] of Object.entries(PROGRAMS)) {
      const [small, large] = [size, 10 * size].map((each) => measure(program(each), folder));
      const cells = (["seconds", "megabytes"] as const).map((unit) => {
        const growth = large[unit] / small[unit];
        worst = Math.max(worst, growth);
        return `${Number(small[unit].toPrecision(3))} to ${Number(large[unit].toPrecision(3))} | ${growth.toFixed(1)}`;
      });
      stdout.write(`| ${name} | ${cells.join(" | ")} |\n`);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  return Number(worst > MOST_GROWTH);
}

await runScript({ usage: "npm run ts -- benchmarks/scaling.ts", groups: { Options: OPTIONS }, examples: [] }, main);
