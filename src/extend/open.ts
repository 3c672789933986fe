/** Loads a program with its scripts and functions, for the command, batches and the library alike. */
import { advice, either, option } from "../base/advice.js";
import { UNLIMITED } from "../base/control.js";
import { diagnostic, Interrupted, isAllocationFailure, MemoryError } from "../base/errors.js";
import { Profile } from "../ground/profile.js";
import type { InputFile } from "../load/decode.js";
import { loadProgram, type Host } from "../load/load.js";
import type { Task } from "../load/task.js";
import type { ScriptedProgram } from "./run.js";
import { Scripts, type Surroundings } from "./scripts.js";

export function openProgram(
  files: readonly InputFile[],
  task: Task,
  surroundings: Surroundings,
  given: Host,
): ScriptedProgram {
  const scripts = new Scripts(surroundings, { ...given, profile: given.profile ?? new Profile() });
  const { host } = scripts;
  try {
    const loaded = { ...namingTheRule(host, () => loadProgram(files, task, host)), scripts };
    const { incremental } = loaded;
    if (!incremental) return loaded;
    const groundNextStep = (): void => namingTheRule(host, () => incremental.groundNextStep());
    return { ...loaded, incremental: { ...incremental, groundNextStep } };
  } catch (error) {
    scripts.close();
    throw error;
  }
}

/** If a limit ends the grounding, says at which rule. */
export function namingTheRule<T>({ control = UNLIMITED, profile, warn }: Host, work: () => T): T {
  try {
    return control.interruptibly(work);
  } catch (error) {
    const place = profile?.currentPlace;
    if (!place) throw error;
    const hint = advice`'wasmodels ground ${option("profile")}' shows what each rule costs`;
    if (error instanceof Interrupted)
      warn?.(diagnostic("warning", "stopped", "stopped while grounding this rule", hint, place));
    if (error instanceof MemoryError)
      throw new MemoryError(`${error.message} to ground this rule`, either(error.hint, hint), place);
    throw isAllocationFailure(error)
      ? new MemoryError("there is not enough memory to ground this rule", hint, place)
      : error;
  }
}
