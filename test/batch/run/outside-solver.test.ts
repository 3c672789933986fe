import { expect, it, vi } from "vitest";
import { runSolverProcess } from "../../../src/batch/run/outside/solver-process.js";

const clock = vi.hoisted(() => ({ seconds: 0 }));

vi.mock("node:child_process", async (original) => {
  const real = await original<typeof import("node:child_process")>();
  return { ...real, spawn: (...args: Parameters<typeof real.spawn>) => ((clock.seconds += 2), real.spawn(...args)) };
});

it("counts the time that a solver runs before `spawn` returns", async () => {
  const invocation = { program: "echo", args: ["SATISFIABLE"], stdin: undefined };
  const run = { invocation, limits: { seconds: 0, megabytes: 0 }, spent: { total: 1, cpu: 0 }, isEnumeration: false };
  expect((await runSolverProcess(run, clock)).outcome).toMatchObject({ status: "satisfiable", seconds: { total: 3 } });
});
