import { expect, it, vi } from "vitest";
import { runOutsideSolver } from "../../../src/batch/run/outside-solver.js";
import { row } from "../../support/processes/batch-cli.js";

const clock = vi.hoisted(() => ({ seconds: 0 }));

vi.mock("node:child_process", async (original) => {
  const real = await original<typeof import("node:child_process")>();
  return { ...real, spawn: (...args: Parameters<typeof real.spawn>) => ((clock.seconds += 2), real.spawn(...args)) };
});

it("counts the time that a solver runs before `spawn` returns", async () => {
  const job = { ...row({ command: ["echo", "SATISFIABLE"] }), limits: { seconds: 0, megabytes: 0 } };
  expect(await runOutsideSolver(job, clock)).toMatchObject({ status: "satisfiable", seconds: { total: 2 } });
});
