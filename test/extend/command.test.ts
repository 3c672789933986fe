import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it, vi } from "vitest";
import { MAIN, start } from "../support/processes/backend-cli.js";
import { needProgram } from "../support/processes/installed.js";

const folder = mkdtempSync(join(tmpdir(), "wasmodels-scripts-"));
afterAll(() => rmSync(folder, { recursive: true }));
const write = (name: string, text: string) => writeFileSync(join(folder, name), text);
const run = (program: string, ...args: string[]) => start(args, program, {}, folder).finished;
const answers = (stdout: string) =>
  JSON.parse(stdout).Call.flatMap(({ Witnesses = [] }) => Witnesses.map(({ Value }) => Value.sort().join(" ")));
const lua = (code: string, program = "") => `#script (lua)\n${code}\n#end.\n${program}`;
const python = (code: string, program = "") => `#script (python)\n${code}\n#end.\n${program}`;

write(
  "f.mjs",
  `let count = 0;
  export const next = () => ++count;
  export const twice = (n) => (console.log("twice", n), 2 * n);
  export const even = (n) => +(n % 2 === 0);
  export const both = (term) => [term, { name: "-not", args: [String(term.name)] }];
  export const half = (n) => n / 2;
  export function fail(n) { throw new Error("no " + n); }`,
);

describe("--functions", () => {
  it("serves gringo's calls, and keeps what they print out of the JSON", async () => {
    const { stdout, stderr } = await run("p(@twice(1..2)). q(@both(f(1))). r(@none).", "--functions=f.mjs", "--outf=2");
    expect(answers(stdout)).toEqual(['p(2) p(4) q(-not("f")) q(f(1))']);
    expect(stderr).toMatch(/twice 1\ntwice 2\n<stdin>:1:36: warning: the function none is undefined/);
  });

  it("serves lparse's declarations, as terms and as tests", async () => {
    const program =
      "function twice, even. n(1..3). p(twice(X)) :- n(X), not even(X). q(Y) :- n(X), even(X), Y = twice(X). hide n(X).";
    expect(answers((await run(program, "--functions=f.mjs", "--outf=2")).stdout)).toEqual(["p(2) p(6) q(4)"]);
  });

  it.each([
    ["a.\np(@fail(7)).", "f.mjs", /^<stdin>:2:3: error: the call fail\(7\) has failed: no 7/],
    ["p(@half(1)).", "f.mjs", /^<stdin>:1:3: error: the call half\(1\) has failed: 0.5 is no term/],
    [
      "#const n = @both(a). p(n).",
      "f.mjs",
      /^<stdin>:1:12: error: a constant must have one value, but this call gives 2/,
    ],
    ["a.", "g.mjs", /cannot load the functions of g.mjs: there is no such file/],
  ])("reports the fault in %s", async (program, file, message) => {
    expect(await run(program, "--functions", file)).toMatchObject({ code: 65, stderr: expect.stringMatching(message) });
  });

  it("gives a function that is not pure one value for each place and arguments, in every join and analysis", async () => {
    const program = "1 { p(@next()) } 1. q(@next()) :- p(_). :- p(X), X = @next().";
    const [answer] = answers((await run(program, "--functions=f.mjs", "--outf=2", "--lazy=always")).stdout);
    expect(answer).toMatch(/^p\((\d)\) q\((?!\1)[1-3]\)$/);
    expect((await run(program, "check", "--functions=f.mjs", "--answer", answer)).code).toBe(0);
    const { stdout } = await run(program, "explain", "--functions=f.mjs", "--atom", answer.split(" ")[1]);
    expect(stdout).toContain(answer.split(" ")[0]);
    expect(stdout).toMatch(/q\(\d\) is true/);
  });

  it("is part of a batch row's hash, and starts afresh for each run", async () => {
    for (const name of ["one.lp", "two.lp"]) write(name, `p(@next()). % ${name}`);
    write("main.lp", lua('function main(prg) prg:ground{{"s", {}}} prg:solve() end', "#program s. s."));
    const rows = async (start: number) => {
      write("next.mjs", `let n = ${start}; export const next = () => ++n;`);
      await run(
        "",
        "batch",
        "one.lp",
        "two.lp",
        "main.lp",
        "--functions=next.mjs",
        "--answers",
        "--out",
        `${start}.jsonl`,
      );
      return readFileSync(join(folder, `${start}.jsonl`), "utf8")
        .trim()
        .split("\n")
        .map((line) => JSON.parse(line))
        .filter(({ hash }) => hash);
    };
    const [first, second] = [await rows(0), await rows(5)];
    expect(second.map(({ answerSets }) => answerSets[0].atoms.join()).sort()).toEqual(["p(6)", "p(6)", "s"]);
    expect(new Set([...first, ...second].map(({ hash }) => hash)).size).toBe(6);
  });
});

