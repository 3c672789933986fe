import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished, vi } from "vitest";
import { bareOutcome, makeRow, type Row } from "../../../src/batch/results/results.js";
import { start } from "./backend-cli.js";

export const ENDLESS_GROUNDING = "n(0). n(X+1) :- n(X).";
/** Its work grows with the square of its atoms, so it reaches no limit on size. */
export const SLOW_GROUNDING = "n(1). n(X+Y) :- n(X), n(Y).";
export const AWKWARD_NAMES = [
  "two words.lp",
  `it's "quoted".lp`,
  "<script>alert(1)<.lp",
  "=1+1.lp",
  "-n.lp",
  "$(id);.lp",
];

export const MARKUP_NAME = "a_b&c%<x>";

const GATED_SOLVER = fileURLToPath(new URL("gated-solver.js", import.meta.url));
export const GATED = `"${process.execPath}" '${GATED_SOLVER}'`;

export const eventually = <T>(check: () => T) => vi.waitFor(check, { timeout: 120_000 });

/** An orphan that has ended stays a zombie until something reaps it. */
export const isRunning = (id: string) =>
  /^\s*[^Z\s]/.test(spawnSync("ps", ["-o", "stat=", "-p", id]).stdout.toString());

/** A folder that lasts for one test, and the built command working in it. */
export function workspace(files: Record<string, string | Uint8Array> = {}) {
  const folder = mkdtempSync(join(tmpdir(), "batch test %j "));
  const path = (name: string) => join(folder, name);
  const read = (name: string) => readFileSync(path(name), "utf8");
  const write = (name: string, text: string | Uint8Array) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), text, { mode: typeof text === "string" && text.startsWith("#!") ? 0o755 : 0o644 });
  };
  const begin = (...args: string[]) => {
    const run = start(args, "", {}, folder);
    onTestFinished(() => void run.child.kill());
    return run;
  };
  const rows = (name = "r.jsonl"): Row[] =>
    (existsSync(path(name)) ? read(name).split("\n").slice(0, -1) : []).map((line) => JSON.parse(line));
  for (const [name, text] of Object.entries(files)) write(name, text);
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  const run = (...args: string[]) => begin(...args).finished;
  return {
    folder,
    path,
    read,
    write,
    rows,
    begin,
    run,
    batch: (...args: string[]) => run("batch", "--out=r.jsonl", ...args),
  };
}

export function row(fields: Partial<Row> & { time?: number } = {}): Row {
  const label = {
    instance: "i.lp",
    entry: "a",
    constants: {},
    seed: null,
    files: [],
    command: null,
    options: [],
    hash: "0",
  };
  const { time = 1, ...rest } = fields;
  return { ...makeRow(label, bareOutcome("satisfiable", time)), ...rest };
}
