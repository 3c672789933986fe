/** Installs the package as its users do. It needs the registry and git, so only continuous integration runs it unasked. */
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, beforeEach, describe, expect, it } from "vitest";
import { SLOW_GROUNDING } from "../support/processes/batch-cli.js";
import { newPage, serve } from "../support/processes/browser.js";
import { needPeer } from "../support/processes/peers.js";

const IS_WANTED = process.env.CI === "true" || process.env.WASMODELS_INSTALL !== undefined;
const QUEENS = "node_modules/wasmodels/examples/queens.lp";

const PROGRAM = `import { answerSets, createSession, ProgramError, solve, symbol, type Term } from "wasmodels";
import { lua } from "wasmodels/lua";
const result = await solve("q(X) :- p(X). #show q/1.", { facts: { p: [symbol("a")] } });
const terms: Term[] = result.answerSets[0].terms;
let count = 0;
for await (const answer of answerSets("{ a; b }.")) count += answer.atoms.length;
const session = await createSession("#external e.");
const { status } = await session.solve({ assumptions: { e: true } });
const line = await solve("p(X).").catch((error: unknown) => error instanceof ProgramError && error.diagnostics[0].place?.line);
const script = "#script (lua) function f() return 1 end #end. p(@f()).";
const [{ atoms }] = (await solve(script, { lua })).answerSets;
// @ts-expect-error The options are typed.
await solve("a.", { optMode: "best" }).catch(() => undefined);
console.log(JSON.stringify([terms, count, status, line, atoms]));`;
const PRINTED = '[[{"name":"q","args":[{"name":"a","args":[]}]}],4,"unsatisfiable",1,["p(1)"]]';

const SCRIPTS = `#script (lua) function g() return 2 end #end.
#script (python) def h(): return 3 #end.
p(@f(), @g(), @h()).`;

// The variables that `npm test` sets would make an inner npm work on this project.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_(local_)?prefix)/.test(name)),
);
const runUnder =
  (node = process.execPath) =>
  (cwd: string, program: string, ...args: string[]) =>
    execFileSync(program, args, {
      cwd,
      env: { ...env, PATH: `${dirname(node)}:${env.PATH}` },
      encoding: "utf8",
      stdio: "pipe",
    });
const run = runUnder();
const tool = (name: string) => resolve("node_modules", name);

let scratch: string;
const sources: Record<string, string> = {};

function project(name: string, files: Record<string, string> = {}) {
  const folder = join(scratch, name);
  mkdirSync(folder, { recursive: true });
  for (const [file, text] of Object.entries({ "package.json": '{ "type": "module" }', ...files }))
    writeFileSync(join(folder, file), text);
  return folder;
}

function expectCommand(folder: string, command: string, queens: string, run = runUnder()) {
  const solve = (...args: string[]) => run(folder, command, queens, "-q", "0", "--exit-codes=posix", ...args);
  for (const backend of ["auto", "cadical", "minisat"])
    expect(solve("-cn=6", `--backend=${backend}`)).toMatch(/^Models +: 4$/m);
  expect(solve("-cn=12", "-t2", "--stats")).toMatch(/^Models +: 14200\n[^]*^Thread conflicts/m);
  expect(run(folder, command, "compare", queens, "--config=a=", "--config=b=--backend=core", "--out=out")).toContain(
    "report.html",
  );
  expect(run(folder, `${command}-clingo`, "--version")).toMatch(/^clingo version /);
  writeFileSync(join(folder, "f.mjs"), "export const f = () => 1;");
  writeFileSync(join(folder, "scripts.lp"), SCRIPTS);
  expect(run(folder, command, "ground", "-t", "scripts.lp", "--functions=f.mjs", "--allow-scripts")).toContain(
    "p(1,2,3).",
  );
  expect(run(folder, command, "--help")).toContain("Examples");
}

beforeEach(({ skip }) => skip(!IS_WANTED, "it needs the registry; WASMODELS_INSTALL=1 runs it"));