describe("Lua", () => {
  it.each([
    ['io.open("f.mjs")', "io.open"],
    ['dofile("f.mjs")', "dofile"],
    ['loadfile("f.mjs")', "loadfile"],
    ['os.execute("touch started")', "os.execute"],
    ['require("io").popen("touch started")', "io.popen"],
    ['load("return os.getenv")()("HOME")', "os.getenv"],
    ['require("socket")', "the module socket"],
    ["debug.sethook()", "debug.sethook"],
  ])("cannot do %s, or catch the refusal", async (code, name) => {
    const { stderr, code: exit } = await run(lua(`\npcall(function() ${code} end)`, "a."));
    expect([exit, stderr.split("\n")[0]]).toEqual([65, `<stdin>:3:1: error: ${name} is not supported in scripts`]);
    expect(existsSync(join(folder, "started"))).toBe(false);
  });

  it("finds no answer set with an atom that the program lacks, and tells on_finish", async () => {
    const code = 'function main(prg) prg:solve{assumptions = {{clingo.Function("z"), true}}, on_finish = print} end';
    expect(await run(lua(code), "-V0")).toMatchObject({ code: 20, stdout: "UNSAT\nUNSATISFIABLE\n" });
  });

  it("loads no bytecode, and prints beside JSON", async () => {
    const { stdout, stderr } = await run(lua("print(load(string.dump(function() end)))", "a."), "--outf=2");
    expect([answers(stdout), stderr]).toEqual([["a"], expect.stringMatching(/attempt to load a binary chunk/)]);
  });

  it.each([
    "while true do pcall(function() while true do end end) end",
    "function main() coroutine.wrap(function() while true do end end)() end",
    'function f() return ("a"):rep(99):find(("a*"):rep(30) .. "b") end',
  ])("stops at the time limit in %s", async (code) => {
    const { stdout, code: exit } = await run(lua(code, "p(@f())."), "--time-limit=0.5");
    expect([exit, stdout]).toEqual([1, expect.stringContaining("TIME LIMIT")]);
  });

  it("stops at the memory limit", async () => {
    const program = lua('local t = {} for i = 1, 1e9 do t[i] = ("x"):rep(1000) .. i end');
    expect((await run(program, "--memory-limit=150")).code).toBe(33);
  });

  it.each([
    ["x = 1\nx = = 2", "", /^<stdin>:3:1: error: the script has failed: unexpected symbol near '='/],
    [
      "function f(x)\n  return x.number + nil\nend",
      "p(@f(1)).",
      /^<stdin>:6:3: error: the call f\(1\) has failed: attempt to[^]*<stdin>:3:3: error/,
    ],
    [
      "function main(prg)\n  prg:register_propagator({})\nend",
      "",
      /^<stdin>:3:3: error: Control.register_propagator is not supported/,
    ],
    [
      'function main(prg)\n  prg.configuration.solve.opt_mode = "best"\nend',
      "",
      /^<stdin>:3:3: error: 'best' is no value/,
    ],
    [
      "function main(prg)\n  prg:solve{on_model = function()\n    prg:ground{}\n  end}\nend",
      "",
      /^<stdin>:4:5: error: this cannot be done while solving/,
    ],
    ['function main(prg) prg:add("base", {}, "a :- .b c") end', "", /^<block>:1:\d+: error/],
    ["clingo.Control():solve()", "", /^<stdin>:2:1: error: solving outside main is not supported/],
  ])("shows the line of the fault in %j", async (code, program, message) => {
    expect(await run(lua(code, program))).toMatchObject({ code: 65, stderr: expect.stringMatching(message) });
  });

  const STEPS = lua(
    `function main(prg)
      for t = 1, 3 do
        prg:ground{{"step", {t}}}
        prg:solve{on_model = function(m) if t == 2 then m.context:add_nogood{{clingo.Function("p", {1}), m:contains(clingo.Function("p", {1}))}} end end}
      end
    end`,
    "#program step(t). { p(t) }. q(t) :- r(t). r(t) :- q(t). r(t) :- p(t). :- p(X), p(t), X < t. #show q/1.",
  );
  it.each(["--threads=2", "--backend=cadical", "--backend=minisat", "--lazy=always"])(
    "runs main with %s",
    async (option) => {
      const { Call } = JSON.parse((await run(STEPS, "0", "--outf=2", option)).stdout);
      expect(Call.map(({ Witnesses }) => Witnesses.length)).toEqual([2, 2, 4]);
    },
  );

  it.each([["ground"], ["translate"], ["explain"], ["check", "--answer="], ["--well-founded"], ["--partial"]])(
    "refuses main for %s",
    async (...args) => {
      expect(await run(STEPS, ...args)).toMatchObject({
        code: 65,
        stderr: expect.stringMatching(
          /a script with a main function is not supported|not supported with a script with a main/,
        ),
      });
    },
  );

  it("serves the commands that ground, and keeps its prints out of their output", async () => {
    const program = lua('function f() print("called") return {1, 2} end', "p(@f()).");
    expect(await run(program, "ground", "-t")).toMatchObject({
      stdout: expect.stringMatching(/^p\(1\).\np\(2\).\n$/),
      stderr: "called\n",
    });
  });
});

