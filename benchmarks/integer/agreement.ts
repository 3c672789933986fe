/** Compares our optimum with SCIP's on small instances. Ours run in this process, and SCIP's in one for a family. */
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { UNLIMITED } from "../../src/base/control.js";
import { inputError } from "../../src/base/errors.js";
import { isInstalled } from "../../src/batch/run/outside-solver.js";
import { loadProgram } from "../../src/load/load.js";
import { anyBackend } from "../../src/solve/any-backend.js";
import { DEFAULT_SETTINGS } from "../../src/solve/settings.js";
import { Run } from "../../src/solve/solve.js";
import { FAMILIES, programText, twinText } from "../families.js";

/** A cost, or "infeasible". Anything else is a solver's word for having no result. */
type Optimum = number | string;

export const SMALL_FAMILIES = Object.keys(FAMILIES).filter((name) => name.startsWith("small-"));

export function scipProgram(): string {
  const program = process.env.WASMODELS_SCIP ?? "scip";
  if (isInstalled(program)) return program;
  throw inputError(
    "invalid-option",
    `there is no program ${program}`,
    "install it (conda-forge: scip), or set WASMODELS_SCIP to its path",
  );
}

/** Of texts in the OPB format. */
function scipOptima(scip: string, twins: string[]): Optimum[] {
  const cwd = mkdtempSync(join(tmpdir(), "wasmodels-scip-"));
  try {
    twins.forEach((twin, i) => writeFileSync(join(cwd, `${i}.opb`), twin));
    // On so few variables, plain branching is quicker than SCIP's cuts and heuristics.
    const settings = ["set display freq -1", "set separating emphasis off", "set heuristics emphasis off"];
    const input = [...settings, ...twins.map((_, i) => `read ${i}.opb optimize free`), "quit\n"].join("\n");
    const logs = execFileSync(scip, { cwd, input, encoding: "utf8", maxBuffer: Infinity }).split("read problem <");
    return twins.map((_, i) => optimumIn(logs[i + 1] ?? ""));
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

function optimumIn(log: string): Optimum {
  const status = /^SCIP Status.*\[(.*)\]/m.exec(log)?.[1] ?? "no status";
  return status === "optimal solution found" ? Math.round(Number(/^Primal Bound *: (\S+)/m.exec(log)![1])) : status;
}

async function ownOptimum(content: string): Promise<Optimum> {
  const run = new Run(loadProgram([{ name: "instance", content }]), DEFAULT_SETTINGS, UNLIMITED, anyBackend);
  const { status, optimisation } = await run.solve(() => undefined);
  return status === "optimum" ? optimisation!.costs![0] : status === "unsatisfiable" ? "infeasible" : status;
}

/** A line for each instance on which the two differ. */
export async function disagreements(scip: string, name: string, instances: number[]): Promise<string[]> {
  const family = FAMILIES[name];
  const twins = instances.map((instance) => twinText(family, instance)!);
  const found: string[] = [];
  for (const [i, theirs] of scipOptima(scip, twins).entries()) {
    const ours = await ownOptimum(programText(family, instances[i]));
    if (ours !== theirs) found.push(`${name}-${instances[i]}: wasmodels gives ${ours}, and SCIP ${theirs}`);
  }
  return found;
}