beforeAll(() => {
  if (!IS_WANTED) return;
  scratch = mkdtempSync(join(tmpdir(), "wasmodels-install-"));
  const copy = join(scratch, "repository");
  for (const file of run(".", "git", "ls-files", "-coz", "--exclude-standard").split("\0").filter(existsSync))
    cpSync(file, join(copy, file));
  run(copy, "git", "init");
  run(copy, "git", "add", ".");
  run(copy, "git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", "commit", "-m", "All");
  sources.git = `git+${pathToFileURL(copy)}`;
  sources.tarball = join(copy, run(copy, "npm", "pack", "--silent").trim().split("\n").at(-1)!);
}, 300_000);

afterAll(() => void (scratch && rmSync(scratch, { recursive: true, force: true })), 300_000);

describe.each(["tarball", "git"])("from the %s", { timeout: 300_000 }, (source) => {
  const install = (folder: string, ...flags: string[]) =>
    run(folder, "npm", "install", "--prefer-offline", "--no-audit", ...flags, sources[source]);

  it("works in a project: the command, threads, and a type-checked program, in a worker too", () => {
    const inWorker = 'import { Worker } from "node:worker_threads"; new Worker("./program.js");';
    const folder = project(`${source}-project`, { "program.ts": PROGRAM, "in-worker.js": inWorker });
    install(folder);
    expectCommand(folder, "node_modules/.bin/wasmodels", QUEENS);
    run(
      folder,
      process.execPath,
      tool("typescript/bin/tsc"),
      "--strict",
      "--module",
      "nodenext",
      "--target",
      "es2022",
      "program.ts",
    );
    for (const script of ["program.js", "in-worker.js"])
      expect(run(folder, process.execPath, script).trim()).toBe(PRINTED);
  });

  it("works globally", () => {
    const folder = project(`${source}-global`);
    install(folder, "--global", `--prefix=${folder}`);
    expectCommand(folder, "bin/wasmodels", `lib/${QUEENS}`);
  });
});

it("works under other releases of Node, each with bytecode of its own", { timeout: 300_000 }, (context) => {
  for (const [i, node] of needPeer(context, "nodes").split(":").entries()) {
    const program = 'import { solve } from "wasmodels"; console.log((await solve("a.")).status);';
    const [folder, other] = [
      project(`node-${i}`, { "program.js": program, "slow.lp": SLOW_GROUNDING }),
      runUnder(node),
    ];
    const command = "node_modules/.bin/wasmodels";
    other(folder, "npm", "install", "--prefer-offline", "--no-audit", sources.tarball);
    const saved = readdirSync(join(folder, "node_modules/wasmodels/dist/cli")).filter((name) =>
      name.endsWith(".bytecode"),
    );
    expect(saved.map((name) => name.split("-")[0])).toEqual([other(folder, "node", "--version").trim()]);
    expectCommand(folder, command, QUEENS, other);
    expect(other(folder, "node", "program.js")).toBe("satisfiable\n");
    expect(other(folder, "bash", "-c", `ulimit -S -v 6000000 -t 2; ${command} slow.lp; true`)).toContain("INTERRUPTED");
    expect(run(folder, command, QUEENS, "-cn=6", "--exit-codes=posix")).toContain("Answer");
  }
});

it("runs in a Vite app without configuration, in development and built", { timeout: 300_000 }, async (context) => {
  const page = await newPage(context);
  const folder = project("vite", { "main.ts": PROGRAM, "index.html": '<script type="module" src="main.ts"></script>' });
  run(folder, "npm", "install", "--prefer-offline", "--no-audit", sources.tarball);
  run(folder, process.execPath, tool("vite/bin/vite.js"), "build");
  for (const command of ["dev", "preview"]) {
    const address = await serve([tool("vite/bin/vite.js"), command, "--host", "127.0.0.1", "--port", "0"], folder);
    await Promise.all([page.waitForEvent("console", (message) => message.text() === PRINTED), page.goto(address)]);
  }
});
