import {
  appendFileSync,
  closeSync,
  existsSync,
  fstatSync,
  ftruncateSync,
  openSync,
  readFileSync,
  statSync,
} from "node:fs";
import { inputError } from "../../base/errors.js";
import { causeOf, foreignFile, makeFolderFor, replaceFile, writing } from "../files.js";
import { claim } from "./lock.js";
import { FORMAT_VERSION, isDisturbed, isRow, keyOf, type Label, type Row } from "./results.js";

const ROW_START = `{"version":${FORMAT_VERSION},"instance":"`;
const NEWLINE = 10;

interface Contents {
  rows: Row[];
  /** The bytes before a torn last line. */
  soundLength: number;
  lacksNewline: boolean;
}

export function parsed(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}

function badLine(path: string, line: string, number: number, afterRows: boolean): Error {
  const { version, hash } = (parsed(line) ?? {}) as Partial<Row>;
  if (hash && typeof version === "number" && version > FORMAT_VERSION) {
    return inputError(
      "invalid-results",
      `${path} has results of format ${version}, which is newer than this wasmodels`,
      "upgrade wasmodels",
    );
  }
  if (!afterRows && !line.startsWith(ROW_START)) return foreignFile(path, "a results file");
  return inputError(
    "invalid-results",
    `line ${number} of ${path} is not a row of results`,
    "delete that line; its run is then done again",
  );
}

/** A write cut short leaves the start of a row, and a power failure may leave zero bytes. */
function isTorn(line: string, afterRows: boolean): boolean {
  const written = afterRows ? line.replace(/\0+$/, "") : line;
  return parsed(line) === undefined && (written.startsWith(ROW_START) || ROW_START.startsWith(written));
}

function readContents(path: string): Contents {
  let bytes;
  try {
    bytes = statSync(path).isFile() && readFileSync(path);
  } catch (error) {
    throw inputError(
      "unreadable-file",
      `cannot read ${path}: ${causeOf(error)}`,
      "name a results file that you may read",
    );
  }
  if (!bytes) throw foreignFile(path, "a results file");
  const rows: Row[] = [];
  for (let start = 0, number = 1; start < bytes.length; number++) {
    const end = bytes.indexOf(NEWLINE, start);
    // Trimming drops the byte-order mark and carriage returns that an editor may have added.
    const line = bytes.toString("utf8", start, end < 0 ? bytes.length : end).trim();
    const value = parsed(line);
    if (isRow(value)) rows.push(value);
    else if (end < 0 && isTorn(line, rows.length > 0)) return { rows, soundLength: start, lacksNewline: false };
    else if (line !== "") throw badLine(path, line, number, rows.length > 0);
    if (end < 0) return { rows, soundLength: bytes.length, lacksNewline: true };
    start = end + 1;
  }
  return { rows, soundLength: bytes.length, lacksNewline: false };
}

const lineOf = (row: Row): string => `${JSON.stringify(row)}\n`;

/** The last row of each run. */
const byKey = (rows: readonly Row[]): Map<string, Row> => new Map(rows.map((row) => [keyOf(row), row]));

/** The finished rows of a file that another process may still be writing. */
export function readRows(path: string): Row[] {
  return [...byKey(readContents(path).rows).values()];
}

/** A file that grows by a row for each run. A row that a later one has replaced goes when the file is closed. */
export class ResultsFile {
  private readonly byKey: Map<string, Row>;
  private readonly descriptor: number;
  private readonly release: () => void;
  private size: number;
  private lines: number;

  constructor(readonly path: string) {
    makeFolderFor(path);
    this.release = claim(path);
    try {
      const contents = existsSync(path) ? readContents(path) : undefined;
      this.byKey = byKey(contents?.rows ?? []);
      this.lines = contents?.rows.length ?? 0;
      this.descriptor = writing(path, () => openSync(path, "a"));
      if (contents) writing(path, () => ftruncateSync(this.descriptor, contents.soundLength));
      if (contents?.lacksNewline) writing(path, () => appendFileSync(this.descriptor, "\n"));
      this.size = fstatSync(this.descriptor).size;
    } catch (error) {
      this.release();
      throw error;
    }
  }

  get rows(): Row[] {
    return [...this.byKey.values()];
  }

  find(label: Label): Row | undefined {
    return this.byKey.get(keyOf(label));
  }

  /** Does nothing if the run has a row already, unless that one is disturbed and this one is not. */
  add(row: Row): void {
    const earlier = this.find(row);
    if (!earlier || (isDisturbed(earlier) && !isDisturbed(row))) this.put(row);
  }

  /** Replaces any row of the same run. Put nothing after a failure, which may have torn the last line. */
  put(row: Row): void {
    // No lock stops a writer that knows the file by a hard link.
    if (!this.isAsWeLeftIt) {
      throw inputError(
        "unwritable-file",
        `another process is writing ${this.path}`,
        "wait for it, and give the same command again",
      );
    }
    const line = lineOf(row);
    writing(this.path, () => appendFileSync(this.descriptor, line));
    this.size += Buffer.byteLength(line);
    this.lines++;
    this.byKey.set(keyOf(row), row);
  }

  private get isAsWeLeftIt(): boolean {
    return fstatSync(this.descriptor).size === this.size;
  }

  close(): void {
    try {
      if (this.lines > this.byKey.size && this.isAsWeLeftIt) replaceFile(this.path, this.rows.map(lineOf));
    } finally {
      closeSync(this.descriptor);
      this.release();
    }
  }
}
