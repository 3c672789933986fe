/** Times `wasmodels compare` on a large study whose rows are all there, so that it only resumes and reports. */
import { spawnSync } from "node:child_process";
import { mkdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Random } from "../src/backends/random.js";
import { inputError } from "../src/base/errors.js";
import { planJobs, type Job } from "../src/batch/plan.js";
import { bareOutcome, makeRow, type Outcome } from "../src/batch/results/results.js";
import { environmentOf } from "../src/batch/run/environment.js";
import { integer, parseArguments } from "../src/cli/options/options.js";
import { stdout } from "../src/cli/output/stdout.js";
import { upTo } from "./graphs.js";
import { pathTo, runScript, WASMODELS } from "./script.js";

const OPTIONS = {
  instances: integer("in 20 families, of which half optimise (default 10000)", [1, 100_000], 10_000),
  entries: integer("how many (default 5)", [2, 1000], 5),
  seeds: integer("how many (default 2)", [1, 10_000], 2),
};

const LIMITS = { seconds: 60, megabytes: 4096 };
const FAMILIES = 20;
/** As many as a row of our core has. */
const COUNTERS = 50;

/** Made-up figures, in rows as large as real ones. */
function outcomeOf(job: Job, random: Random): Outcome {
  const time = (Number(job.entry.slice(1)) * 10 ** (random.below(5000) / 1000)) / 1000;
  const total = Number(Math.min(time, LIMITS.seconds).toFixed(5));
  const optimises = job.instance.includes("costs");
  const status = total === LIMITS.seconds ? "timeout" : optimises ? "optimum" : "satisfiable";
  const least = status === "timeout" ? 100 + random.below(20) : 100;
  const improvements = upTo(5).map((i) => ({
    seconds: Number(((total * i) / 6).toFixed(5)),
    costs: [least + 50 - 10 * i],
  }));
  return {
    ...{ ...bareOutcome(status, total), answers: 5, size: { atoms: 1000, rules: 1000 + random.below(1000) } },
    ...(optimises && { costs: [least], lowerBound: [90], improvements, bounds: [{ seconds: 0.001, costs: [90] }] }),
    seconds: { total, ground: total / 4, translate: total / 4, search: total / 2, cpu: total },
    statistics: Object.fromEntries(upTo(COUNTERS).map((i) => [`counter ${i}`, random.below(1000)])),
  };
}

async function main(args: string[]): Promise<number> {
  const { options, operands } = parseArguments(args, OPTIONS);
  if (operands.length > 0)
    throw inputError("invalid-option", `'${operands[0]}' is no option`, "--help lists the options");
  const folder = pathTo("../build/report");
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(join(folder, "out"), { recursive: true });
  process.chdir(folder);
  const instances = upTo(options.instances).map((i) => `in/${i % 2 ? "costs" : "plain"}-${i % FAMILIES}/${i}.lp`);
  for (const path of instances) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, "a.\n");
  }
  const entries = upTo(options.entries).map((i) => ({ name: `e${i}`, files: [], command: null, options: [] }));
  const jobs = planJobs({ instances, entries, constants: [{}], seeds: upTo(options.seeds), limits: LIMITS });
  const [random, environment] = [new Random(1), await environmentOf(jobs[0], undefined)];
  const lines = jobs.map((job) => `${JSON.stringify(makeRow(job, outcomeOf(job, random), environment))}\n`);
  writeFileSync("out/results.jsonl", lines.join(""));

  const start = performance.now();
  const command = ["compare", "in", ...entries.map(({ name }) => `--config=${name}=`), `--seeds=${options.seeds}`];
  const { status } = spawnSync(WASMODELS[0], [WASMODELS[1], ...command, "--out=out"], {
    stdio: ["ignore", "ignore", "inherit"],
  });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) return 1;
  const size = (name: string): string => `${(statSync(join("out", name)).size / 2 ** 20).toFixed(1)} MB`;
  stdout.write(`${jobs.length} rows (${size("results.jsonl")}) reported in ${seconds.toFixed(2)} s\n`);
  stdout.write(`${join(folder, "out/report.html")} has ${size("report.html")}\n`);
  return 0;
}

await runScript({ usage: "npm run ts -- benchmarks/report.ts", groups: { Options: OPTIONS }, examples: [] }, main);
