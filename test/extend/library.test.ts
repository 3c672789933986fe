import { build } from "esbuild";
import { expect, it } from "vitest";
import { answerSets, check, createSession, ground, solve, symbol } from "../../dist/index.js";

const atoms = ({ answerSets }) => answerSets.map(({ atoms }) => atoms.sort().join(" "));
const lua = (code: string, program = "") => `#script (lua)\n${code}\n#end.\n${program}`;

it("calls the caller's own functions, with results of any size", async () => {
  const seen: unknown[] = [];
  const functions = {
    wrap: (term) => (seen.push(term), symbol("w", term)),
    many: (n) => Array.from({ length: n }, (_, i) => i),
  };
  const result = await solve(
    'p(@wrap(f("s"))). n(@many(30000)). c(N) :- N = #count { X : n(X) }. #show p/1. #show c/1.',
    { functions },
  );
  expect([atoms(result), seen]).toEqual([['c(30000) p(w(f("s")))'], [symbol("f", "s")]]);
  expect(await ground("p(@many(1)).", { functions })).toContain("p(0).\n");
  await expect(solve("a.\np(@f).", { functions: { f: async () => 1 } })).rejects.toThrow(
    /^<program>:2:3: the call f\(\) has failed: it gives a promise/,
  );
});

it("runs Lua, with main where it solves", async () => {
  const program = lua(
    'function main(prg) for t = 1, 2 do prg:ground{{"s", {t}}} print(prg:solve()) end end',
    "#program s(t). p(t).",
  );
  let printed = "";
  expect([atoms(await solve(program, { onPrint: (text) => (printed += text) })), printed]).toEqual([
    ["p(1) p(2)"],
    "SAT\nSAT\n",
  ]);
  const streamed: string[] = [];
  for await (const answer of answerSets(program)) streamed.push(answer.atoms.join(" "));
  expect(streamed).toEqual(["p(1)", "p(1) p(2)"]);
  for (const refused of [() => createSession(program), () => check(program, "")])
    await expect(refused).rejects.toThrow(/a main function is not supported/);
});

it("stops Lua at the limits, and never runs Python", async () => {
  const session = await createSession(lua("function f() while true do end end", "a. #program s. p(@f())."));
  await expect(session.ground(["s"], { timeLimit: 0.2 })).rejects.toThrow("the time limit has passed");
  expect(atoms(await session.solve())).toEqual(["a"]);
  session.close();
  const hungry = lua('local t = {} for i = 1, 1e9 do t[i] = ("x"):rep(1000) .. i end');
  await expect(solve(hungry, { memoryLimit: 30 })).rejects.toThrow(/memoryLimit of 30 MB/);
  await expect(solve("#script (python)\n#end.")).rejects.toThrow(/do not run Python/);
});

it("lets a session gain scripts, and notices other values when it is ground again", async () => {
  let count = 0;
  const session = await createSession("p(@next()).", { functions: { next: () => ++count } });
  await session.add(lua("function f() return 7 end", "q(@f(), @next())."));
  expect(atoms(await session.solve())).toEqual(["p(1) q(7,2)"]);
  await expect(session.add("r(X).")).rejects.toThrow(/nothing gives/);
  await expect(session.solve()).rejects.toThrow(/got next\(\) = 3 in place of next\(\) = 1/);
  session.close();
});

it("leaves Lua out of a bundle that does not import it", async () => {
  const bundled = async (contents: string) => {
    const { metafile } = await build({
      stdin: { contents, resolveDir: "." },
      bundle: true,
      format: "esm",
      write: false,
      metafile: true,
    });
    return Object.keys(metafile.inputs).includes("dist/lua.js");
  };
  expect([await bundled('export * from "wasmodels"'), await bundled('export * from "wasmodels/lua"')]).toEqual([
    false,
    true,
  ]);
});
