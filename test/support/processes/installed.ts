import { spawnSync } from "node:child_process";
import type { TestContext } from "vitest";

/** Skips the test, saying why, if the program is missing. Continuous integration must have it. */
export function needProgram(context: TestContext, program: string) {
  if (!spawnSync(program, ["--help"], { stdio: "ignore" }).error) return;
  if (process.env.CI === "true") throw new Error(`${program} must be installed when CI=true`);
  context.skip(`${program} is not installed`);
}
