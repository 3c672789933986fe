/** Each of clingo's options has a fate, and those that work give what clingo 5.8 gives. */
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { REFUSED, TUNING, WORKING } from "../../../src/cli/clingo/fates.js";
import { CLINGO_NAMES, respelled } from "../../../src/cli/clingo/spellings.js";
import { HELP } from "../../../src/cli/commands/solve.js";
import { parseArguments } from "../../../src/cli/options/options.js";
import { MAIN } from "../../support/processes/backend-cli.js";
import { META_PROGRAM } from "../../support/meta.js";
import { needPeer } from "../../support/processes/peers.js";

const STAND_IN = join(dirname(MAIN), "clingo.cjs");
const OPTIONS = Object.assign({}, ...Object.values(HELP.groups));

const FILES = {
  "p.lp": '#const k = 1. { a; b; _h }. c("x y", k). :- not a, not b.',
  "one.lp": 'p("$& %"). { a }. :- not a. #minimize { 1@2 : a; 3@1 : a }.',
  "none.lp": "a. :- a.",
  "cost.lp": "{ a; b; c }. :- not a, not b. #minimize { 2,a : a; 2,b : b; 1,c : c }.",
  "sets.lp": "{ p(1..4) }. :- not p(1), not p(2). :- p(1), not p(3). :- p(2), p(3), p(4). { h }. #show p/1.",
  "kinds.lp": "{ x; y }. l :- m. m :- l. l :- x. u | v :- y. s | t. s :- t. t :- s. #minimize { 1 : not x }.",
  "steer.lp": "1 { a; b; c } 1. { d }. #heuristic b. [2, true] #heuristic d : b. [1@1, true] #heuristic d. [1, false]",
  "pigeons.lp": "1 { in(P,1..9) } 1 :- P = 1..10. :- in(P,H), in(Q,H), P < Q.",
  "rich.lp": `f. { c; d }. b :- f, c. e :- g. g :- e. g :- c. :- 2 { c; d; e }, not b. h | i :- d. #external x. [true]
    j :- x, 3 #sum { 2 : c; 2,1 : d }. #show t : c, d. #show f/0. #show b/0. #show e/0. #show h/0. #show j/0.`,
  "steps.lp": "#include <incmode>. #program step(t). { p(t) }. #program check(t). :- query(t), not p(2). #show p/1.",
  "meta.lp": `${META_PROGRAM} #show cyclic(N) : N = #count { A : scc(_,A) }.`,
  "ground.aspif":
    "asp 1 0 0\n1 1 2 1 2 0 0\n1 0 0 0 2 -1 -2\n2 0 1 1 3\n4 1 a 1 1\n4 1 b 1 2\n4 4 f(1) 0\n4 1 7 1 2\n0\n",
  "more.lp": "{ z }. b :- z. d(X) :- a, f(X). #minimize { 1 : z }.",
  "in/main.lp": '#include "both.lp". #include "library.lp".',
  "in/both.lp": "beside.",
  "both.lp": "working.",
  "lib/library.lp": "library.",
  "syntax.lp": "a.\nb :- a c.",
  "unsafe.lp": "q(1). p(X) :- not q(X).",
  "warn.lp": "a :- missing(1). b(1/0).",
};

const folder = mkdtempSync(join(tmpdir(), "wasmodels-"));
for (const [name, text] of Object.entries(FILES)) {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), text);
}
afterAll(() => rmSync(folder, { recursive: true }));

/** `_` between the parts of a word stands for a space in it. */
function run(program: string, line: string, input = "") {
  const args = line.split(" ").map((word) => word.replace(/^(-\w)_/, "$1 "));
  const [command, ...first] = program.endsWith(".cjs") ? [process.execPath, program] : [program];
  const env = { ...process.env, CLINGOPATH: "absent:lib" };
  return spawnSync(command, [...first, ...args], { cwd: folder, env, input, encoding: "utf8" });
}

const answers = (call) => (call.Witnesses ?? []).map(({ Value, Costs }) => `${Value?.toSorted()} ${Costs}`);

/** What two solvers must agree on in a report. */
const VIEWS = {
  all: ({ Call, Result, Models }) => [Call.map((call) => answers(call).sort()), Result, Models],
  last: ({ Call, Result, Models }) => [answers(Call.at(-1)).at(-1), Result, Models.More],
  optima: ({ Call, Result, Models }) => [answers(Call[0]).slice(-Models.Optimal).sort(), Result, Models.Costs],
  verdict: ({ Result, Models }) => [Result, Models.More, Models.Optimum],
  count: ({ Models }) => Models,
};
const fields = ({ Call: [call], Time, ...rest }) =>
  [rest, Time, call, call.Witnesses?.find(({ Value }) => Value) ?? {}].map((object) =>
    Object.keys(object).filter((key) => key !== "Bounds" && key !== "Diagnostics"),
  );

