/** An outside solver's command, and the placeholders that may stand in it. */
import { accessSync, constants, statSync } from "node:fs";
import { delimiter, isAbsolute, join } from "node:path";
import type { Label } from "../../results/results.js";

/** The options that define the task, which wasmodels and clingo spell alike. */
export const TASK_OPTION = /^--(models|const|seed|project|enum-mode|opt-mode|opt-stop|heuristic|dom-mod|solve-limit)=/;

export const FORMATS = ["smodels", "aspif", "dimacs", "opb"] as const;
export type Format = (typeof FORMATS)[number];

export const isFormula = (input: string | undefined): input is "dimacs" | "opb" =>
  input === "dimacs" || input === "opb";

/** What must be known of a written program to read a solver's result on it. */
export interface Exported {
  /** How many answers the run asks for. 0 is all, or the optimum. */
  models: number;
  optimises: boolean;
  /** What to add to the file's costs to get the program's, by falling priority. */
  offsets: number[];
  size: { atoms: number; rules: number };
}

export const INPUT_PLACEHOLDER = new RegExp(`\\{(files|${FORMATS.join("|")})\\}`, "g");
const PLACEHOLDER = new RegExp(`${INPUT_PLACEHOLDER.source}|\\{(seed|models|options)\\}`, "g");

/** What the command asks to be given. Undefined if it is to be called as clingo is. */
export function inputOf(command: readonly string[] | null): Format | "files" | undefined {
  const [first] = command?.join(" ").matchAll(INPUT_PLACEHOLDER) ?? [];
  return first?.[1] as Format | "files" | undefined;
}

/** Whether wasmodels grounds the program for this run. */
export const isGroundedByUs = ({ command }: Label): boolean => !command || (inputOf(command) ?? "files") !== "files";

/** The command without its placeholders, and without the options whose values they are. */
export function withoutPlaceholders(command: readonly string[]): string[] {
  const isOpen = (word = ""): boolean => word.search(PLACEHOLDER) >= 0;
  return command.filter((word, i) => !isOpen(word) && !(/^[-<]/.test(word) && isOpen(command[i + 1])));
}

export interface Invocation {
  program: string;
  args: string[];
  /** The file for standard input. */
  stdin: string | undefined;
}

/** `files` are the sources, or the one that has been written from them. */
export function invocationOf({ command, options, seed }: Label, files: string[], exported?: Exported): Invocation {
  // A name that begins with a hyphen or a digit would be taken for an option or a number of answer sets.
  const paths = files.map((file) => (isAbsolute(file) ? file : `./${file}`));
  const isGrounded = (option: string): boolean => exported !== undefined && /^--(const|models)=/.test(option);
  const task = options.filter((option) => TASK_OPTION.test(option) && !isGrounded(option));
  if (exported) task.push(`--models=${exported.models}`);
  const [program, ...written] = command!;
  const words = inputOf(command) ? written : [...written, "{options}", "{files}"];
  const models = task.findLast((option) => option.startsWith("--models="))?.split("=")[1] ?? 1;
  const values: Record<string, unknown> = { "{seed}": seed ?? 0, "{models}": models, "{options}": task.join(" ") };
  const filled = (word: string): string[] => {
    if (word === "{options}" || word === "{files}") return word === "{files}" ? paths : task;
    return [word.replace(PLACEHOLDER, (placeholder) => String(values[placeholder] ?? paths[0]))];
  };
  const isRedirected = words.at(-2) === "<";
  const args = (isRedirected ? words.slice(0, -2) : words).flatMap(filled);
  return { program, args, stdin: isRedirected ? paths[0] : undefined };
}

export function findProgram(program: string): string | undefined {
  const folders = program.includes("/") ? [""] : (process.env.PATH ?? "").split(delimiter);
  return folders
    .map((folder) => join(folder, program))
    .find((path) => {
      try {
        accessSync(path, constants.X_OK);
        return statSync(path).isFile();
      } catch {
        return false;
      }
    });
}
