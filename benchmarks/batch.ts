/** Times `wasmodels batch` on many small programs beside a shell loop over native clingo. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { inputError } from "../src/base/errors.js";
import { isInstalled } from "../src/batch/run/outside-solver.js";
import { readRows } from "../src/batch/results/results-file.js";
import { integer, parseArguments } from "../src/cli/options/options.js";
import { stdout } from "../src/cli/output/stdout.js";
import { programText } from "./families.js";
import { colouring } from "./generators.js";
import { upTo } from "./graphs.js";
import { runScript, WASMODELS } from "./script.js";

const OPTIONS = {
  programs: integer("how many (default 1000)", [1, 100_000], 1000),
  jobs: integer("at a time, on both sides (default 1)", [1, 256], 1, { short: "j" }),
};

const SMALL = { encodings: ["colouring"], generator: colouring(12, 22, 3) };

function timed([program, ...args]: string[], cwd: string, input = ""): { seconds: number; output: string } {
  const start = performance.now();
  const { stdout: output } = spawnSync(program, args, { cwd, input, encoding: "utf8", maxBuffer: 2 ** 30 });
  return { seconds: (performance.now() - start) / 1000, output };
}

async function main(args: string[]): Promise<number> {
  const { options, operands } = parseArguments(args, OPTIONS);
  if (operands.length > 0)
    throw inputError("invalid-option", `'${operands[0]}' is no option`, "--help lists the options");
  if (!isInstalled("clingo"))
    throw inputError("invalid-option", "there is no program clingo", "install it (Debian: gringo)");
  const folder = mkdtempSync(join(tmpdir(), "wasmodels-bench-"));
  try {
    const names = upTo(options.programs).map((instance) => `${instance}.lp`);
    names.forEach((name, i) => writeFileSync(join(folder, name), programText(SMALL, i + 1)));
    const batch = timed([...WASMODELS, "batch", ".", "--out=results.jsonl", `--jobs=${options.jobs}`], folder);
    const loop = timed(["xargs", "-n1", `-P${options.jobs}`, "clingo", "--quiet", "-V0"], folder, names.join("\n"));
    const rows = readRows(join(folder, "results.jsonl"));
    const agree = ["SATISFIABLE", "UNSATISFIABLE"].every((result) => {
      const ours = rows.filter(({ status }) => status === result.toLowerCase());
      return ours.length === loop.output.split("\n").filter((line) => line === result).length;
    });
    stdout.write(`wasmodels batch: ${batch.seconds.toFixed(2)} s\nclingo by xargs: ${loop.seconds.toFixed(2)} s\n`);
    stdout.write(
      `ratio: ${(batch.seconds / loop.seconds).toFixed(2)}\n${agree ? "" : "DISAGREEMENT in the results\n"}`,
    );
    return Number(!agree);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

await runScript({ usage: "npm run ts -- benchmarks/batch.ts", groups: { Options: OPTIONS }, examples: [] }, main);
