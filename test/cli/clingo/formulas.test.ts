/** DIMACS, WCNF and OPB files are answered in the layout of SAT solvers. */
import { spawnSync } from "node:child_process";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { answersIn } from "../../../src/formats/solver-output.js";
import { MAIN } from "../../support/processes/backend-cli.js";
import { needProgram } from "../../support/processes/installed.js";
import { needPeer } from "../../support/processes/peers.js";

const STAND_IN = [process.execPath, join(dirname(MAIN), "clingo.cjs"), "--mode=clasp"];
const SAT_STYLE = [process.execPath, MAIN, "--output-style=sat"];

const run = ([command, ...first]: string[], input: string, line = "") =>
  spawnSync(command, [...first, ...line.split(" ").filter(Boolean)], { input, encoding: "utf8" });

const units = Array.from({ length: 60 }, (_, i) => (i % 3 ? 60 - i : i - 60));
/** Each has one model, so all solvers must print the same. */
const FILES = {
  cnf: `p cnf 60 60\n${units.join(" 0\n")} 0\n`,
  none: "p cnf 1 2\n1 0\n-1 0\n",
  empty: "p cnf 0 0\n",
  wcnf: "p wcnf 2 3 9\n9 1 0\n9 -2 0\n3 2 0\n",
  opb: `* #variable= 60 #constraint= 60\n${units.map((unit) => `+1 x${Math.abs(unit)} = ${+(unit > 0)} ;\n`).join("")}`,
  min: "* #variable= 2 #constraint= 1\nmin: -2 x2 +1 x1 ;\n+1 x2 -1 x1 >= 1 ;\n",
};

function essence({ stdout, status }) {
  if (!stdout.startsWith("{")) return [stdout.replace(/^c (?!Models).*\n/gm, ""), status];
  const { Call, Result } = JSON.parse(stdout);
  return [Call[0].Witnesses?.map(({ Value, Costs }) => [Value, Costs]), Result, status];
}

describe("the layout", { timeout: 60_000 }, () => {
  it.for([
    ...Object.keys(FILES).map((file) => [file, "0"]),
    ["cnf", "0 --outf=2"],
    ["cnf", "0 --out-ifs=, --out-atomf=v%0"],
    ["wcnf", "--out-ifs=\\n --outf=1"],
    ["wcnf", "-q"],
    ["min", "--outf=2"],
    ["min", "-q0 -V0"],
  ])("is clingo's for %s with %s", ([file, line], context) => {
    const theirs = run([needPeer(context, "clingo 5.8"), "--mode=clasp"], FILES[file], line);
    expect(essence(run(STAND_IN, FILES[file], line))).toEqual(essence(theirs));
  });

  it.for(["cnf", "wcnf", "opb"])("is clasp's for %s, and plain wasmodels offers it", (file, context) => {
    needProgram(context, "clasp");
    expect(essence(run(SAT_STYLE, FILES[file], "0"))).toEqual(essence(run(["clasp"], FILES[file], "0")));
  });

  it("keeps OPB's other names", () => {
    const text = "* #variable= 2 #constraint= 1\n+1 open -1 shut = 1 ;";
    expect(run(SAT_STYLE, text, "-V0").stdout).toBe("v open -shut\ns SATISFIABLE\n");
    expect(essence(run(SAT_STYLE, text, "--outf=2"))[0]).toEqual([[["open", "-shut"], undefined]]);
  });

  it("lists only the consequences", () =>
    expect(run(SAT_STYLE, "p cnf 3 2\n2 0\n-3 0", "-e cautious -q1").stdout).toMatch(/^v 2 0$/m));

  it("holds when reading fails", () =>
    expect(run(STAND_IN, "p cnf 2 2\n1 0\n", "-V0")).toMatchObject({ stdout: "s UNKNOWN\n", status: 65 }));

  it("is only for formulas", () => {
    expect(run(STAND_IN, "asp 1 0 0\n4 1 a 0\n0\n", "-V0").stdout).toBe("a\nSATISFIABLE\n");
    expect(run(SAT_STYLE, "a.")).toMatchObject({ stderr: expect.stringContaining("needs one DIMACS"), status: 65 });
  });

  it.for([
    ["cnf", ""],
    ["opb", ""],
    ["opb", "--outf=2"],
  ])("is read back from %s %s", ([file, line]) => {
    const expected = units.filter((unit) => unit > 0).reverse();
    const text = run(SAT_STYLE, FILES[file], line).stdout;
    expect(answersIn({ name: "out", text })).toEqual([expected.map((unit) => `x${unit}`).join(" ")]);
  });

  it("parts one model from the next", () => {
    const text = "s SATISFIABLE\nv 1 -2\nv 10 0\nv -1 2 0\n";
    expect(answersIn({ name: "out", text })).toEqual(["x1 x10", "x2"]);
  });
});
