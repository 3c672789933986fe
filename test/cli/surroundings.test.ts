import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { STOP_SIGNALS } from "../../src/platform/signals.js";
import { MAIN, start } from "../support/processes/backend-cli.js";
import { eventually, SLOW_GROUNDING, workspace } from "../support/processes/batch-cli.js";

/** Runs a line of bash in which `wasmodels` is the command. */
function shell(line: string, files: Record<string, string>) {
  const space = workspace(files);
  const env = { ...process.env, NODE: process.execPath, MAIN };
  const script = `wasmodels() { "$NODE" "$MAIN" "$@"; }; ${line}`;
  return { ...space, ...spawnSync("bash", ["-c", script], { cwd: space.folder, env, encoding: "utf8" }) };
}

const onLinux = describe.skipIf(!existsSync("/proc/self/limits"));

onLinux("on Linux, a signal", () => {
  const cpuTicks = (pid?: number) => Number(readFileSync(`/proc/${pid}/stat`, "utf8").split(" ")[13]);

  it.each(STOP_SIGNALS)("%s ends grounding with a summary", async (signal) => {
    const { child, finished } = start([], SLOW_GROUNDING);
    await eventually(() => expect(cpuTicks(child.pid)).toBeGreaterThan(50));
    child.kill(signal);
    const { code, stdout, stderr } = await finished;
    expect([code, stdout]).toEqual([1, expect.stringMatching(/^UNKNOWN\n\nINTERRUPTED/m)]);
    expect(stderr).toMatch(/^<stdin>:1:7: warning: stopped while grounding/);
  });

  it.each(STOP_SIGNALS)("%s ends search with a summary", async (signal) => {
    const { child, output, finished } = start(["0"], "{ p(1..60) }. #show.");
    await eventually(() => expect(output.stdout.includes("Answer")).toBe(true));
    child.kill(signal);
    expect(await finished).toMatchObject({ code: 11, stdout: expect.stringContaining("INTERRUPTED"), stderr: "" });
  });
});

onLinux("on Linux, under ulimit -v", () => {
  const limited = (line: string, program = "{ a; b; c }.") => shell(`ulimit -v 6000000; ${line}`, { "p.lp": program });

  it.each(["auto", "cadical", "minisat"])("%s solves a program from a pipe", (backend) =>
    expect(limited(`wasmodels <(cat p.lp) 0 -q --backend=${backend}`)).toMatchObject({
      status: 30,
      stdout: expect.stringMatching(/^Models +: 8$/m),
    }),
  );

  it("the core's memory outgrows what it has reserved", () =>
    expect(limited("wasmodels p.lp -q", "{ p(1..1200) }. q(X,Y) :- p(X), p(Y). #show.").status).toBe(10));

  it("several cores live at once", () =>
    expect(limited("wasmodels equiv p.lp p.lp", "{ a; b }. c | d :- a. #show c/0.").status).toBe(0));

  it("a batch solves", () =>
    expect(limited("wasmodels batch p.lp -n0 --out=r.jsonl").rows()).toMatchObject([
      { status: "satisfiable", count: 8 },
    ]));

  it("threads are refused with a limit that is enough", () => {
    const { status, stderr } = limited("wasmodels p.lp -t2");
    expect([status, stderr]).toEqual([65, expect.stringContaining("ulimit -v 6000000")]);
    const line = `ulimit -v ${/raise the limit to (\d+)/.exec(stderr)![1]}; wasmodels p.lp -t2 -q --time-limit=1 0`;
    expect(shell(line, { "p.lp": "{ p(1..60) }." })).toMatchObject({ status: 11, stderr: "" });
  });
});

onLinux("on Linux, a standard error that cannot be written", () => {
  it.each(["2>/dev/full", "2>&-", "2>&3"])("costs no answer and no exit code: %s", (redirection) => {
    const run = (command: string, program: string) =>
      shell(`exec 3> >(true); wait $!; wasmodels ${command} ${redirection}`, { "p.lp": program });
    expect(run("p.lp -V0", "a :- not b.")).toMatchObject({ status: 30, stdout: "a\nSATISFIABLE\n" });
    expect(run("ground --profile p.lp", "a :- not b.").status).toBe(0);
    expect(run("p.lp", "a :-").status).toBe(65);
  });
});

onLinux("on Linux, the memory limit", () => {
  it.each([
    ["grounding", "{ p(1..9000) }. :- p(X), p(Y), X < Y, not q(X,Y). { q(X,Y) } :- p(X), p(Y).", 300],
    ["translation", "{ p(1..1500) }. q(X,Y) :- p(X), p(Y). #show.", 400],
    [
      "the start of threads",
      "{ p(1..400) }. q(X,Y) :- p(X), p(Y). #show. 1 { c(X,1..4) } :- X = 1..200. :- c(X,C), c(Y,C), c(X+Y,C).",
      200,
      "-t 3",
    ],
  ])("holds within a tenth in %s", (_, program, megabytes, flags = "") => {
    const peak = 'process.on("exit", () => console.error("peak", process.resourceUsage().maxRSS));';
    const line = `"$NODE" -r ./peak.cjs "$MAIN" p.lp -q --memory-limit=${megabytes} ${flags}`;
    const { status, stderr } = shell(line, { "p.lp": program, "peak.cjs": peak });
    expect(status).toBe(33);
    expect(Number(/peak (\d+)/.exec(stderr)![1]) / 1024).toBeLessThan(1.1 * megabytes);
  });
});

onLinux("on Linux, under ulimit -t", () => {
  it("a batch does not charge a run with the time of earlier ones", () => {
    const program = "n(1..200). :- n(X), n(Y), n(Z), X * Y * Z < k.";
    const { rows } = shell("ulimit -t 2; wasmodels batch p.lp -c k=-14..0 --out=r.jsonl", { "p.lp": program });
    expect(rows().map(({ status }) => status)).toEqual(Array(15).fill("satisfiable"));
  });
});
