import { existsSync, readFileSync, readdirSync, realpathSync, statSync } from "node:fs";
import { basename, delimiter, dirname, isAbsolute, join, resolve } from "node:path";
import type { Control } from "../../base/control.js";
import { InputError, diagnostic, MemoryError, inputError, type Diagnostic } from "../../base/errors.js";
import type { Work } from "../../base/features/names.js";
import { nearest } from "../../base/spelling.js";
import { openProgram } from "../../extend/open.js";
import type { ScriptedProgram } from "../../extend/run.js";
import { LAZINESS, type LazyMode } from "../../ground/lazy/laziness.js";
import type { Profile } from "../../ground/profile.js";
import { decode, tooLarge, type InputFile } from "../../load/decode.js";
import type { Host, LoadedProgram } from "../../load/load.js";
import type { Task } from "../../load/task.js";
import type { SolveSettings } from "../../solve/settings.js";
import { decompressor } from "../../platform/decompress/decompress.js";
import { LIMITS } from "../../syntax/limits.js";
import { heeding, WARNING_WORDS } from "../../base/warnings.js";
import { DOMAIN_MODES, UNSUPPORTED_FLAGS } from "../../syntax/settings.js";
import type { Source } from "../../syntax/source.js";
import { persona } from "../persona.js";
import { EXTENSION_OPTIONS, extensionFlags } from "./extensions.js";
import { choice, flag, integer, repeated, type Option, type OptionValues } from "./options.js";
import { SCRIPT_OPTIONS, scriptSurroundings, type ScriptOptions } from "./scripts.js";
import { printWarning } from "../output/diagnostics.js";
import { stderr } from "../output/stderr.js";

export type { LoadedProgram };
export { printWarning };

/** The error for a file that the command line names. */
export type MissingFile = Diagnostic & { path: string };

const STANDARD_INPUT = "<stdin>";
const HEAP_POLL_SECONDS = 0.1;
/** The limit includes the young generation, and a growing table needs room for its copy. */
const FULL_HEAP = 0.65;

const SHORT_NAMES: Record<string, string> = { "ground-file": "g" };

function unsupported([name, purpose]: [string, string]): [string, Option<void>] {
  const read = (given: string[]): void => {
    if (given.length > 0)
      throw inputError("unsupported", `lparse's --${name} (${purpose}) is not supported`, "leave the option out");
  };
  return [name, { help: purpose, short: SHORT_NAMES[name], implicit: "", hidden: true, refused: true, read }];
}

const warningWord = choice("", WARNING_WORDS, "all");

const DIALECTS = ["auto", "lparse", "gringo"] as const;
const dialectWord = choice("the language of the program (default: WASMODELS_DIALECT, or auto)", DIALECTS, "auto");

/** The dialect that holds when --dialect is not given. */
export function defaultDialect(): (typeof DIALECTS)[number] {
  const written = persona.dialect ?? (process.env.WASMODELS_DIALECT || "auto");
  const dialect = DIALECTS.find((word) => word === written);
  if (dialect) return dialect;
  throw inputError(
    "invalid-option",
    `'${written}' is no value for WASMODELS_DIALECT`,
    `give one of ${DIALECTS.join(", ")}, or unset it`,
  );
}

export const INPUT_OPTIONS = {
  dialect: {
    ...dialectWord,
    read: (given, name) => (given.length > 0 ? dialectWord.read(given, name) : defaultDialect()),
  } satisfies typeof dialectWord,
  const: repeated("replace a constant by a value", { short: "c", placeholder: "NAME=VALUE" }),
  warn: {
    help: "all, none, error, or a code as in no-atom-undefined",
    short: "W",
    placeholder: "WHICH",
    read: (given, name) => given.map((word) => warningWord.read([word], name)),
  } satisfies Option<string[]>,
  ...SCRIPT_OPTIONS,
  semantics: choice("how to read lparse's recursive weight constraints", ["lparse", "conditional"], undefined),
  domains: choice("lparse: none leaves domain predicates out of answers", DOMAIN_MODES, undefined, { short: "d" }),
  "default-weight": integer("lparse: the weight of a literal that has none", [-(2 ** 31), 2 ** 31], undefined, {
    short: "w",
    confusion: "smodels's -w is --well-founded here",
  }),
  "no-builtins": flag("lparse: read abs, eq and the like as ordinary names", { short: "i" }),
  "true-negation": flag("lparse: the program has classical negation"),
  dlp: flag("lparse: read | as disjunction"),
  "dlp-choice": flag("lparse: the same as --dlp"),
  "drop-quotes": flag("lparse: remove the quotes from strings"),
  "separate-weight-definitions": flag("lparse: 'not a' does not take the declared weight of a"),
  "all-symbols": flag("lparse: show hidden atoms too"),
  ...EXTENSION_OPTIONS,
  ...(Object.fromEntries(Object.entries(UNSUPPORTED_FLAGS).map(unsupported)) as Record<never, never>),
};

