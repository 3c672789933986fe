/** Runs the families on wasmodels and its peers, one process at a time. Exits 1 if one fails or they disagree. */
import { existsSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inputError } from "../src/base/errors.js";
import { describeDisagreement, findDisagreements } from "../src/batch/compare/disagreements.js";
import { makeFolderFor, writing } from "../src/batch/files.js";
import { isInstalled } from "../src/batch/run/outside-solver.js";
import { planJobs, type Job } from "../src/batch/plan.js";
import { readRows } from "../src/batch/results/results-file.js";
import { isFailure } from "../src/batch/results/results.js";
import { commandWords } from "../src/cli/options/backend.js";
import { execute } from "../src/cli/commands/execution.js";
import { printedLines, troubleLines } from "../src/cli/output/batch-summary.js";
import { flag, integer, parseArguments, single, text, type OptionValues } from "../src/cli/options/options.js";
import { stdout } from "../src/cli/output/stdout.js";
import { FAMILIES, programText, selectedFamilies, twinText } from "./families.js";
import { upTo } from "./graphs.js";
import { scipProgram } from "./integer/agreement.js";
import { pathTo, runScript, WASMODELS } from "./script.js";
import { tableHead, tableRow } from "./table.js";

const PEERS: Record<string, string[]> = {
  clingo: ["clingo"],
  "clingo-wasm": [process.execPath, pathTo("clingo-wasm.js")],
  scip: [process.execPath, pathTo("scip.js")],
};
const PEER_NAMES = Object.keys(PEERS);
const MEGABYTES = 8192;

function peerList(list: string): string[] | undefined {
  if (list === "none") return [];
  return list.split(",").every((peer) => PEER_NAMES.includes(peer)) ? [...new Set(list.split(","))] : undefined;
}

const OPTIONS = {
  instances: integer("instances of each family (default 5)", [1, 10_000], 5),
  "time-limit": integer("for each run (default 30)", [1, 1_000_000], 30, { placeholder: "SECONDS" }),
  peers: single(
    `none, or some of ${PEER_NAMES} (default clingo,clingo-wasm)`,
    `none, or some of ${PEER_NAMES}`,
    peerList,
    ["clingo", "clingo-wasm"],
    {
      placeholder: "LIST",
    },
  ),
  flags: single("more options for wasmodels", "options, with every quote closed", commandWords, [] as string[], {
    placeholder: "OPTIONS",
  }),
  out: text("where the programs and results.jsonl go (default build/benchmarks)", { placeholder: "FOLDER" }),
  resume: flag("keep the rows of earlier runs, whichever build made them"),
  "write-only": flag("write the programs, as FAMILY-N.lp with any twin as FAMILY-N.opb, and run nothing"),
};

type Options = OptionValues<typeof OPTIONS>;

const twinFile = (program: string): string => program.replace(/\.lp$/, ".opb");

function writeInstances(name: string, count: number, folder: string): string[] {
  const family = FAMILIES[name];
  return upTo(Math.min(count, family.size ?? Infinity)).map((instance) => {
    const file = join(folder, `${name}-${instance}.lp`);
    makeFolderFor(file);
    writing(file, () => writeFileSync(file, programText(family, instance)));
    const twin = twinText(family, instance);
    if (twin) writing(twinFile(file), () => writeFileSync(twinFile(file), twin));
    return file;
  });
}

/** wasmodels too enters as an outside solver, so that its start-up counts as the peers' does. */
function jobsOf(name: string, instances: string[], { peers, flags, "time-limit": seconds }: Options): Job[] {
  const options = [`--models=${FAMILIES[name].exhaustive ? 0 : 1}`];
  const able = peers.filter((peer) => peer !== "scip" || existsSync(twinFile(instances[0])));
  const entries = ["wasmodels", ...able].map((solver) => {
    const command = [...(PEERS[solver] ?? [...WASMODELS, ...flags]), "--quiet=2"];
    return { name: solver, files: [], command, options };
  });
  return planJobs({ instances, entries, constants: [{}], seeds: [null], limits: { seconds, megabytes: MEGABYTES } });
}

async function race(families: Map<string, string[]>, results: string, options: Options): Promise<number> {
  if (options.peers.includes("clingo") && !isInstalled("clingo")) {
    throw inputError(
      "invalid-option",
      "there is no program clingo",
      "install it (Debian: gringo), or give --peers=clingo-wasm",
    );
  }
  if (options.peers.includes("scip")) scipProgram();
  // Reading first refuses a file that is not ours.
  if (!options.resume && existsSync(results) && readRows(results).length > 0) rmSync(results);
  const jobs = [...families].flatMap(([name, instances]) => jobsOf(name, instances, options));
  const local = {
    executor: "local",
    jobs: 1,
    sbatch: [] as string[],
    "runs-per-task": undefined,
    csv: undefined,
  } as const;
  const { rows, missing } = await execute(jobs, results, local);
  if (missing > 0)
    throw inputError("invalid-option", "the benchmark is unfinished", "add --resume to keep the finished runs");
  const solvers = ["wasmodels", ...options.peers];
  stdout.write(tableHead(solvers));
  for (const [name, instances] of families) {
    const ofFamily = rows.filter(({ instance }) => instances.includes(instance));
    stdout.write(tableRow(name, solvers, ofFamily, options["time-limit"]));
  }
  const disagreements = findDisagreements(rows).map((found) => `DISAGREEMENT: ${describeDisagreement(found)}`);
  stdout.write(printedLines(["", ...(disagreements.length > 0 ? disagreements : ["No results disagree."])]));
  stdout.write(printedLines(troubleLines(rows, true)));
  return Number(disagreements.length > 0 || rows.some(isFailure));
}

async function main(args: string[]): Promise<number> {
  const { options, given, operands } = parseArguments(args, OPTIONS);
  const idle = (["time-limit", "peers", "flags", "resume"] as const).find((name) => given.has(name));
  if (idle && options["write-only"])
    throw inputError("invalid-option", `--${idle} has no effect with --write-only`, "leave one of them out");
  const folder = options.out ?? pathTo("../build/benchmarks");
  const families = new Map(
    selectedFamilies(operands).map((name) => [name, writeInstances(name, options.instances, folder)]),
  );
  if (!options["write-only"]) return race(families, join(folder, "results.jsonl"), options);
  stdout.write(printedLines([...families.values()].flat()));
  return 0;
}

const usage = `npm run bench -- [FAMILY...]\n\nFamilies, by name or by a part of it: thesis ${Object.keys(FAMILIES).join(" ")}`;
await runScript({ usage, groups: { Options: OPTIONS }, examples: [] }, main);