const SOLVING: [keyof typeof VIEWS, string][] = [
  ["all", "p.lp -n_0 -c_k=2 --time-limit=0 --fast-exit --keep-facts --verbose"],
  ["all", "--model=0 --cons k=3 -f p.lp --enum=RECORD --seed=4294967295 --parallel-mode 2 --conf=jumpy -r no -d no"],
  ["all", "p.lp 0 -t2,split -e bt --heuristic=Vsids,92 --no-init-moms --mode=CLINGO --preserve-facts=all --stat=0"],
  ["count", "p.lp 0 --project=show,3"],
  ["count", "p.lp 0 -r L,60"],
  ["optima", "cost.lp --opt-mode=OPTN --opt-strategy=usc,oll"],
  ["optima", "cost.lp --opt-m optN --opt-strategy=bb,1 --quiet=1"],
  ["verdict", "cost.lp --opt-stop=9 --opt-strategy=5"],
  ["last", "p.lp --enum-mode=Cautious -n-1"],
  ["all", "pigeons.lp --solve-limit=10"],
  ["all", "pigeons.lp --solve-limit=umax,1"],
  ["all", "p.lp 0 --solve-limit=1000,1000"],
  ["all", "ground.aspif --mode=clasp 0 --opt-mode=ignore"],
  ["all", "ground.aspif more.lp 0 --opt-mode=ignore"],
  ["last", "more.lp ground.aspif"],
  ["all", "in/main.lp 0"],
  ["all", "steps.lp 0"],
  ["all", "steer.lp --heuristic=Domain"],
  ["all", "sets.lp 0 --heuristic=Domain --enum-mode=domRec --dom-mod=5,16"],
  ["all", "sets.lp 0 --heu=domain,92 -e domrec --dom=true,show --project"],
  ["all", "sets.lp 0 --enum-mode=domRec --dom-mod=false"],
  ["all", "kinds.lp 0 --opt-mode=ignore --heuristic=Domain -e domRec --dom-mod=true,all"],
  ["count", "kinds.lp 0 --opt-mode=ignore --heuristic=Domain -e domRec --dom-mod=true,scc,hcc"],
  ["all", "syntax.lp"],
  ["all", "absent.lp"],
];

const PRINTING = [
  "one.lp --outf=1 -V0",
  "none.lp --outf=1",
  "one.lp --outf=3",
  "one.lp -V0 --out-atomf=is(%0)%% --out-ifs=;",
  "one.lp -V0 --out-atomf=%s. --out-ifs=\\t --opt-mode=ignore",
  "none.lp",
  "unsafe.lp",
];

/** What is written, and the further arguments with which clingo then solves it. */
const WRITING = [
  ["rich.lp --text", "-"],
  ["rich.lp --output=text --keep-facts", "-"],
  ["rich.lp --mode=gringo", "--mode=clasp"],
  ["steps.lp -c imax=3 -o intermediate", "--mode=clasp"],
  ["p.lp --output=smodels", "--mode=clasp"],
  ["rich.lp --output=reify --reify-sccs", "- meta.lp"],
];

