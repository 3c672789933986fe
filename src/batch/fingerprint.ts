import { createHash } from "node:crypto";
import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { gunzipSync } from "node:zlib";
import { decode } from "../load/decode.js";
import type { Label } from "./results/results.js";

interface Scan {
  digest: string;
  includes: string[];
}

/** What a script loads, and what a module of functions imports, where the name is written out. */
const LOAD = /[.:]load\s*\(?\s*(["'])(.*?)\1/g;
const IMPORT = /\b(?:from|import|require)\s*\(?\s*(["'])(\.\.?\/.*?)\1/g;

const sha256 = (data: string | Uint8Array): string => createHash("sha256").update(data).digest("hex");

/** An include inside a comment is taken too, which at worst repeats a run. */
function scan(path: string): Scan {
  // Reading a pipe or a device could take for ever.
  if (!statSync(path).isFile()) return { digest: "not a file", includes: [] };
  const content = readFileSync(path);
  try {
    const { text } = decode({ name: path, content }, (bytes, maxOutputLength) =>
      gunzipSync(bytes, { maxOutputLength }),
    );
    const names = [...text.matchAll(/#include\s*"((?:[^"\\\n]|\\.)*)"/g)].map(([, name]) =>
      name.replace(/\\(.)/g, "$1"),
    );
    const includes = names.map((name) => [join(dirname(path), name), name].find((place) => existsSync(place)) ?? name);
    const loaded = text.includes("#script") ? [...text.matchAll(LOAD)].map(([, , name]) => name) : [];
    const imported = /\.[cm]?js$/.test(path)
      ? [...text.matchAll(IMPORT)].map(([, , name]) => join(dirname(path), name))
      : [];
    return { digest: sha256(content), includes: [...includes, ...loaded, ...imported] };
  } catch {
    // The run itself reports why the file is no text.
    return { digest: sha256(content), includes: [] };
  }
}

/** Hashes all that decides a run's outcome, reading each file once. */
export class Fingerprints {
  private readonly scans = new Map<string, Scan>();

  of({ files, command, options }: Pick<Label, "files" | "command" | "options">): string {
    const seen = new Set<string>();
    const read = [...files, ...options.flatMap((option) => /^--functions=(.*)/s.exec(option)?.[1] ?? [])];
    return sha256(JSON.stringify([read.flatMap((path) => this.digests(path, seen)), command, options])).slice(0, 32);
  }

  private digests(path: string, seen: Set<string>): string[] {
    try {
      const identity = realpathSync.native(path);
      if (seen.has(identity)) return [];
      seen.add(identity);
      const { digest, includes } = this.scans.get(identity) ?? scan(path);
      this.scans.set(identity, { digest, includes });
      return [digest, ...includes.flatMap((included) => this.digests(included, seen))];
    } catch {
      return ["unreadable"];
    }
  }
}