type InputOptions = OptionValues<typeof INPUT_OPTIONS> &
  ScriptOptions &
  Pick<Task, "uses" | "setsExternals" | "solves" | "laziness" | "readsOnly"> & {
    work: Work;
    "keep-facts"?: boolean;
    /** Sees the texts before they are loaded. */
    preview?(sources: Source[]): void;
  };

function taskOf(options: InputOptions): Task {
  return {
    work: options.work,
    uses: options.uses,
    dialect: options.dialect,
    setsExternals: options.setsExternals,
    solves: options.solves,
    readsOnly: options.readsOnly,
    keepsFacts: options["keep-facts"],
    laziness: options.laziness,
    constants: options.const,
    warnings: options.warn,
    semantics: options.semantics,
    domains: options.domains,
    defaultWeight: options["default-weight"],
    plainBuiltins: options["no-builtins"],
    trueNegation: options["true-negation"],
    disjunction: options.dlp || options["dlp-choice"],
    dropQuotes: options["drop-quotes"],
    separateWeights: options["separate-weight-definitions"],
    allSymbols: options["all-symbols"],
    ...extensionFlags(options),
  };
}

/** What the options of solving add to those of input. */
export function toSolve(
  solves: SolveSettings,
  { lazy }: { lazy: LazyMode },
): Pick<InputOptions, "work" | "solves" | "laziness"> {
  return { work: "solve", solves, laziness: LAZINESS[lazy] };
}

function emptyInput(): Diagnostic {
  const hint = "check that the command before the pipe succeeded, or name the program's files";
  return diagnostic("warning", "empty-input", "standard input is empty", hint);
}

function isEmptyStandardInput({ name, content }: InputFile): boolean {
  return name === STANDARD_INPUT && (content as Uint8Array).every((byte) => byte <= 32);
}

/** Reads and grounds the files, or standard input when there are none. */
export async function readProgram(
  paths: readonly string[],
  options: InputOptions,
  control: Control,
  profile?: Profile,
): Promise<ScriptedProgram> {
  const names = new Map<string, string>();
  let files = await readFiles(paths.length > 0 ? paths : ["-"], names, control);
  const warn = heeding(options.warn, printWarning);
  if (files.some(isEmptyStandardInput)) warn(emptyInput());
  if (options.preview) {
    const sources = control.interruptibly(() => files.map((file) => decode(file, decompressor(control))));
    options.preview(sources);
    files = sources.map(({ name, text }) => ({ name, content: text }));
  }
  return openProgram(files, taskOf(options), await scriptSurroundings(options, control), {
    control: guardingTheHeap(control),
    profile,
    warn: printWarning,
    include: includeFinder(names, warn),
    decompress: decompressor(control),
  });
}

/** Looks beside the including file and in the working folder, and then in the folders of CLINGOPATH. */
function includeFinder(names: Map<string, string>, warn: LoadedProgram["warn"]): Host["include"] {
  const libraries = process.env.CLINGOPATH?.split(delimiter).filter(Boolean) ?? [];
  const warned = new Set<string>();
  return (path, from) => {
    const under = (folder: string): string => (isAbsolute(path) ? path : join(folder, path));
    const beside = under(dirname(from));
    const local = (persona.includesBesideFirst ? [beside, path] : [path, beside]).filter(existsSync);
    const differ = local.length > 1 && realpathSync.native(beside) !== realpathSync.native(path);
    if (differ && persona.includesBesideFirst && !warned.has(beside)) {
      warned.add(beside);
      const message = `${from} includes ${beside}, although the working folder has ${path} too`;
      warn(diagnostic("warning", "include-shadowed", message, "clingo would read that one; rename one of them"));
    }
    const found = local[0] ?? libraries.map(under).find(existsSync);
    return found === undefined ? undefined : readFile(found, names);
  };
}

