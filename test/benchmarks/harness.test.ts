import { spawnSync } from "node:child_process";
import { expect, it } from "vitest";
import { tableRow } from "../../benchmarks/table.js";
import { row, workspace } from "../support/processes/batch-cli.js";
import { needProgram } from "../support/processes/installed.js";
import { needPeer } from "../support/processes/peers.js";

const script = (...args: string[]) => spawnSync("npm", ["run", "--silent", "ts", "--", ...args], { encoding: "utf8" });

it("counts an unsolved instance as the limit, unless both leave it unsolved", () => {
  const times = { own: [2, 1, undefined], peer: [1, undefined, undefined] };
  const rows = Object.entries(times).flatMap(([entry, each]) =>
    each.map((time) =>
      row({ entry, time, status: time ? "satisfiable" : "timeout", peakMegabytes: entry === "own" ? 20 : null }),
    ),
  );
  expect(tableRow("f", ["own", "peer"], rows, 8)).toBe("| f | 3 | 2 | 1 | 0.5 | 20 | - |\n");
});

it("takes no unfinished enumeration for a result", () => {
  const rows = [null, 4].map((count) => row({ count, options: ["--models=0"] }));
  expect(tableRow("f", [rows[0].entry], rows, 8)).toBe("| f | 2 | 1 | - |\n");
});

it("leaves blank the columns of a peer that has not run", () =>
  expect(tableRow("f", ["own", "scip"], [row({ entry: "own" })], 8)).toBe("| f | 1 | 1 | - | - | - | - |\n"));

it("races SCIP where a family has twins", (context) => {
  needPeer(context, "scip");
  const options = ["--instances=1", "--peers=scip", `--out=${workspace().folder}`];
  const { stdout, status } = script("benchmarks/run.ts", "small-auction", "magic-easy", ...options);
  expect(stdout).toMatch(
    /^\| magic-easy \| 1 \| 1 \| - \|.*\n\| small-auction \| 1 \| 1 \| 1 \|.*\n\nNo results disagree/m,
  );
  expect(status).toBe(0);
});

it("races both peers, and finds that they agree", (context) => {
  needProgram(context, "clingo");
  const { stdout, status } = script(
    "benchmarks/run.ts",
    "enumerate-cycles",
    "--instances=1",
    `--out=${workspace().folder}`,
  );
  expect(stdout).toMatch(/^\| enumerate-cycles \| 1 \| 1 \| 1 \| 1 \|.*\n\nNo results disagree/m);
  expect(status).toBe(0);
});

it("races a batch against a loop over clingo", (context) => {
  needProgram(context, "clingo");
  expect(script("benchmarks/batch.ts", "--programs=20")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("ratio"),
  });
});
