/** Finds the deadlock of the dining philosophers, and times wasmodels and clingo on the programs that `mc` prints. */
import { spawnSync } from "node:child_process";
import { inputError } from "../src/base/errors.js";
import { integer, parseArguments, single, text } from "../src/cli/options/options.js";
import { stdout } from "../src/cli/output/stdout.js";
import { FIRINGS } from "../src/nets/net.js";
import { philosophers } from "./philosophers.js";
import { runScript, WASMODELS } from "./script.js";

const OPTIONS = {
  sizes: single(
    "the numbers of philosophers (default 6,8,10,12)",
    "numbers from 2 up, with commas between them",
    (written) => (/^(?:(?:[2-9]|[1-9]\d+)(?:,|$))+$/.test(written) ? written.match(/\d+/g)!.map(Number) : undefined),
    [6, 8, 10, 12],
    { placeholder: "N,..." },
  ),
  clingo: text("the program to compare with (default clingo)", { placeholder: "PATH" }),
  limit: integer("seconds for each run (default 10)", [1, 86_400], 10),
  print: integer("only print the net of this many philosophers", [2, 100_000], undefined),
};

const [SATISFIABLE, UNSATISFIABLE] = [[10, 30], [20]];

/** `output` is undefined if the time ran out. An exit code that is not expected ends the benchmark. */
function timed(
  command: string[],
  input: string,
  expected: number[],
  limit: number,
): { output?: string; seconds: number } {
  const started = performance.now();
  const settings = {
    input,
    encoding: "utf8",
    timeout: 1000 * limit,
    killSignal: "SIGKILL",
    maxBuffer: 2 ** 30,
  } as const;
  const { stdout: output, stderr, status, error } = spawnSync(command[0], command.slice(1), settings);
  const seconds = (performance.now() - started) / 1000;
  if ((error as NodeJS.ErrnoException | undefined)?.code === "ETIMEDOUT") return { seconds };
  if (error)
    throw inputError("invalid-option", `cannot run ${command[0]}: ${error.message}`, "--clingo names its path");
  if (!expected.includes(status!))
    throw inputError("invalid-option", `${command.join(" ")} exited with ${status}`, stderr.trim());
  return { output, seconds };
}

function row(count: number, firing: string, clingo: string, limit: number): (string | number)[] {
  const net = philosophers(count);
  const mc = [...WASMODELS, "mc", "-", "--deadlock", `--firing=${firing}`];
  const cell = (...runs: ReturnType<typeof timed>[]): string =>
    runs.some(({ output }) => output === undefined)
      ? `> ${limit}`
      : runs.reduce((sum, { seconds }) => sum + seconds, 0).toFixed(2);
  const search = timed([...mc, "--outf=2"], net, [1], limit);
  if (search.output === undefined) return [count, firing, "-", cell(search), "-", "-"];
  const bound: number = JSON.parse(search.output).steps.length;
  const [below, at] = [bound - 1, bound].map((n) => timed([...mc, "--program", `--bound=${n}`], net, [0], 600).output!);
  const solvers = [WASMODELS, [clingo]].map((solver) =>
    cell(timed([...solver, "-q"], below, UNSATISFIABLE, limit), timed([...solver, "-q"], at, SATISFIABLE, limit)),
  );
  return [count, firing, bound, cell(search), ...solvers];
}

async function main(args: string[]): Promise<number> {
  const { sizes, clingo = "clingo", limit, print } = parseArguments(args, OPTIONS).options;
  if (print !== undefined) {
    stdout.write(philosophers(print));
    return 0;
  }
  stdout.write("| Philosophers | Firing | Bound | `mc`, s | Programs: wasmodels, s | Programs: clingo, s |\n");
  stdout.write("| ---: | --- | ---: | ---: | ---: | ---: |\n");
  for (const firing of FIRINGS) {
    for (const count of sizes) {
      stdout.write(`| ${row(count, firing, clingo, limit).join(" | ")} |\n`);
      stdout.flush();
    }
  }
  return 0;
}

await runScript({ usage: "npm run ts -- benchmarks/nets.ts", groups: { Options: OPTIONS }, examples: [] }, main);
