/** What a reader of the results should know of how they were measured. */
import { EXACT_MOMENTS } from "../results/costs.js";
import { clockOf, isFailure, isSolved, type Environment, type Row } from "../results/results.js";
import type { Case } from "./cases.js";
import { groupBy } from "./statistics.js";
import { counted, enumerated } from "./words.js";

/** Starting a process and reading files wait a little on any machine. */
const BUSY = { factor: 1.5, seconds: 0.5 };

export function distinct(rows: readonly Row[], describe: (environment: Environment) => string): string[] {
  const found = new Set<string>();
  for (const { environment } of rows) if (environment) found.add(describe(environment));
  return [...found];
}

/** The rows without those that an entry's row before them shows as well, since it has the same environment and day. */
export function representatives(rows: readonly Row[]): Row[] {
  const fields = ["solver", "build", "node", "processor", "system"] as const;
  const last = new Map<string, Environment | undefined>();
  return rows.filter(({ entry, environment: now }) => {
    const before = last.get(entry);
    const isSame = now && before && fields.every((field) => now[field] === before[field]);
    if (isSame && now.date.slice(0, 10) === before.date.slice(0, 10)) return false;
    return last.set(entry, now);
  });
}

/** A run that ends early may not have told its version, and then has only the solver's name. */
export function solversOf(rows: readonly Row[]): string[] {
  const ofEntries = [...groupBy(rows, (row) => row.entry).values()].flatMap((own) => {
    const names = distinct(own, ({ solver }) => solver);
    const withVersions = names.filter((name) => name.includes(" "));
    return withVersions.length > 0 ? withVersions : names;
  });
  return [...new Set(ofEntries)];
}

function mixedVersions(rows: readonly Row[]): string[] {
  // Our own entries share one program, so they must agree with each other too.
  const groups = groupBy(rows, ({ command, entry }) => (command ? `The runs of ${entry}` : "The runs of wasmodels"));
  return [...groups].flatMap(([whose, own]) => {
    if (solversOf(own).length < 2 && distinct(own, ({ build }) => build).length < 2) return [];
    const found = distinct(own, ({ solver, build }) => `${solver} (build ${build})`);
    return `${whose} mix versions: ${enumerated(found)}. --repeat=outdated repeats the old ones.`;
  });
}

function mixedMachines(rows: readonly Row[]): string[] {
  const machines = distinct(rows, ({ processor, system }) => `${processor} (${system})`);
  const ours = rows.filter(({ command }) => !command);
  const nodes = distinct(ours, ({ node }) => node);
  const unknown = rows.filter(({ environment }) => !environment).length;
  return [
    machines.length > 1 && `The runs mix machines, so their times do not compare: ${enumerated(machines)}.`,
    nodes.length > 1 && `The runs mix versions of Node: ${enumerated(nodes)}.`,
    unknown > 0 && `For ${counted(unknown, "run")}, an earlier release has recorded neither version nor machine.`,
  ].filter((text) => text !== false);
}

function busyMachine(rows: readonly Row[]): string[] {
  const timed = rows.filter((row) => !isFailure(row) && clockOf(row) === "wall");
  const waited = timed.filter(({ seconds: { total, cpu } }) => total > (cpu ?? Infinity) * BUSY.factor + BUSY.seconds);
  if (waited.length === 0) return [];
  const cause = `In ${counted(waited.length, "run")}, wall time far exceeds CPU time: the machine was busy, or the solver waited.`;
  return [`${cause} Run fewer at a time, or measure with --clock=cpu.`];
}

/** For any rows, a sentence each. */
export function cautionsOf(rows: readonly Row[]): string[] {
  const some = representatives(rows);
  return [...mixedVersions(some), ...mixedMachines(some), ...busyMachine(rows)];
}

/** Whether two runs show the same search; undefined if they show too little to tell. */
function searchAlike(a: Row, b: Row): boolean | undefined {
  if (isFailure(a) || isFailure(b)) return undefined;
  if (isSolved(a) && isSolved(b)) {
    const traces = [a, b].map(({ statistics, answersDigest }) => JSON.stringify([statistics, answersDigest ?? null]));
    return traces[0] !== traces[1] ? false : Object.keys(a.statistics).length > 0 || !!a.answersDigest || undefined;
  }
  // The clock has ended one of them, so only their beginnings can agree.
  const shared = Math.min(a.improvements?.length ?? 0, b.improvements?.length ?? 0, EXACT_MOMENTS);
  const [first, second] = [a, b].map((row) => row.improvements?.slice(0, shared).map(({ costs }) => costs.join()));
  return shared === 0 ? undefined : String(first) !== String(second) ? false : shared > 1 || undefined;
}

/** Whether the entry's seeds have searched alike wherever that can be seen, and it can be seen somewhere. */
export function ignoresSeeds(entry: string, cases: readonly Case[]): boolean {
  let isSeen = false;
  for (const { attempts } of cases) {
    const [first, ...others] = attempts.get(entry)!.runs;
    const likenesses = others.map(({ row }) => searchAlike(first.row, row));
    if (likenesses.includes(false)) return false;
    isSeen ||= likenesses.includes(true);
  }
  return isSeen;
}