/** V8 aborts when its heap is full, which may be long before `--memory-limit` is reached. */
function guardingTheHeap(control: Control): Control {
  let nextLook = process.uptime() + HEAP_POLL_SECONDS;
  const checkpoint: Control["checkpoint"] = (describe) => {
    control.checkpoint(describe);
    if (process.uptime() < nextLook) return;
    nextLook = process.uptime() + HEAP_POLL_SECONDS;
    const { used_heap_size: used, heap_size_limit: limit } = process.getBuiltinModule("node:v8").getHeapStatistics();
    if (used < FULL_HEAP * limit) return;
    const message = `the run needs more than Node's heap of ${Math.round(limit / 2 ** 20)} MB`;
    throw new MemoryError(message, "NODE_OPTIONS=--max-old-space-size=MB enlarges it");
  };
  return { ...control, checkpoint };
}

async function readFiles(paths: readonly string[], names: Map<string, string>, control: Control): Promise<InputFile[]> {
  const files: InputFile[] = [];
  const problems: Diagnostic[] = [];
  for (const path of paths) {
    try {
      files.push(path === "-" ? await readStandardInput(control) : readFile(path, names));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problems.push(...error.diagnostics);
    }
  }
  if (problems.length > 0) throw new InputError(problems);
  return files;
}

/** The text of a file, or of standard input for `-`. */
export async function readSource(path: string, control: Control): Promise<Source> {
  const file = path === "-" ? await readStandardInput(control) : readFile(path);
  return control.interruptibly(() => decode(file, decompressor(control)));
}

/** `names` has the first name under which each file was met, so that a file reached twice is known. */
export function readFile(path: string, names = new Map<string, string>()): InputFile {
  try {
    const stats = statSync(path);
    if (stats.isDirectory()) throw inputError("unreadable-file", `${path} is a folder`, "name the files in it");
    if (stats.size > LIMITS.inputBytes) throw tooLarge(path);
    const identity = stats.isFile() ? realpathSync.native(path) : resolve(path);
    if (!names.has(identity)) names.set(identity, path);
    return { name: names.get(identity)!, content: readFileSync(path) };
  } catch (error) {
    if (error instanceof InputError) throw error;
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === "ENOENT") throw new InputError([missingFile(path)]);
    throw inputError("unreadable-file", `cannot read ${path}: ${code === "EACCES" ? "permission denied" : message}`);
  }
}

function missingFile(path: string): MissingFile {
  return {
    severity: "error",
    code: "missing-file",
    message: `there is no file ${path}`,
    hint: suggestFile(path),
    path,
  };
}

function suggestFile(path: string): string {
  try {
    const siblings = readdirSync(dirname(path));
    const near = siblings.find((name) => name.startsWith(`${basename(path)}.`)) ?? nearest(basename(path), siblings);
    return near ? `did you mean ${join(dirname(path), near)}?` : "check the name and the folder";
  } catch {
    return `the folder ${dirname(path)} cannot be read either`;
  }
}

/** Reads as a stream, so that the time limit and signals still work while the writer is silent. */
export function readStandardInput(control: Control): Promise<InputFile> {
  const name = STANDARD_INPUT;
  if (process.stdin.isTTY) stderr.write("reading from standard input; end it with Ctrl-D\n");
  let timer: NodeJS.Timeout;
  return new Promise<InputFile>((finish, fail) => {
    const chunks: Buffer[] = [];
    let size = 0;
    timer = setInterval(() => control.pause().catch(fail), 100);
    process.stdin.on("data", (chunk: Buffer) => {
      size += chunk.length;
      if (size > LIMITS.inputBytes) fail(tooLarge(name));
      else chunks.push(chunk);
    });
    process.stdin.on("end", () => finish({ name, content: Buffer.concat(chunks) }));
    process.stdin.on("error", (error) =>
      fail(inputError("unreadable-file", `cannot read standard input: ${error.message}`)),
    );
  }).finally(() => clearInterval(timer));
}
