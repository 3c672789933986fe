import { hash } from "node:crypto";
import { closeSync, existsSync, fstatSync, openSync, readFileSync, realpathSync, statSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { UNLIMITED } from "../base/control.js";
import { decode } from "../load/decode.js";
import { decompressor } from "../platform/decompress/decompress.js";
import type { Label } from "./results/results.js";

interface Contents {
  digest: string;
  /** As they are written. */
  includes: string[];
  loads: string[];
  imports: string[];
}

interface Scan extends Contents {
  /** Differs after any write, even one that puts the old bytes back. */
  stamp: string;
  /** Whether the file was old enough when it was read for another write to show in its stamp. */
  isSettled: boolean;
}

interface SeenFile {
  identity: string;
  scanned: Scan;
  /** The paths of the files that it reads in turn. */
  named: string[];
}

type Inputs = Pick<Label, "files" | "command" | "options">;

const INCLUDE = /#include\s*"((?:[^"\\\n]|\\.)*)"/g;
/** What a script loads or writes, and what a module of functions imports, where the name is written out. */
const LOAD = /[.:]load\s*\(?\s*(["'])(.*?)\1/g;
const WRITE = /\bopen\s*\(?\s*(["'])(.*?)\1\s*,\s*(?:mode\s*=\s*)?["'][wa]/g;
const IMPORT = /\b(?:from|import|require)\s*\(?\s*(["'])(\.\.?\/.*?)\1/g;
/** These name no other file, and unpacking a whole collection of them would take long. */
const PACKED_FORMULA = /\.(w?cnf|opb|aspif)\.(gz|xz|bz2|lzma)$/;
/** The coarsest file systems keep times to two seconds. */
const SETTLING_MS = 2000;
const FUNCTIONS = "--functions=";
const NO_FILE = "\0";
const NOTHING_NAMED = { includes: [], loads: [], imports: [] };

export const sha256 = (data: string | Uint8Array): string => hash("sha256", data);

/** An include inside a comment is taken too, which at worst repeats a run. */
function namedFiles(path: string, content: Uint8Array): Omit<Contents, "digest"> {
  if (PACKED_FORMULA.test(path)) return NOTHING_NAMED;
  try {
    const { text } = decode({ name: path, content }, decompressor(UNLIMITED));
    const names = (pattern: RegExp): string[] => [...text.matchAll(pattern)].map(([, , name]) => name);
    const [loads, written] = text.includes("#script") ? [names(LOAD), names(WRITE)] : [[], []];
    return {
      includes: [...text.matchAll(INCLUDE)].map(([, name]) => name.replace(/\\(.)/g, "$1")),
      // What a script writes and then loads is no input: it counts as a file that is not there.
      loads: loads.map((name) => (written.includes(name) ? NO_FILE : name)),
      imports: /\.[cm]?js$/.test(path) ? names(IMPORT) : [],
    };
  } catch {
    // The run itself reports why the file is no text.
    return NOTHING_NAMED;
  }
}

const lastScans = new Map<string, Scan>();

/** Reads the file unless its stamp shows that it is as it was last time. */
function scan(path: string, identity: string): Scan {
  // Reading a pipe or a device could take for ever.
  if (!statSync(path).isFile()) return { digest: "not a file", ...NOTHING_NAMED, stamp: "", isSettled: false };
  // On NFS, only opening a file makes sure of its attributes.
  const descriptor = openSync(path, "r");
  try {
    const { ino, size, mtimeMs, ctimeMs } = fstatSync(descriptor);
    const [stamp, last] = [[ino, size, mtimeMs, ctimeMs].join(), lastScans.get(identity)];
    if (last?.isSettled && last.stamp === stamp) return last;
    const isSettled = Math.abs(Date.now() - ctimeMs) > SETTLING_MS;
    const content = readFileSync(descriptor);
    const digest = sha256(content);
    const scanned = { ...(last?.digest === digest ? last : namedFiles(path, content)), digest, stamp, isSettled };
    lastScans.set(identity, scanned);
    return scanned;
  } finally {
    closeSync(descriptor);
  }
}

function pathsIn({ includes, loads, imports }: Contents, folder: string): string[] {
  const libraries = process.env.CLINGOPATH?.split(delimiter).filter(Boolean) ?? [];
  const found = (name: string): string =>
    [join(folder, name), name, ...libraries.map((library) => join(library, name))].find(existsSync) ?? name;
  return [...includes.map(found), ...loads, ...imports.map((name) => join(folder, name))];
}

function lookAt(path: string): SeenFile | undefined {
  try {
    const identity = realpathSync.native(path);
    const scanned = scan(path, identity);
    return { identity, scanned, named: pathsIn(scanned, dirname(path)) };
  } catch {
    return undefined;
  }
}

/** The files at one moment: each is looked at once. */
export class Snapshot {
  private readonly files = new Map<string, SeenFile | undefined>();

  /** Of all that decides a run's outcome. */
  hash(inputs: Inputs): string {
    const digests = this.scansOf(inputs).map((scanned) => scanned?.digest ?? "unreadable");
    return sha256(JSON.stringify([digests, inputs.command, inputs.options])).slice(0, 32);
  }

  /** Whether nothing that the run reads has been written to between this snapshot and the other. */
  agreesWith(other: Snapshot, inputs: Inputs): boolean {
    const state = (snapshot: Snapshot): string =>
      JSON.stringify(snapshot.scansOf(inputs).map((scanned) => [scanned?.digest, scanned?.stamp]));
    return state(this) === state(other);
  }

  private scansOf({ files, options }: Inputs): (Scan | undefined)[] {
    const [seen, scans] = [new Set<string>(), [] as (Scan | undefined)[]];
    const visit = (path: string): void => {
      if (!this.files.has(path)) this.files.set(path, lookAt(path));
      const file = this.files.get(path);
      if (file && seen.has(file.identity)) return;
      scans.push(file?.scanned);
      if (file) seen.add(file.identity);
      file?.named.forEach(visit);
    };
    files.forEach(visit);
    for (const option of options) if (option.startsWith(FUNCTIONS)) visit(option.slice(FUNCTIONS.length));
    return scans;
  }
}
