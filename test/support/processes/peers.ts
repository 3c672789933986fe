import type { TestContext } from "vitest";

/** `.ci/peers` installs these programs and sets the variables. */
const VARIABLES = { "clingo 5.8": "WASMODELS_CLINGO_5_8", scip: "WASMODELS_SCIP", nodes: "WASMODELS_NODES" };

/**
 * The path of a program from conda-forge; for "nodes", several with colons between them. Skips the test, saying why, if
 * it is not set. Continuous integration must have it.
 */
export function needPeer(context: TestContext, peer: keyof typeof VARIABLES): string {
  const path = process.env[VARIABLES[peer]];
  if (path) return path;
  if (process.env.CI === "true") throw new Error(`${VARIABLES[peer]} must be set when CI=true`);
  return context.skip(`${VARIABLES[peer]} is not set; .ci/peers installs ${peer}`);
}
