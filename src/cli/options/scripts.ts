/** The functions and scripts of a program, as the command runs them. */
import { pathToFileURL } from "node:url";
import type { Control } from "../../base/control.js";
import { inputError } from "../../base/errors.js";
import { Misuse } from "../../extend/interpreter.js";
import { callFunction, functionsOnly, type Functions } from "../../extend/javascript.js";
import { readLuaFiles } from "../../extend/lua/files.js";
import { Lua } from "../../extend/lua/lua.js";
import { Python } from "../../extend/python/python.js";
import type { Surroundings } from "../../extend/scripts.js";
import { moreInput } from "../../platform/standard-input.js";
import { persona } from "../persona.js";
import { clearProgress } from "../output/progress.js";
import { stderr } from "../output/stderr.js";
import { PipeClosed, stdout } from "../output/stdout.js";
import { hearAllSignals } from "./limits.js";
import { flag, repeated, type OptionValues } from "./options.js";

export const SCRIPT_OPTIONS = {
  functions: repeated("a JavaScript module whose exports serve @f(X)", { placeholder: "FILE.mjs" }),
  "allow-scripts": flag("run #script (python), which can do anything that you can"),
};

export type ScriptOptions = OptionValues<typeof SCRIPT_OPTIONS> & {
  /** Lets scripts print to standard output, and is called before they do. Otherwise they print to standard error. */
  beginOutput?(): void;
};

/** Code that vm has compiled cannot import by itself, so launch.ts passes this to the command's bundle. */
declare const importModule: ((url: string) => Promise<Functions>) | undefined;

let imports = 0;

/** Each program gets the module afresh, so that the runs of a batch share no state. */
async function importFunctions(path: string): Promise<Functions> {
  const url = `${pathToFileURL(path).href}?${imports++}`;
  try {
    const module: Functions = await (typeof importModule === "undefined" ? import(url) : importModule(url));
    return { ...(typeof module.default === "object" && (module.default as Functions)), ...module };
  } catch (error) {
    const { message = String(error), url: lacking } = error as Error & { url?: string };
    const cause = lacking === url ? "there is no such file" : message;
    throw inputError(
      "invalid-option",
      `cannot load the functions of ${path}: ${cause}`,
      "--functions takes a module that Node can import",
    );
  }
}

export async function scriptSurroundings(options: ScriptOptions, control: Control): Promise<Surroundings> {
  const { beginOutput } = options;
  const print: Surroundings["print"] = (text, isError) => {
    clearProgress();
    if (!isError) beginOutput?.();
    (isError || !beginOutput ? stderr : stdout).write(text);
  };
  const read: Surroundings["read"] = () => (stdout.flush(), moreInput(control));
  // As for Lua, a standard error that nobody reads costs no answer.
  const onClosed = (): void => {
    if (beginOutput) throw new PipeClosed();
  };
  const interpreterOf: Surroundings["start"] = (language, serve) => {
    if (language === "lua") return new Lua(readLuaFiles(), control, serve);
    if (process.platform === "win32")
      throw new Misuse("Python scripts do not run on Windows", "use WSL, or Lua", "unsupported");
    if (!options["allow-scripts"] && !persona.runsPython)
      throw new Misuse(
        "a Python script can do anything that you can, so it is not run",
        "add --allow-scripts if you trust it",
        "script-not-allowed",
      );
    beginOutput?.();
    return new Python(control, { descriptor: beginOutput ? 1 : 2, flush: stdout.flush, onClosed }, serve);
  };
  const start: Surroundings["start"] = (language, serve) => {
    const interpreter = interpreterOf(language, serve);
    hearAllSignals(control);
    return interpreter;
  };
  if (options.functions.length === 0) return { start, print, read };
  const writer = (isError: boolean): NodeJS.WritableStream =>
    ({ write: (text: string) => print(text, isError) }) as unknown as NodeJS.WritableStream;
  const { Console } = process.getBuiltinModule("node:console");
  globalThis.console = new Console({ stdout: writer(false), stderr: writer(true), ignoreErrors: false });
  let functions: Functions = {};
  hearAllSignals(control);
  for (const path of options.functions) functions = { ...functions, ...(await importFunctions(path)) };
  return {
    start,
    print,
    read,
    functions: functionsOnly((name, args) => callFunction(functions, name, args)),
  };
}
