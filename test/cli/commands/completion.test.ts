import { spawnSync } from "node:child_process";
import { expect, it } from "vitest";
import { MAIN, wasmodels } from "../../support/processes/backend-cli.js";
import { needProgram } from "../../support/processes/installed.js";

const SCRIPT = `wasmodels() { "$NODE" "$MAIN" "$@"; }
  eval "$(wasmodels completion)"
  COMP_LINE=$LINE COMP_POINT=\${#LINE}; read -ra COMP_WORDS <<< "$LINE"; COMP_CWORD=$((\${#COMP_WORDS[@]} - 1))
  _wasmodels; echo "\${COMPREPLY[*]}"`;

it.for([
  ["wasmodels ex", "explain examples"],
  ["wasmodels x.lp --opt-s", "--opt-stop --opt-strategy"],
  ["wasmodels --preference=p", "pareto"],
  ["wasmodels --opt-mode e", "enum"],
  ["wasmodels --hel", "--help"],
  ["wasmodels completion --", "--help"],
  ["wasmodels --backend=c", "core cadical"],
  ["wasmodels equiv a b --notion s", "strong"],
  ["wasmodels explain --ans", "--answer --answer-file"],
  ["wasmodels ground que", ""],
])("bash completes %s", ([line, words], context) => {
  needProgram(context, "bash");
  const env = { ...process.env, NODE: process.execPath, MAIN, LINE: line };
  expect(spawnSync("bash", ["-c", SCRIPT], { env, encoding: "utf8" }).stdout.trim()).toBe(words);
});

it.each([
  "",
  "ground",
  "translate",
  "batch",
  "compare",
  "check",
  "explain",
  "equiv",
  "abstract",
  "inspect",
  "trace",
  "mc",
  "completion",
])("the help of '%s' fits two screens, and has examples", async (command) => {
  const { stdout, code } = await wasmodels([...(command ? [command] : []), "--help"], "");
  expect([code, stdout]).toEqual([0, expect.stringContaining("Examples:")]);
  expect(stdout.split("\n").length).toBeLessThan(90);
});
