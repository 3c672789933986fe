/** Each script runs here and in clingo: Debian's 5.4 has Lua and Python, and conda-forge's 5.8 Python. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { MAIN } from "../support/processes/backend-cli.js";
import { needProgram } from "../support/processes/installed.js";
import { needPeer } from "../support/processes/peers.js";

const folder = mkdtempSync(join(tmpdir(), "wasmodels-scripts-"));
writeFileSync(join(folder, "more.lp"), "loaded(1). #program later. loaded(2).");
afterAll(() => rmSync(folder, { recursive: true }));

const PRELUDES = {
  lua: `local F, N, base = clingo.Function, clingo.Number, {{"base", {}}}
function sorted(list) local t = {} for i, x in ipairs(list) do t[i] = tostring(x) end table.sort(t) return table.concat(t, ";") end`,
  python: `import clingo
from clingo import Function as F
from clingo.symbol import Number as N, String, Tuple_
base = [("base", [])]
def texts(symbols): return ";".join(sorted(map(str, symbols)))`,
  python54: "import clingo",
};

/** The order of answers and atoms is free, and times differ. */
function outcome(command: string[], input: string, args: string[]) {
  const env = { ...process.env, PYTHONUNBUFFERED: "1" };
  const { stdout, stderr, status } = spawnSync(command[0], [...command.slice(1), ...args], {
    input,
    cwd: folder,
    env,
    encoding: "utf8",
  });
  expect(stderr).not.toMatch(/error/i);
  if (args.includes("--outf=2")) {
    const { Call, Result, Models, Calls } = JSON.parse(stdout);
    return {
      status,
      Result,
      Models,
      Calls,
      calls: Call.map(({ Witnesses = [] }) => Witnesses.map(({ Value }) => Value.sort().join()).sort()),
    };
  }
  const lines = (call: string) => call.split("\n").filter((line) => !/ version |^Reading|^Answer|Time/.test(line));
  const calls = stdout.split("Solving...\n").map((call) =>
    lines(call)
      .map((line) => line.split(" ").sort().join(" ").trim())
      .sort(),
  );
  return { status, calls };
}

