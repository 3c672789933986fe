import { appendFileSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import type { Control } from "../../../base/control.js";
import { inputError } from "../../../base/errors.js";
import { unpack } from "../../../load/decode.js";
import { decompressor } from "../../../platform/decompress/decompress.js";
import { causeOf, writing } from "../../files.js";
import type { Job } from "../../plan.js";
import { plainFiles, type OptionReader } from "../request.js";
import { inputOf, type Exported, type Format } from "./command.js";

/** Some solvers know a format only by these. */
const EXTENSIONS: Record<Format, string> = { smodels: "sm", aspif: "aspif", dimacs: "cnf", opb: "opb" };
const PACKED = /\.(xz|bz2|lzma|gz)$/;

/** The files that an outside solver is given. Those that are made for it lie in a temporary folder. */
export class SolverInputs {
  files: string[];
  exported: Exported | undefined;
  private folder: string | undefined;

  constructor(private readonly job: Job) {
    this.files = job.files;
  }

  /** Whether any file had to be made. */
  get isMade(): boolean {
    return this.folder !== undefined;
  }

  async prepare(readOptions: OptionReader, control: Control): Promise<void> {
    const { command, files, options } = this.job;
    const input = inputOf(command);
    if (input && input !== "files") {
      const path = this.temporary(`program.${EXTENSIONS[input]}`);
      const write = (bytes: Uint8Array): void => writing(path, () => appendFileSync(path, bytes));
      this.exported = await readOptions(options).export(plainFiles(files), input, write, control);
      this.files = [path];
      return;
    }
    // A command that is called as clingo is may be a wrapper that expects gzip.
    const isWantedPlain = (file: string): boolean => PACKED.test(file) && (input === "files" || !file.endsWith(".gz"));
    this.files = files.map((file, i) => (isWantedPlain(file) ? this.unpacked(file, i, control) : file));
  }

  private unpacked(file: string, number: number, control: Control): string {
    plainFiles([file]);
    let packed;
    try {
      packed = readFileSync(file);
    } catch (error) {
      throw inputError("unreadable-file", `cannot read ${file}: ${causeOf(error)}`, "check the name");
    }
    const bytes = unpack(file, packed, decompressor(control));
    const path = this.temporary(`${number}-${basename(file).replace(PACKED, "")}`);
    writing(path, () => appendFileSync(path, bytes));
    return path;
  }

  private temporary(name: string): string {
    this.folder ??= writing(tmpdir(), () => mkdtempSync(join(tmpdir(), "wasmodels-")));
    return join(this.folder, name);
  }

  readonly remove = (): void => {
    if (this.folder) rmSync(this.folder, { recursive: true, force: true });
  };
}
