/** The process signals itself, at the very moments at which signals change hands. */
import { spawnSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { MAIN } from "../support/processes/backend-cli.js";
import { workspace } from "../support/processes/batch-cli.js";

const NET = new URL("../../examples/nets/office.pnml", import.meta.url).pathname;
/** It gives the signal time to arrive, while the event loop gets no turn. */
const raise = (signal: string) =>
  `process.kill(process.pid, "${signal}"); Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200);`;

function run(files: Record<string, string>, ...args: string[]) {
  return spawnSync(process.execPath, [...args, "--time-limit=10"], { cwd: workspace(files).folder, encoding: "utf8" });
}

describe.skipIf(process.platform === "win32")("a signal", () => {
  const beforeBreakable = (count: number, signal: string) => `
    const { prototype } = require("node:vm").Script, { runInThisContext } = prototype;
    let count = 0;
    prototype.runInThisContext = function (options) {
      if (options?.breakOnSigint && ++count === ${count}) { ${raise(signal)} }
      return runInThisContext.call(this, options);
    };`;

  it.each([
    [1, "p.lp", "0", "-q"],
    [2, "p.lp", "0", "-q"],
    [2, "explain", "p.lp", "--atom=p(1)"],
    [3, "mc", NET, "--reach=false"],
  ])("is obeyed if it comes just before interruptible work number %i of %s", (count, ...args) => {
    const files = { "p.lp": "{ p(1..60) }.", "hook.cjs": beforeBreakable(count, "SIGINT") };
    const { stdout, stderr } = run(files, "-r", "./hook.cjs", MAIN, ...args);
    expect(stdout + stderr).toMatch(/^INTERRUPTED|interrupted by signal|^Stopped by a signal/m);
  });

  it.each(["SIGINT", "SIGTERM"])("%s gets a summary if it comes as a user's code begins", (signal) => {
    const files = { "p.lp": "{ p(1..60) }.", "f.mjs": raise(signal) };
    expect(run(files, MAIN, "p.lp", "0", "-q", "--functions=f.mjs").stdout).toMatch(/^INTERRUPTED/m);
  });

  it("SIGTERM gets a summary if it comes in a function's first call", () => {
    const files = { "p.lp": "p(@f()).", "f.mjs": `export function f() { ${raise("SIGTERM")} for (;;); }` };
    expect(run(files, MAIN, "p.lp", "--functions=f.mjs").stdout).toMatch(/^INTERRUPTED/m);
  });
});