const CASES: Record<string, { program: string; args?: string[] } & Partial<typeof PRELUDES>> = {
  "functions give terms and pools wherever a term may stand": {
    program: `#const k = @twice(2). n(1..3). d(@twice(X)) :- n(X). e(@upto(2), @upto(@twice(1))). none(@upto(0)). c(k).
      1 { s(@upto(3)) } @twice(1). t(X) :- n(X), X = @upto(2). u :- not d(@twice(5)). w(S) :- S = #sum { @twice(X) : n(X) }.
      v(@twice(1;2)). x(@missing(1)). y(@upto(1)..@twice(1)). :- s(X), s(@twice(X)). #show (@twice(X),) : s(X).`,
    lua: `function twice(x) return 2 * x.number end
      function upto(n) local t = {} for i = 1, n.number do t[i] = i end return t end`,
    python: `def twice(x): return N(2 * x.number)
def upto(n): return (N(i + 1) for i in range(n.number))`,
  },
  "symbols print, compare and come apart": {
    program: `t(#inf;#sup;-3;a;-a;b;"a";"q\\"\\\\\\n";"é";();(1,);(1,a);f(1);-f(1);f(2);g(1);f(1,1)).
      less(X,Y) :- t(X), t(Y), 1 = @less(X,Y). :- t(X), t(Y), less(X,Y), X >= Y. :- t(X), t(Y), not less(X,Y), X < Y.
      about(X,@about(X)) :- t(X). parsed(@parsed()). #show about/2. #show parsed/1.`,
    lua: `function less(a, b) return a < b and a ~= b and not (a >= b) and 1 or 0 end
      function parsed() return {clingo.parse_term("f(1+2,-g,(a,))"), clingo.Supremum, clingo.String("s")} end
      function about(x)
        if x.type ~= clingo.SymbolType.Function then return clingo.Tuple{tostring(x.type), tostring(x), x.number or x.string or 0} end
        return clingo.Tuple{x.name, tostring(x), F(x.name, x.arguments, x.positive), tostring(x.negative), type(x)}
      end`,
    python: `def less(a, b): return N(a < b and a != b and not a >= b and len({a, b, clingo.parse_term(str(a))}) == 2)
def parsed(): return [clingo.parse_term("f(1+2,-g,(a,))"), clingo.Supremum, String("s")]
def about(x):
    if x.type != clingo.SymbolType.Function: return Tuple_([String(str(x.type)), String(str(x)), String(repr(x))])
    return Tuple_([String(x.name), String(repr(x)), F(x.name, x.arguments, x.positive), N(x.negative), N(x.match("f", 1))])`,
  },
  "main adds, loads and grounds parts, and base again": {
    program: "#const n = 2. q(1). p(X) :- q(X). #program step(t). { s(t,@inc(t)) }.",
    lua: `function main(prg)
        prg:ground(base) prg:solve()
        prg:add("base", {}, "q(2).") prg:ground(base) prg:solve()
        prg:add("extra", {"x"}, "e(x) :- p(x).") prg:load("more.lp")
        local context = {by = 10, inc = function(self, t) return t.number + self.by end}
        prg:ground({{"extra", {prg:get_const("n")}}, {"step", {1}}, {"later", {}}, {"absent", {}}}, context)
        print(prg:get_const("unset"), prg:solve())
      end`,
    python: `class Context:
    def inc(self, t): return N(t.number + 10)
def main(prg):
    prg.ground(base); prg.solve()
    prg.add("q(2)."); prg.ground(base); prg.solve()
    prg.add("extra", ["x"], "e(x) :- p(x)."); prg.load("more.lp")
    prg.ground([("extra", [prg.get_const("n")]), ("step", [N(1)]), ("later", []), ("absent", [])], context=Context())
    print(prg.get_const("unset"), prg.solve())`,
  },
  "externals are assigned, freed and released": {
    program: "#external e. #external f. a :- e.",
    lua: `function main(prg)
        prg:ground(base)
        prg:assign_external(F("e"), true) prg:solve()
        prg:assign_external(F("f"), nil) prg:assign_external(F("unknown"), true) prg:solve()
        prg:release_external(F("e")) prg:solve() prg:cleanup()
        print(prg.symbolic_atoms:lookup(F("e")))
        prg:assign_external(F("e"), true) prg:assign_external(F("f"), false) prg:solve()
      end`,
    python: `def main(prg):
    prg.ground(base)
    prg.assign_external(F("e"), True); prg.solve()
    prg.assign_external(F("f"), None); prg.assign_external(F("unknown"), True); prg.solve()
    prg.release_external(F("e")); prg.solve(); prg.cleanup()
    print(prg.symbolic_atoms[F("e")])
    prg.assign_external(F("e"), True); prg.assign_external(-prg.symbolic_atoms[F("f")].literal, True); prg.solve()`,
  },
  "an error in on_model ends the search, and can be caught": {
    program: "a(1).",
    args: ["0", "-q"],
    lua: `function main(prg)
        prg:ground(base)
        print((pcall(function() prg:solve{on_model = function() error("enough") end} end)))
        print(prg:solve())
      end`,
    python: `def enough(model): raise ValueError(str(model.symbols(shown=True)))
def main(prg):
    prg.ground(base)
    try: prg.solve(on_model=enough)
    except ValueError as reason: print(reason)
    print(prg.solve())`,
  },
  "Python's older spellings take plain values for symbols": {
    program: "p(@plain()). q(@pair()). #program step(t). s(t).",
    python54: `def plain(): return [1, "s"]
def pair(): return (1, clingo.Function("f", [2, "x"]))
def main(prg):
    prg.use_enumeration_assumption = True
    prg.ground([("base", []), ("step", [1]), ("step", [clingo.Tuple([1, 2])])])
    with prg.solve(yield_=True) as handle:
        for m in handle: print(m.contains(clingo.Function("s", [1])), m.symbols(shown=True)[0].type == clingo.SymbolType.Function)`,
  },
  // clingo 5.4 calls the wrong function for on_finish, and ignores an assumption that an unknown atom is true.
  "assumptions restrict a call, and have a core": {
    program: "{ a; b; c }. :- a, b. fact.",
    lua: `function main(prg)
        prg:ground(base)
        for _, assumed in ipairs{{{F("a"), true}, {F("c"), false}}, {{F("a"), true}, {F("b"), true}}, {{F("z"), false}}, {{F("fact"), false}}, {prg.symbolic_atoms:lookup(F("b")).literal}} do
          local r = prg:solve{assumptions = assumed}
          print(r, r.satisfiable, r.unsatisfiable, r.unknown, r.exhausted, r.interrupted)
        end
      end`,
    python: `def main(prg):
    prg.ground(base)
    names = {atom.literal: atom.symbol for atom in prg.symbolic_atoms}
    for assumed in [[(F("a"), True), (F("c"), False)], [(F("z"), True)], [(F("z"), False)], [(F("fact"), False)]]:
        r = prg.solve(assumptions=assumed, on_finish=lambda r: print("finished", r))
        print(r, r.satisfiable, r.unsatisfiable, r.unknown, r.exhausted, r.interrupted)
    prg.solve([prg.symbolic_atoms[F(x)].literal for x in "ab"], on_core=lambda core: print(texts(names[x] for x in core)))`,
  },
  "models show their symbols, and take more": {
    program: "{ a; b }. c. -d :- a. #show a/0. #show t(1) : b.",
    lua: `function main(prg)
        prg:ground(base)
        prg:solve{on_model = function(m)
          local b = prg.symbolic_atoms:lookup(F("b")).literal
          print(sorted(m:symbols{shown = true}), sorted(m:symbols{atoms = true}), sorted(m:symbols{terms = true}),
            sorted(m:symbols{atoms = true, complement = true}), m:contains(F("c")), m:contains(F("a")), m:is_true(-b), m.type, #m.cost)
          m:extend{F("more", {#m:symbols{atoms = true}})}
        end}
      end`,
    python: `def main(prg):
    prg.ground(base)
    def on_model(m):
        b = prg.symbolic_atoms[F("b")].literal
        print(texts(m.symbols(shown=True)), texts(m.symbols(atoms=True)), texts(m.symbols(terms=True)),
            texts(m.symbols(atoms=True, complement=True)), m.contains(F("c")), m.contains(F("a")), m.is_true(-b), m.type, m.cost, sep="|")
        m.extend([F("more", [N(len(m.symbols(atoms=True)))])])
    prg.solve(on_model=on_model)`,
  },
  "a model keeps the shape of symbols with names that no program could write": {
    program: "p(@odd()). #show p/1. #show q(X) : p(X).",
    lua: `function odd() return {F("Upper"), F("1"), F("a,b")} end
      function main(prg)
        prg:ground(base)
        prg:solve{on_model = function(m)
          for _, s in ipairs(m:symbols{shown = true}) do print(s.name, #s.arguments, s.arguments[1].name) end
        end}
      end`,
  },
  "a clause from on_model holds for the rest of the call": {
    program: "{ p(1..6) }. 1 { q(1..3) } 1. #show q/1.",
    lua: `function main(prg)
        prg:ground(base)
        prg:solve{on_model = function(m) m.context:add_clause{{m:symbols{shown = true}[1], false}} end}
        prg:solve{on_model = function(m) m.context:add_nogood{{m:symbols{shown = true}[1], true}} end}
      end`,
    python: `def main(prg):
    prg.ground(base)
    prg.solve(on_model=lambda m: m.context.add_clause([(m.symbols(shown=True)[0], False)]))
    prg.solve(on_model=lambda m: m.context.add_nogood([(m.symbols(shown=True)[0], True)]))`,
  },
  "iteration yields models, and can be left": {
    program: "{ a; b }. #show.",
    lua: `function main(prg)
        prg:ground(base)
        local handle = prg:solve{yield = true}
        local numbers = coroutine.wrap(function() for m in handle:iter() do coroutine.yield(m.number) end end)
        for number in numbers do print(number) end
        print(handle:get().exhausted)
        print(prg:solve{on_model = function(m) return m.number < 2 end}.exhausted)
        handle = prg:solve{yield = true}
        for m in handle:iter() do break end
        handle:cancel()
      end`,
    python: `def main(prg):
    prg.ground(base)
    with prg.solve(yield_=True) as handle:
        print([m.number for m in handle], handle.get().exhausted)
    print(prg.solve(on_model=lambda m: m.number < 2).exhausted)
    with prg.solve(yield_=True) as handle:
        for m in handle: break`,
  },
  "asynchronous search ends by itself, or is cancelled": {
    program: "#external many. { a }. { x(1..60) } :- many. #show.",
    python: `def main(prg):
    prg.ground(base)
    seen = []
    with prg.solve(async_=True, on_model=lambda m: seen.append(m.number)) as handle:
        while not handle.wait(0.01): pass
        print(handle.get(), seen)
    prg.interrupt()
    print(repr(prg.solve()))
    prg.assign_external(F("many"), True)
    with prg.solve(async_=True, yield_=True) as handle:
        handle.resume(); handle.wait(); print(handle.model().number); handle.cancel()`,
  },
  "the configuration sets models, optimisation, projection and consequences": {
    program:
      "1 { a; b; c } 2. { h }. :- not a, not b. #show a/0. #show b/0. #show c/0. #minimize { 1@2,a : a; 1@2,b : b; 1@1 : c }.",
    args: ["--quiet=2"],
    lua: `function main(prg)
        local solve, seen = prg.configuration.solve
        local function run(note) seen = {} prg:solve{on_model = function(m) seen[#seen + 1] = note(m) end} end
        prg:ground(base)
        print(solve.models, solve.opt_mode, solve.enum_mode, solve.project)
        solve.opt_mode, solve.models = "optN", 0
        run(function(m) return m.optimality_proven and sorted(m:symbols{atoms = true}) .. sorted(m.cost) or nil end) print(sorted(seen))
        solve.opt_mode, solve.project = "enum,1,1", "show"
        run(function(m) return sorted(m:symbols{shown = true}) end) print(sorted(seen))
        solve.opt_mode, solve.project, solve.enum_mode = "ignore", "no", "brave"
        run(function(m) return sorted(m:symbols{shown = true}) .. tostring(m.type) end) print(seen[#seen])
        solve.enum_mode, solve.models = "auto", 1
        prg:solve{assumptions = {{F("a"), false}, {F("b"), false}}}
      end`,
    python: `def main(prg):
    solve = prg.configuration.solve
    def run(note):
        with prg.solve(yield_=True) as handle: return [note(m) for m in handle]
    prg.ground(base)
    print(solve.models, solve.opt_mode, solve.enum_mode, solve.project)
    solve.opt_mode, solve.models = "optN", 0
    print(texts(filter(None, run(lambda m: m.optimality_proven and (texts(m.symbols(atoms=True)), m.cost, m.priority)))))
    print(prg.statistics["summary"]["costs"], prg.statistics["summary"]["models"]["optimal"])
    solve.opt_mode, solve.project = "enum,1,1", "show"
    print(texts(run(lambda m: texts(m.symbols(shown=True)))))
    solve.opt_mode, solve.project, solve.enum_mode = "ignore", "no", "brave"
    print(run(lambda m: (texts(m.symbols(shown=True)), m.contains(F("c")), m.type.name))[-1])
    solve.enum_mode, solve.models = "auto", 1
    prg.solve(assumptions=[(F("a"), False), (F("b"), False)])`,
  },
  "symbolic atoms are listed and looked up": {
    program: "p(1). { p(2); -p(3) }. #external p(4). q(X) :- p(X).",
    lua: `function main(prg)
        prg:ground(base)
        local atoms = prg.symbolic_atoms
        for atom in atoms:iter() do print(atom.symbol, atom.is_fact, atom.is_external) end
        for atom in atoms:by_signature("p", 1, false) do print("negative", atom.symbol) end
        for _, each in ipairs(atoms.signatures) do print(each[1], each[2], each[3]) end
        print(#atoms, atoms:lookup(F("p", {9})))
      end`,
    python: `def main(prg):
    prg.ground(base)
    atoms = prg.symbolic_atoms
    for atom in atoms: print(atom.symbol, atom.is_fact, atom.is_external, atom.match("q", 1))
    print(texts(atom.symbol for atom in atoms.by_signature("p", 1, False)), sorted(atoms.signatures))
    print(len(atoms), atoms[F("p", [N(9)])], F("p", [N(2)]) in atoms)`,
  },
  "a script makes a Control of its own": {
    program: "got(@found()).",
    lua: `function main(prg)
        local other, models = clingo.Control{"0", "-c", "n=2"}, {}
        other:add("base", {}, "1 { x(1..n) } 1.") other:ground(base)
        other:solve{on_model = function(m) models[#models + 1] = m:symbols{shown = true}[1] end}
        prg:ground(base, {found = function() return models end}) prg:solve()
      end`,
    python: `models, messages = [], []
def found(): return models
def main(prg):
    other = clingo.Control(["0", "-c", "n=2", "--opt-mode=ignore"], logger=lambda code, text: messages.append(text))
    other.add("base", [], "1 { x(1..n) } 1. y :- z."); other.ground(base)
    other.solve(on_model=lambda m: models.extend(m.symbols(shown=True)))
    print(len(messages))
    prg.ground(base); prg.solve()`,
  },
  "the back end adds ground rules": {
    program: "{ a; b }. #program later. c :- new.",
    lua: `function main(prg)
        prg:ground(base)
        local a, b = prg.symbolic_atoms:lookup(F("a")).literal, prg.symbolic_atoms:lookup(F("b")).literal
        local backend = prg:backend()
        local new, hidden = backend:add_atom(F("new")), backend:add_atom()
        backend:add_weight_rule{{hidden}, 2, {{a, 1}, {-b, 1}}}
        backend:add_rule{{new}, {hidden}, true}
        backend:add_rule{{}, {-a, -b}}
        backend:close()
        prg:ground{{"later", {}}} prg:solve()
      end`,
    python: `def main(prg):
    prg.ground(base)
    with prg.backend() as backend:
        a, b, new, hidden = *(backend.add_atom(F(x)) for x in ["a", "b", "new"]), backend.add_atom()
        backend.add_weight_rule([hidden], 2, [(a, 1), (-b, 1)])
        backend.add_rule([new], [hidden], True)
        backend.add_rule([], [-a, -b])
        backend.add_external(backend.add_atom(F("e")), clingo.TruthValue.True_)
    prg.ground([("later", [])]); prg.solve()`,
  },
  "the back end adds costs": {
    program: "1 { a; b } 1. #minimize { 1 : b }.",
    args: ["--quiet=1"],
    python: `def main(prg):
    prg.ground(base)
    with prg.backend() as backend: backend.add_minimize(0, [(backend.add_atom(F("a")), 2)])
    prg.solve()`,
  },
  "any table is a list of its values": {
    program: "{ a; b; c }. p(@set(x,y,x)). q(@from0()). r(@wrapped()). #program step(t). s(t).",
    lua: `function set(...) local t = {} for _, x in ipairs{...} do t[tostring(x)] = x end return t end
      function from0() return {[0] = 0, 1, [5] = 5} end
      function wrapped() return F("f", {only = 1}) end
      function main(prg)
        prg:ground{base[1], later = {"step", {t = 1}}}
        prg:solve{assumptions = {a = {F("a"), true}, [3] = {F("b"), false}}}
        prg:solve{on_model = function(m)
          local clause = {}
          for _, name in ipairs{"a", "b"} do clause[name] = {F(name), not m:contains(F(name))} end
          m.context:add_clause(clause)
        end, assumptions = {c = {F("c"), false}}}
      end`,
  },
  "an argument whose value is optional leaves the next alone": {
    program: "",
    python: `def main(prg):
    for first in ["--sat-prepro", "--stats", "-s", "--project"]:
        other = clingo.Control([first, "--models=3"])
        print(other.configuration.solve.models)`,
  },
  "the last model is known once search is over": {
    program: "1 { a; b } 1. #minimize { 1 : a; 2 : b }.",
    args: ["--quiet=2"],
    python: `def show(m): print(m and (str(m), m.cost, m.optimality_proven, m.contains(F("a"))))
def main(prg):
    prg.ground(base)
    order = []
    prg.solve(on_last=lambda m: (show(m), order.append(2)), on_finish=lambda r: order.append(1))
    print(*order, sep="<")
    prg.solve(on_model=lambda m: None, on_last=show)
    with prg.solve(async_=True) as handle: handle.wait(); show(handle.last())
    with prg.solve(yield_=True) as handle:
        print({handle.last() is None for m in handle}); show(handle.last())
    with prg.solve([(F("a"), True), (F("b"), True)], async_=True) as handle: handle.wait(); show(handle.last())`,
  },
  "each fact has a literal of its own, for good": {
    program: "a. b. { c }. #program later. d. { e }.",
    python: `def main(prg):
    prg.ground(base)
    first = {atom.symbol: atom.literal for atom in prg.symbolic_atoms}
    print(*("%s=%d" % pair for pair in first.items()), sep=";")
    prg.ground([("later", [])])
    names = {atom.literal: atom.symbol for atom in prg.symbolic_atoms}
    print(texts(names.values()), min(names) > 0, all(names[first[symbol]] == symbol for symbol in first))
    a, b = first[F("a")], first[F("b")]
    with prg.backend() as backend:
        print(backend.add_atom(F("b")) == b)
        backend.add_rule([backend.add_atom(F("f"))], [a, first[F("c")]])
    prg.solve([a], on_model=lambda m: print(m.is_true(a), m.is_true(-b)))
    prg.solve([-b], on_core=lambda core: print(core == [-b]))`,
  },
  "an atom is a fact if what it denies is never derived": {
    program: "on(X) :- not off(X), X = 1..2. off(1) :- not on(1).",
    python: `def main(prg):
    prg.ground(base)
    print(texts(atom.symbol for atom in prg.symbolic_atoms if atom.is_fact))`,
  },
  "a logger gets codes, up to the limit": {
    program: "",
    lua: `function main(prg)
        for text, limit in pairs{["a :- b. a :- c."] = 1, ["p(1/0)."] = 5, ["a :- d."] = 0} do
          local other = clingo.Control({}, function(code) print(code, code == clingo.MessageCode.AtomUndefined) end, limit)
          other:add("base", {}, text) other:ground(base)
        end
      end`,
    python: `def main(prg):
    for text, limit in [("a :- b. a :- c.", 1), ("p(1/0).", 5), ("a :- d.", 0)]:
        other = clingo.Control(logger=lambda code, text: print(code, code.value), message_limit=limit)
        other.add(text); other.ground(base)`,
  },
  "the configuration can be walked": {
    program: "",
    lua: `function main(prg)
        local all = prg.configuration
        print(#all, #all.solve, #all.solver, type(all.solve.__desc_models))
      end`,
    python: `def walk(group):
    for key in group.keys:
        assert isinstance(group.description(key), str)
        if isinstance(getattr(group, key), clingo.Configuration): walk(getattr(group, key))
def main(prg):
    all = prg.configuration
    walk(all)
    for group in all, all.solve, all.solver, all.solver[0]: print(group.is_array, len(group))`,
  },
  "a last call does without the enumeration assumption": {
    program: "{ a }.",
    lua: `function main(prg)
        prg.use_enumeration_assumption = false
        prg:ground(base) prg:solve()
      end`,
    python: `def main(prg):
    print(prg.enable_enumeration_assumption)
    prg.enable_enumeration_assumption = False
    print(prg.enable_enumeration_assumption)
    prg.ground(base); prg.solve()`,
  },
  "statistics have the last call and the totals": {
    program: "",
    python: `def main(prg):
    other = clingo.Control(["--stats", "0"])
    other.add("{ a; b }."); other.ground(base); other.solve(); other.solve([(F("a"), True)])
    all = other.statistics
    print(all["summary"]["models"], all["accu"]["models"], all["problem"]["generator"]["vars"], sep="|")
    print([all["problem"]["lp"][key] for key in ["atoms", "bodies", "rules", "rules_choice", "rules_normal"]])`,
  },
  "a change after the last call leaves the result unknown": {
    program: "#external e. { a }. #include <incmode>.",
    args: ["--outf=2"],
    lua: `function main(prg) prg:ground(base) prg:solve() prg:solve() prg:assign_external(F("e"), true) end`,
    python: `def main(prg):
    prg.ground(base); prg.solve(); prg.solve(); prg.assign_external(F("e"), True)`,
  },
};

describe.each(["lua", "python", "python54"] as const)("%s", (kind) => {
  const language = kind === "lua" ? kind : "python";
  for (const [name, { program, args = ["0"], [kind]: script }] of Object.entries(CASES)) {
    if (!script) continue;
    it(name, (context) => {
      if (language === "python") needProgram(context, "python3");
      if (kind !== "python") needProgram(context, "clingo");
      const peer = kind === "python" ? needPeer(context, "clingo 5.8") : "clingo";
      const input = `#script (${language})\n${PRELUDES[kind]}\n${script}\n#end.\n${program}`;
      const results = [[process.execPath, MAIN, "--allow-scripts"], [peer]].map((command) =>
        outcome(command, input, args),
      );
      // How many models lead to an optimum or to the consequences is up to the search.
      if (args.some((arg) => arg.startsWith("--quiet")))
        for (const { calls } of results) calls.push(calls.pop().filter((line) => !/Models/.test(line)));
      expect(results[0]).toEqual(results[1]);
    });
  }
});
