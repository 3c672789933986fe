/** Which solver, and on what, a run is done with. */
import { spawn } from "node:child_process";
import { readFileSync, realpathSync, statSync } from "node:fs";
import { cpus } from "node:os";
import { basename } from "node:path";
import manifest from "../../../package.json" with { type: "json" };
import { killGroup } from "../../platform/kill-group.js";
import { packageFile } from "../../platform/package-file.js";
import { sha256 } from "../fingerprint.js";
import type { Environment, Label, Row } from "../results/results.js";
import { findProgram, isGroundedByUs, withoutPlaceholders } from "./outside/command.js";
import { versionIn } from "./outside/solver-log.js";

const OWN_FILES = ["dist/cli/batch-worker.cjs", "wasm/core.wasm", "wasm/wsat.wasm"].map(packageFile);
const LONGEST_PROBE_MS = 3000;
const KEPT_OF_PROBE = 4000;

/** Works once for each command. */
function remembered<T>(work: (label: Label) => T): (label: Label) => T {
  const known = new Map<string, T>();
  return (label) => {
    const key = JSON.stringify(label.command);
    if (!known.has(key)) known.set(key, work(label));
    return known.get(key)!;
  };
}

function digestOf(path: string | undefined): string {
  try {
    // Node's version is recorded anyway, and its file is large.
    return path && statSync(path).isFile() && realpathSync(path) !== process.execPath ? sha256(readFileSync(path)) : "";
  } catch {
    return "";
  }
}

/** An outside solver's first argument may be its script. */
const buildOf = remembered((label) => {
  const { command } = label;
  const files = [
    ...(isGroundedByUs(label) ? OWN_FILES : []),
    ...(command ? [findProgram(command[0]), command[1]] : []),
  ];
  return sha256(files.map(digestOf).join()).slice(0, 12);
});

/** What an outside solver answers to --version, if that is a version. */
const askedVersion = remembered(async ({ command }): Promise<string | undefined> => {
  if (!command) return `wasmodels ${manifest.version}`;
  const [program, ...args] = withoutPlaceholders(command);
  const child = spawn(program, [...args, "--version"], { stdio: ["ignore", "pipe", "ignore"], detached: true });
  const stop = (): void => killGroup(child);
  const timer = setTimeout(stop, LONGEST_PROBE_MS);
  let text = "";
  child.stdout.setEncoding("utf8").on("data", (more) => (text = (text + more).slice(0, KEPT_OF_PROBE)));
  child.on("error", () => undefined).on("exit", stop);
  await new Promise((resolve) => child.on("close", resolve));
  clearTimeout(timer);
  const lines = text.trim().split(/\r?\n/);
  const [, name = basename(program), bare] = /^(?:([\w.+-]+) )?v?([\w.+-]*\d[\w.+-]*)$/.exec(lines[0]) ?? [];
  const spelled = lines.map((line) => versionIn(line, program)).find(Boolean);
  return spelled ?? (bare && child.exitCode === 0 ? `${name} ${bare}` : undefined);
});

let processor: string | undefined;

/** `version` is what the solver has printed in this run. */
export async function environmentOf(job: Label, version: string | undefined): Promise<Environment> {
  return {
    solver: version ?? (await askedVersion(job)) ?? basename(job.command![0]),
    build: buildOf(job),
    node: process.versions.node,
    processor: (processor ??= cpus()[0]?.model.trim() || process.arch),
    system: `${process.platform} ${process.arch}`,
    date: new Date().toISOString(),
  };
}

/** Whether the row is from another version or build than would do its run now. */
export async function isOutdated(row: Row): Promise<boolean> {
  const { environment } = row;
  if (environment?.build !== buildOf(row)) return true;
  // A wrapper stays as it is when its solver changes. It may also answer --version in a name of its own.
  const [before, now] = [environment.solver, await askedVersion(row)];
  return now !== undefined && now !== before && before.startsWith(`${now.split(" ")[0]} `);
}