describe("Lua's standard input", () => {
  it.each([
    ["io.read(), io.read('L'), io.read('*l'), io.read(), io.read()", "a\nb\n\né", "a|b\n||é|nil"],
    ["io.read('n', 'n', '*n', 'l')", " 7\n-1.5e1 0x1F rest", "7|-15.0|31| rest"],
    ["io.read('n'), io.stdin:read(2), io.read(0), io.read('a'), io.read('a'), io.read(0)", "abcd", "nil|ab||cd||nil"],
    [
      "#io.lines()(), io.stdin:lines('n')(), #io.read('a')",
      `${"é".repeat(70_000)}\n12${" ".repeat(70_000)}`,
      "140000|12|70000",
    ],
  ])("gives %s", async (calls, input, values) => {
    write(
      "read.lp",
      lua(`t = table.pack(${calls}) for i = 1, t.n do t[i] = tostring(t[i]) end print(table.concat(t, "|"))`),
    );
    expect((await run(input, "read.lp", "--outf=2")).stderr).toBe(`${values}\n`);
  });

  it("is awaited only until the time limit", async () => {
    write("wait.lp", lua("io.read()"));
    const child = spawn(process.execPath, [MAIN, "wait.lp", "--time-limit=1"], { cwd: folder });
    expect(await once(child, "exit")).toEqual([1, null]);
  });
});

it("warns of a call that follows one without the enumeration assumption", async () => {
  const code = "function main(prg) prg.use_enumeration_assumption = false prg:solve() %s end";
  expect((await run(lua(code.replace("%s", "")))).stderr).toBe("");
  expect((await run(lua(code.replace("%s", "prg:solve()")))).stderr).toMatch(/warning: turning off the enumeration/);
});

