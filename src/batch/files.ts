import {
  closeSync,
  fsyncSync,
  lstatSync,
  mkdirSync,
  openSync,
  readlinkSync,
  realpathSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, resolve } from "node:path";
import { inputError } from "../base/errors.js";

const CAUSES: Record<string, string> = {
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file has reached the size limit",
  EACCES: "permission denied",
  EROFS: "the file system is read-only",
  ENOENT: "there is no such file",
  ELOOP: "its symbolic links form a circle",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of the path is not a folder",
  EEXIST: "a part of the path is not a folder",
};

export function causeOf(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return CAUSES[code] ?? message;
}

export function writing<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw inputError(
      "unwritable-file",
      `cannot write ${path}: ${causeOf(error)}`,
      "finished runs are kept: mend this and give the same command again, or name another place",
    );
  }
}

/** Where symbolic links lead from `path`, even if no file is there yet. A file's lock and drafts lie beside that. */
export function targetOf(path: string): string {
  return writing(path, () => {
    // This refuses links that go round in a circle.
    statSync(path, { throwIfNoEntry: false });
    const isLink = lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
    return isLink ? targetOf(resolve(realpathSync.native(dirname(path)), readlinkSync(path))) : path;
  });
}

export function makeFolderFor(path: string): void {
  writing(path, () => mkdirSync(dirname(path), { recursive: true }));
}

export function foreignFile(path: string, kind: string): Error {
  return inputError(
    "unwritable-file",
    `${path} exists and is not ${kind} of wasmodels`,
    "it is left as it was; move it, or give another name",
  );
}

/** Renames into place, so that a full disk leaves the earlier version whole. */
export function replaceFile(path: string, pieces: readonly string[]): void {
  const target = targetOf(path);
  const draft = `${target}.${process.pid}.draft`;
  writing(path, () => {
    const descriptor = openSync(draft, "w", statSync(target, { throwIfNoEntry: false })?.mode);
    try {
      for (const piece of pieces) writeFileSync(descriptor, piece);
      fsyncSync(descriptor);
      renameSync(draft, target);
    } finally {
      closeSync(descriptor);
      rmSync(draft, { force: true });
    }
  });
}

/** A file that is made anew from the results, and is known as ours by how it begins. */
export class DerivedFile {
  /** Checks at once, so that a bad name is refused before the runs rather than after them. */
  constructor(
    readonly path: string,
    private readonly kind: string,
    private readonly beginning: string,
  ) {
    makeFolderFor(path);
    this.refuseForeign();
  }

  private refuseForeign(): void {
    const stats = writing(this.path, () => statSync(this.path, { throwIfNoEntry: false }));
    if (!stats || (stats.isFile() && stats.size === 0)) return;
    if (!stats.isFile()) throw foreignFile(this.path, this.kind);
    const head = Buffer.alloc(Buffer.byteLength(this.beginning));
    const descriptor = writing(this.path, () => openSync(this.path, "r+"));
    readSync(descriptor, head);
    closeSync(descriptor);
    if (head.toString() !== this.beginning) throw foreignFile(this.path, this.kind);
  }

  write(text: string): void {
    this.refuseForeign();
    replaceFile(this.path, [text]);
  }

  remove(): void {
    this.refuseForeign();
    writing(this.path, () => rmSync(this.path, { force: true }));
  }
}
