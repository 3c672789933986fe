import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { start } from "../support/processes/backend-cli.js";
import { isRunning } from "../support/processes/batch-cli.js";
import { needProgram } from "../support/processes/installed.js";

const MOCK = `"${process.execPath}" '${fileURLToPath(new URL("../support/processes/mock-solver.js", import.meta.url))}'`;
const PROGRAM = "{a;b;c}. :- not a, not b. :- a, b. :- #sum { 2:a; 3:b; 4:c } > 6.";

let folder: string;
let temporary: string;

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "external-test-"));
  mkdirSync((temporary = join(folder, "temporary files")));
});

afterEach(() => {
  const left = readdirSync(temporary);
  rmSync(folder, { recursive: true });
  expect(left).toEqual([]);
});

const startWith = (solver: string, ...args: string[]) =>
  start(["--backend=external", "--external-solver", solver, ...args], PROGRAM, { TMPDIR: temporary });

it.for([
  ["cadical", "dimacs"],
  ["minisat", "dimacs"],
  ["env minisat", "dimacs"],
  ["cryptominisat5", "dimacs"],
  ["clasp", "opb"],
  ["minisat+", "opb"],
])("enumerates with %s", async ([program, format], context) => {
  needProgram(context, program.split(" ").at(-1)!);
  const { stdout, code } = await startWith(program, `--external-format=${format}`, "0").finished;
  expect(stdout.match(/^Answer/gm)).toHaveLength(3);
  expect(code).toBe(30);
});

it.each([
  ["no-such-solver", "there is no such program"],
  [`'${fileURLToPath(import.meta.url)}'`, "it is not executable"],
  [`${MOCK} crash`, "was ended by SIGKILL"],
  [`${MOCK} complain 'no licence; $HOME'`, `exited with code 3 and no 's' line; it said "no licence; $HOME"`],
  [`${MOCK} print hello`, `no 's' line; it said "hello"`],
  [`${MOCK} print UNSATISFIABLE`, "no 's' line"],
  [`${MOCK} print 'c UNKNOWN' 3`, "no 's' line"],
  [`${MOCK} print 's MAYBE'`, 'gave the unknown verdict "MAYBE"'],
  [`${MOCK} print 's SATISFIABLE|s UNSATISFIABLE'`, "two different verdicts"],
  [`${MOCK} print 's UNSATISFIABLE' 10`, "answered UNSATISFIABLE but exited with code 10"],
  [`${MOCK} print 's SATISFIABLE'`, "gave no values"],
  [`${MOCK} print 's SATISFIABLE|v 1 two 0'`, '"two", which is no literal'],
  [`${MOCK} print 's SATISFIABLE|v 1 99999 0'`, '"99999", which is no literal'],
  [`${MOCK} print 's SATISFIABLE|v 1 2 -2 0'`, "both true and false"],
  [`${MOCK} print 's SATISFIABLE|v -1 0'`, "no model of the formula"],
])("explains a solver's failure (%#)", async (solver, cause) => {
  const { stdout, stderr, code } = await startWith(solver).finished;
  expect(stderr).toContain(cause);
  expect(stderr.trimEnd().split("\n")).toHaveLength(2);
  expect(stdout).not.toMatch(/Answer|SATISFIABLE/);
  expect(code).toBe(65);
});

it("passes on that the solver gave up", async () =>
  expect((await startWith(`${MOCK} print 's UNKNOWN'`).finished).stdout).toMatch(/^UNKNOWN$/m));

it.for([
  "cadical -t 1",
  "cadical -q -c 10",
  "cryptominisat5 --maxconfl 10",
  "minisat -cpu-lim=1",
  "clasp --time-limit=1",
])("passes on that %s gave up", { timeout: 60_000 }, async (solver, context) => {
  needProgram(context, solver.split(" ")[0]);
  const pigeons = "1 { in(P,1..14) } :- P = 1..15. :- in(P,H), in(Q,H), P < Q.";
  const args = ["--backend=external", `--external-solver=${solver}`, "--lazy=never", "-V0"];
  expect(await start(args, pigeons, { TMPDIR: temporary }).finished).toEqual({
    stdout: "UNKNOWN\n",
    stderr: "",
    code: 0,
  });
});

it("gives the strict OPB header to a solver that refuses the other", async () =>
  expect((await startWith(`${MOCK} strict`, "--external-format=opb").finished).code).toBe(20));

it("says when it cannot write the formula", async () => {
  const args = ["--backend=external", `--external-solver=${MOCK} crash`];
  const { stderr, code } = await start(args, PROGRAM, { TMPDIR: join(folder, "missing") }).finished;
  expect(stderr).toContain("set TMPDIR");
  expect(code).toBe(65);
});

it.for(["SIGINT", "SIGTERM", "time limit"] as const)("ends the solver and its child on %s", async (cause, context) => {
  needProgram(context, "ps");
  const idFile = join(folder, "ids");
  const run = startWith(`${MOCK} hang '${idFile}'`, ...(cause === "time limit" ? ["--time-limit=3"] : []));
  const ids = await vi.waitFor(() => /(\d+) (\d+)\n/.exec(readFileSync(idFile, "utf8"))!.slice(1), 60_000);
  if (cause !== "time limit") run.child.kill(cause);
  expect(await run.finished).toMatchObject({ code: 1, stdout: expect.stringContaining("UNKNOWN") });
  await vi.waitFor(() => expect(ids.filter(isRunning)).toEqual([]), 60_000);
});