describe("Python", () => {
  it.for([
    "while True: print('line')",
    "while True:\n    try: print('line', flush=True)\n    except Exception: pass",
    "def main(prg):\n    while True: print('line'); prg.get_const('n')",
  ])("ends quietly when nobody reads %j", async (code, context) => {
    needProgram(context, "python3");
    const { child, output, finished } = start(["--allow-scripts", "--time-limit=30"], python(code));
    child.stdout.on("data", () => output.stdout.includes("line") && child.stdout.destroy());
    expect(await finished).toMatchObject({ code: 0, stderr: "" });
  });

  it("solves although nobody reads what it prints beside JSON", async (context) => {
    needProgram(context, "python3");
    const { child, finished } = start(["--allow-scripts", "--outf=2"], python("print('line', flush=True)", "a."));
    child.stderr.destroy();
    expect(answers((await finished).stdout)).toEqual(["a"]);
  });

  const WRITES = python('log = open("ran", "w")\nlog.write("unflushed")\nprint("hello")', "a.");
  const isAlive = (pid: string) =>
    /^[^Z]/.test(spawnSync("ps", ["-o", "stat=", "-p", pid], { encoding: "utf8" }).stdout.trim());

  it("does not start without the flag", async () => {
    expect(await run(WRITES)).toMatchObject({
      code: 65,
      stderr: expect.stringMatching(/^<stdin>:1:1: error[^]*--allow-scripts/),
    });
    expect(existsSync(join(folder, "ran"))).toBe(false);
  });

  it("starts for wasmodels-clingo, prints beside JSON, and closes its files", (context) => {
    needProgram(context, "python3");
    const command = [MAIN.replace("main.cjs", "clingo.cjs"), "--outf=2"];
    const { stdout, stderr } = spawnSync(process.execPath, command, { input: WRITES, cwd: folder, encoding: "utf8" });
    expect([answers(stdout), stderr, readFileSync(join(folder, "ran"), "utf8")]).toEqual([
      ["a"],
      "hello\n",
      "unflushed",
    ]);
  });

  it("finds its module whatever the path is", async (context) => {
    needProgram(context, "python3");
    const { code } = await start(["--allow-scripts"], python("import clingo"), { PYTHONSAFEPATH: "1" }).finished;
    expect(code).toBe(30);
  });

  it("says so if there is none", async () => {
    const { stderr } = await start(["--allow-scripts"], WRITES, { PATH: folder }).finished;
    expect(stderr).toMatch(/^<stdin>:1:1: error: cannot start python3/);
  });

  it.for([
    [
      "def f(x):\n    return 1 // 0",
      /^<stdin>:5:3: error: the call f\(1\) has failed: ZeroDivisionError[^]*<stdin>:3:5: error/,
    ],
    ["x = 1\ndef f(:", /^<stdin>:3:1: error: the script has failed: SyntaxError/],
    [
      "from clingo import ast, Propagator\ntry:\n    ast.parse_string('a.')\nexcept BaseException: pass",
      /^<stdin>:4:5: error: clingo.ast.parse_string is not supported/,
    ],
    [
      "def main(prg):\n    prg.register_observer(None)",
      /^<stdin>:3:5: error: Control.register_observer is not supported/,
    ],
    ["def f(x): return x.name", /the symbol 1 is no Function: test its type first/],
    [
      "import clingo\ndef f(x):\n    for _ in range(20000): x = clingo.Tuple_([x])\n    return x",
      /^a term is nested too deeply for Python/,
    ],
    ["import os\nos._exit(0)", /python3 has ended in the middle of a script/],
  ])("reports the fault in %j", async ([code, message], context) => {
    needProgram(context, "python3");
    expect(await run(python(code, "p(@f(1))."), "--allow-scripts")).toMatchObject({
      code: 65,
      stderr: expect.stringMatching(message),
    });
  });

  it("cancels a search that has not ended", async (context) => {
    needProgram(context, "python3");
    const code =
      "def main(prg):\n    prg.ground()\n    with prg.solve(async_=True) as handle:\n        print(handle.wait(0.05)); handle.cancel(); print(handle.get().interrupted)";
    const { stdout, code: exit } = await run(python(code, "{ p(1..70) }."), "--allow-scripts", "0", "-q");
    expect([exit % 10, stdout]).toEqual([1, expect.stringContaining("False\nTrue\n")]);
  });

  it.for(["time limit", "SIGINT", "SIGTERM", "SIGKILL"])("ends with its children at a %s", async (ending, context) => {
    needProgram(context, "python3");
    const code =
      'import os, subprocess\nprint("pids", os.getpid(), subprocess.Popen(["sleep", "600"]).pid, flush=True)\nwhile True: pass';
    const { child, output, finished } = start(
      ["--allow-scripts", `--time-limit=${ending === "time limit" ? 3 : 0}`],
      python(code),
    );
    await vi.waitFor(() => expect(output.stdout).toMatch(/pids \d+ \d+\n|TIME LIMIT/), 60_000);
    if (ending !== "time limit") child.kill(ending as NodeJS.Signals);
    expect((await finished).code).toBe(ending === "SIGKILL" ? null : 1);
    const pids = /pids (\d+) (\d+)/.exec(output.stdout)?.slice(1) ?? [];
    await vi.waitFor(() => expect(pids.filter(isAlive)).toEqual([]), 60_000);
  });
});