describe("beside clingo 5.8", { timeout: 60_000 }, () => {
  it("has a fate for each option in the help, and knows which need a value", (context) => {
    const help = execFileSync(needPeer(context, "clingo 5.8"), ["--help=3"], { encoding: "utf8" });
    const listed = [...help.matchAll(/^ {2}--(?:\[no-\])?([\w-]+)(=|,-\w <)?/gm)];
    expect(listed.length).toBeGreaterThan(100);
    expect(listed.map(([, name]) => name).filter((name) => !CLINGO_NAMES.includes(name))).toEqual([]);
    for (const [, name, value] of listed) expect(TUNING).not.toContain(value ? name : `${name}=`);
  });

  it.for(SOLVING)("agrees on %s of %s", ([view, line], context) => {
    const [theirs, ours] = [needPeer(context, "clingo 5.8"), STAND_IN].map((program) => {
      const { stdout, status } = run(program, `${line} --outf=2`);
      return [VIEWS[view](JSON.parse(stdout)), fields(JSON.parse(stdout)), status];
    });
    expect(ours).toEqual(theirs);
  });

  it.for(PRINTING)("prints the same for %s", (line, context) => {
    const [theirs, ours] = [needPeer(context, "clingo 5.8"), STAND_IN].map((program) => {
      const { stdout, status } = run(program, line);
      return [stdout.replace(/version 5\.8\.\d+|\d+\.\d+s/g, "").replace(/ +:/g, ":"), status];
    });
    expect(ours).toEqual(theirs);
  });

  it.for(WRITING)("writes a program with the same answers for %s", ([line, reading], context) => {
    const clingo = needPeer(context, "clingo 5.8");
    const [theirs, ours] = [clingo, STAND_IN].map((program) => {
      const { stdout, status } = run(program, line);
      return [VIEWS.all(JSON.parse(run(clingo, `${reading} 0 --outf=2`, stdout).stdout)), status];
    });
    expect(theirs[0][1]).toBe("SATISFIABLE");
    expect(ours).toEqual(theirs);
  });

  it("reifies the same kinds of facts, with their steps", (context) => {
    const [theirs, ours] = [needPeer(context, "clingo 5.8"), STAND_IN].map((program) => {
      const text = "{ a; b }. #heuristic a : b. [1@2, true] #project a. #external e. [free] #minimize { 3@4 : a }.";
      const { stdout } = run(program, "--output=reify --reify-steps", text);
      return [
        ...new Set(
          stdout
            .replace(/\((\d+),/g, "(N,")
            .replace(/(,|\()\d+(?=\)?,)/g, "$1N")
            .split("\n"),
        ),
      ].sort();
    });
    expect(ours).toEqual(theirs);
  });

  it.for([
    "syntax.lp",
    "absent.lp",
    "warn.lp",
    "warn.lp -W none -W atom-undefined -W file-included -W global-variable -W other",
    "warn.lp -Wno-atom-undefined -Wno-file-included -Wno-global-variable -Wno-other --warn=operation-undefined",
    "--nonsense",
  ])("has the same heads of messages for %s", (line, context) => {
    const [theirs, ours] = [needPeer(context, "clingo 5.8"), STAND_IN].map((program) => {
      const { stderr, status } = run(program, line);
      const heads = stderr.match(/^(\S+:\d+(?=:\d+-\d+: )|\*\*\* \w+ ?: \(clingo\))|(error|info): [a-z ]+/gm);
      return [heads!.sort(), status];
    });
    expect(ours).toEqual(theirs);
  });
});

describe("the fates", { timeout: 60_000 }, () => {
  it("has an option for each that works", () => expect(WORKING.filter((name) => !OPTIONS[name])).toEqual([]));

  it("drops each that only tunes, with its value", () => {
    for (const option of TUNING) {
      const name = `--${option.replace("=", "")}`;
      const args = option.endsWith("=") ? [name, "1", "p.lp"] : [name, "p.lp"];
      expect(respelled(args, OPTIONS)).toEqual({ args: ["p.lp"], ignored: [name] });
    }
  });

  it("refuses the others by name", () => {
    for (const name of Object.keys(REFUSED))
      expect(() => respelled([`--${name}=1`], OPTIONS)).toThrow(`--${name} is not supported`);
  });

  it("leaves our own spellings their meaning", () => {
    const own = [
      "-d",
      "none",
      "-w",
      "2",
      "-i",
      "--check=model",
      "--output-style",
      "smodels",
      "--no-verify",
      "--",
      "-r",
    ];
    expect(parseArguments(respelled(own, OPTIONS).args, OPTIONS)).toEqual(parseArguments(own, OPTIONS));
    for (const args of [["-r"], ["-r", "2"], ["-r2"]]) {
      const { options, operands } = parseArguments(respelled([...args, "p.lp"], OPTIONS).args, OPTIONS);
      expect([options.regular, operands]).toEqual(["2", ["p.lp"]]);
    }
    expect(() => respelled(["--opt"], OPTIONS)).toThrow("short for several");
  });

  it("gives one note for all that has no effect", () => {
    const { stderr, status } = run(MAIN, "p.lp --configuration=handy --eq 0 -t1,split -V3 --dom-mod=5");
    expect([stderr, status]).toEqual([expect.stringMatching(/^.*--configuration, --eq, .*split.*--dom-mod.*\n$/), 10]);
  });

  it("refuses the domain heuristic on another back end", () => {
    expect(run(MAIN, "p.lp --heuristic=Domain --backend=minisat").stderr).toMatch(/--heuristic=domain .* --backend/);
  });

  it("keeps facts in bodies on request", () => {
    const { stdout } = run(MAIN, "--text --keep-facts", "f. g(1). { c }. b :- f, c. h(X) :- g(X). i(X) :- g(X), c.");
    for (const rule of ["b :- c, f.", "h(1) :- g(1).", "i(1) :- c, g(1)."]) expect(stdout).toContain(rule);
  });
});

describe("plain wasmodels", { timeout: 60_000 }, () => {
  it("includes the file beside, and warns that the working folder has one too", () => {
    const { stdout, stderr } = run(MAIN, "in/main.lp -V0");
    expect(stdout).toBe("beside library\nSATISFIABLE\n");
    expect(stderr).toMatch(/^wasmodels: warning: in.main.lp includes in.both.lp, although .*\n.*\n$/);
  });

  it("projects on names that begin with an underscore too", () => {
    expect(run(MAIN, "p.lp 0 -q --project").stdout).toMatch(/^Models +: 6$/m);
  });

  it("prints JSON after an input error", () => {
    const { stdout, status } = run(MAIN, "syntax.lp --outf=2");
    expect([JSON.parse(stdout).Result, status]).toEqual(["UNKNOWN", 65]);
  });

  it("keeps the rarer options for a fuller help", () => {
    expect(run(MAIN, "--help").stdout).not.toContain("--solve-limit");
    expect(run(MAIN, "--help=3").stdout).toContain("--solve-limit");
  });
});
