/** Races Z3 on job shops and random temporal problems. */
import { spawnSync } from "node:child_process";
import { Random } from "../src/backends/random.js";
import { inputError } from "../src/base/errors.js";
import { mean } from "../src/batch/compare/statistics.js";
import { integer, parseArguments } from "../src/cli/options/options.js";
import { stdout } from "../src/cli/output/stdout.js";
import { jobShop, temporal, type Problem } from "./difference-problems.js";
import { upTo } from "./graphs.js";
import { pathTo, runScript, WASMODELS } from "./script.js";

const OPTIONS = {
  instances: integer("instances of each family (default 3)", [1, 1000], 3),
  "time-limit": integer("seconds for each run (default 5)", [1, 100_000], 5),
};

const FAMILIES: Record<string, (random: Random) => Problem> = {
  "job-shop-8x8": (random) => jobShop(random, 8, 8),
  "job-shop-10x10": (random) => jobShop(random, 10, 10),
  "job-shop-12x12": (random) => jobShop(random, 12, 12),
  "temporal-35-175": (random) => temporal(random, 35, 175),
  "temporal-35-210": (random) => temporal(random, 35, 210),
  "temporal-35-245": (random) => temporal(random, 35, 245),
  "temporal-50-350": (random) => temporal(random, 50, 350),
};

interface Outcome {
  /** "sat", "unsat" or the optimum; undefined at the time limit. */
  result: string | undefined;
  seconds: number;
}

function timed([command, ...args]: string[], input: string, limit: number, read: (text: string) => string): Outcome {
  const started = performance.now();
  const run = spawnSync(command, args, { input, encoding: "utf8", timeout: 1000 * limit, killSignal: "SIGKILL" });
  if ((run.error as NodeJS.ErrnoException)?.code === "ETIMEDOUT") return { result: undefined, seconds: limit };
  if (run.error || run.stderr)
    throw inputError("invalid-option", `${command} failed: ${run.error?.message ?? run.stderr}`);
  return { result: read(run.stdout), seconds: (performance.now() - started) / 1000 };
}

function race({ encoding, facts, objective, smt }: Problem, limit: number): Outcome[] {
  const flags = ["--outf=2", "-q", ...(objective ? [`--minimize-variable=${objective}`] : [])];
  const own = timed([...WASMODELS, pathTo(`encodings/${encoding}.lp`), "-", ...flags], facts, limit, (text) => {
    const { Result, Models } = JSON.parse(text);
    return Result === "OPTIMUM FOUND" ? `${Models.Costs}` : Result.replace("ISFIABLE", "").toLowerCase();
  });
  return [own, timed(["z3", "-in"], smt, limit, (text) => /\(\w+ (\d+)\)/.exec(text)?.[1] ?? text.trim())];
}

async function main(args: string[]): Promise<number> {
  const { options, operands } = parseArguments(args, OPTIONS);
  let disagreements = 0;
  stdout.write("| Family | Instances | Solved: wasmodels | Solved: z3 | Seconds: wasmodels | Seconds: z3 |\n");
  stdout.write(`| --- |${" ---: |".repeat(5)}\n`);
  for (const [family, generate] of Object.entries(FAMILIES)) {
    if (operands.length > 0 && !operands.some((part) => family.includes(part))) continue;
    const races = upTo(options.instances).map((seed) => race(generate(new Random(seed)), options["time-limit"]));
    for (const [i, [own, peer]] of races.entries()) {
      if (!own.result || !peer.result || own.result === peer.result) continue;
      process.stderr.write(`${family} ${i + 1}: wasmodels gives ${own.result}, and z3 ${peer.result}\n`);
      disagreements++;
    }
    const solvers = [0, 1].map((solver) => races.map((outcomes) => outcomes[solver]));
    const solved = solvers.map((runs) => runs.filter(({ result }) => result).length);
    const seconds = solvers.map((runs) => Math.exp(mean(runs.map((run) => Math.log(run.seconds)))).toFixed(2));
    stdout.write(`| ${[family, races.length, ...solved, ...seconds].join(" | ")} |\n`);
    stdout.flush();
  }
  return Number(disagreements > 0);
}

const usage = "npm run ts -- benchmarks/difference.ts [FAMILY...]";
await runScript({ usage, groups: { Options: OPTIONS }, examples: [] }, main);
