import { closeSync, existsSync, openSync, readdirSync, readFileSync, readSync, rmdirSync, rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { replaceFile, writing } from "../../files.js";
import type { Job } from "../../plan.js";
import { parsed } from "../../results/results-file.js";
import { isRow, type Row } from "../../results/results.js";
import type { JobAddress } from "./commands.js";

/** What the file task-N.json tells task N. */
export interface Task {
  workingFolder: string;
  parallel: number;
  jobs: Job[];
}

/** What job.json says of a submission. */
export interface Receipt extends JobAddress {
  runs?: number;
}

const NAME = /^wasmodels-[0-9a-f]{12}$/;
const CHUNK = 1 << 16;
const NEWLINE = 10;

/** Reads to the end, whatever size the file is said to have. NFS renews what it knows of a file when that is opened. */
function bytesFrom(path: string, offset: number): Buffer {
  const descriptor = openSync(path, "r");
  try {
    const chunks: Buffer[] = [];
    for (let length = -1; length !== 0; offset += length) {
      const chunk = Buffer.allocUnsafe(CHUNK);
      length = readSync(descriptor, chunk, 0, CHUNK, offset);
      chunks.push(chunk.subarray(0, length));
    }
    return Buffer.concat(chunks);
  } finally {
    closeSync(descriptor);
  }
}

/** The folder through which a job array gets its runs and gives back their rows. It is named as the job is. */
export class Submission {
  /** For each file of rows, the bytes that need not be read again. */
  private readonly offsets = new Map<string, number>();

  constructor(readonly folder: string) {}

  static allIn(parent: string): Submission[] {
    const names = existsSync(parent) ? writing(parent, () => readdirSync(parent)) : [];
    return names.filter((name) => NAME.test(name)).map((name) => new Submission(join(parent, name)));
  }

  get receipt(): Receipt {
    const path = join(this.folder, "job.json");
    const stored = existsSync(path) ? parsed(writing(path, () => readFileSync(path, "utf8"))) : undefined;
    return { ...(stored as Partial<Receipt>), name: basename(this.folder) };
  }

  note(news: Partial<Receipt>): void {
    replaceFile(join(this.folder, "job.json"), [JSON.stringify({ ...this.receipt, ...news })]);
  }

  /** Changing a folder makes NFS list it afresh. */
  refreshListing(): void {
    this.note({});
  }

  /** The rows that have come since the last call, of one task or of all. Some may come twice. */
  newRows(prefix = "task-"): Row[] {
    return writing(this.folder, () => {
      const names = readdirSync(this.folder).filter((name) => name.startsWith(prefix) && name.endsWith(".jsonl"));
      return names.flatMap((name) => this.newRowsOf(name));
    });
  }

  /** A crashed node leaves zero bytes, and NFS shows some while data is on its way: they are passed, and read again. */
  private newRowsOf(name: string): Row[] {
    const offset = this.offsets.get(name) ?? 0;
    const bytes = bytesFrom(join(this.folder, name), offset);
    const rows: Row[] = [];
    let isSound = true;
    for (let start = 0, end; (end = bytes.indexOf(NEWLINE, start)) >= 0; start = end + 1) {
      const line = bytes.toString("utf8", start, end);
      const value = parsed(line.slice(line.lastIndexOf("\0") + 1));
      if (isRow(value)) rows.push(value);
      isSound &&= isRow(value) && !line.includes("\0");
      if (isSound) this.offsets.set(name, offset + end + 1);
    }
    return rows;
  }

  remove(): void {
    try {
      rmSync(this.folder, { recursive: true, force: true });
      rmdirSync(dirname(this.folder));
    } catch {
      // Other submissions are left, or NFS keeps a log that a node still has open. The next command tries again.
    }
  }
}
