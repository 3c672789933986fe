import { readdirSync, statSync, type Stats } from "node:fs";
import { basename, dirname, join, normalize, resolve } from "node:path";
import { inputError } from "../base/errors.js";
import { forInstance } from "./families.js";
import { causeOf } from "./files.js";

/** What lies beside instances, or is written beside them, and is none itself. */
const NOT_A_PROGRAM = /^\.|^(readme|licen[cs]e)\b|\.(md|jsonl|csv|html|svg|tex|lock|draft|slurm)$|~$/i;

function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** Puts n-9 before n-10, and is the same on every machine, as shards need. */
function naturally(paths: string[]): string[] {
  const keyed = paths.map((path) => ({ path, key: `${path.replace(/\d+/g, (n) => n.padStart(20, "0"))}\0${path}` }));
  return keyed.sort((a, b) => (a.key < b.key ? -1 : 1)).map(({ path }) => path);
}

function filesBelow(folder: string): string[] {
  let entries;
  try {
    entries = readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    throw inputError(
      "unreadable-file",
      `cannot read the folder ${folder}: ${causeOf(error)}`,
      "make it readable, or name other instances",
    );
  }
  return entries.flatMap((entry) => {
    const path = join(folder, entry.name);
    if (NOT_A_PROGRAM.test(entry.name)) return [];
    // Links to folders are not followed, since they may form a cycle.
    return entry.isDirectory() ? filesBelow(path) : statsOf(path)?.isDirectory() ? [] : [path];
  });
}

async function expand(operand: string, others: readonly string[]): Promise<string[]> {
  const stats = statsOf(operand);
  if (operand === "-")
    throw inputError("invalid-option", "a batch cannot read standard input", "save the program, and name its file");
  if (!stats && /^\d+$/.test(operand)) {
    throw inputError("missing-file", `there is no file ${operand}`, `for a number of answer sets, write -n ${operand}`);
  }
  if (stats ? !stats.isDirectory() : !/[*?[{]/.test(operand)) return [operand];
  const found = stats ? filesBelow(operand) : await matching(operand);
  const oneOfEachFolder = [...new Map(found.map((path) => [dirname(path), path])).values()];
  const excluded = new Set(oneOfEachFolder.flatMap((path) => others.map((other) => resolve(forInstance(other, path)))));
  const instances = found.filter((path) => !excluded.has(resolve(path)));
  if (instances.length > 0) return naturally(instances);
  throw inputError(
    "missing-file",
    stats ? `the folder ${operand} holds no instances` : `no instance matches ${operand}`,
    "check the name",
  );
}

async function matching(pattern: string): Promise<string[]> {
  const { glob } = await import("tinyglobby");
  const paths = await glob(pattern, { absolute: resolve(pattern) === normalize(pattern), expandDirectories: false });
  return paths.filter((path) => !NOT_A_PROGRAM.test(basename(path)));
}

/**
 * The files that the operands name, each once. Folders and globs leave out the `others`, such as encodings and outputs.
 * A missing file stays in the list, to get a row that says so.
 */
export async function findInstances(operands: readonly string[], others: readonly string[]): Promise<string[]> {
  if (operands.length === 0)
    throw inputError("invalid-option", "there are no instances", "name files, folders or globs");
  const byPlace = new Map<string, string>();
  for (const operand of operands) {
    for (const path of await expand(operand, others)) {
      if (!byPlace.has(resolve(path))) byPlace.set(resolve(path), normalize(path));
    }
  }
  return [...byPlace.values()];
}
