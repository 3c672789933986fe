/** Random scripts on random programs, beside the definition of a stable model. */
import fc from "fast-check";
import { expect, it, vi } from "vitest";
import { UNLIMITED } from "../../src/base/control.js";
import { readLuaFiles } from "../../src/extend/lua/files.js";
import { Lua } from "../../src/extend/lua/lua.js";
import { runOf } from "../../src/extend/run.js";
import { Scripts } from "../../src/extend/scripts.js";
import { loadProgram } from "../../src/load/load.js";
import { anyBackend } from "../../src/solve/any-backend.js";
import { DEFAULT_SETTINGS } from "../../src/solve/settings.js";
import { compareCosts, costsIn, isTrueIn, stableModels, type Program } from "../support/oracle.js";
import { randomProgram, runs } from "../support/random-program.js";

vi.mock("../../src/platform/search-thread.js", () => import("../support/inline-thread.js"));

const files = readLuaFiles();

async function printedBy(code: string, settings: object) {
  let printed = "";
  const start = (_, serve) => new Lua(files, UNLIMITED, serve);
  const scripts = new Scripts({ start, print: (text) => void (printed += text) }, {});
  const loaded = loadProgram([{ name: "test", content: `#script (lua)\n${code}\n#end.` }], {}, scripts.host);
  await runOf({ ...loaded, scripts }, { ...DEFAULT_SETTINGS, ...settings }, UNLIMITED, anyBackend).solve(() => {});
  return printed.trim().split("\n");
}

const table = (items: unknown[]) => `{${items}}`;
const literals = (given: number[]) => table(given.map((literal) => `L(${literal})`));

function additions({ rules, costs }: Program) {
  return [
    ...rules.map(({ choice, head, body, weights, bound }) => {
      if (!weights) return `backend:add_rule{${literals(head)}, ${literals(body)}, ${choice}}`;
      const terms = body.map((literal, i) => `{L(${literal}), ${weights[i]}}`);
      return `backend:add_weight_rule{${literals(head)}, ${bound}, ${table(terms)}, ${choice}}`;
    }),
    ...costs.map(({ priority, literal, weight }) => `backend:add_minimize{${priority}, {{L(${literal}), ${weight}}}}`),
  ];
}

/** Each call prints a line of JSON: its models, each as a set of bits, whether it was exhausted, and its core. */
const script = (program: Program, calls) => `
  function main(prg)
    local backend, atoms, numbers = prg:backend(), {}, {}
    for i = 1, ${program.atoms} do atoms[i] = backend:add_atom(clingo.Function("a", {i})) numbers[atoms[i]] = i end
    local function L(i) return i > 0 and atoms[i] or -atoms[-i] end
    ${additions(program).join("\n")}
    local function call(mode, assumptions, clauses, most)
      local models, core = {}, {}
      prg.configuration.solve.opt_mode = mode
      local result = prg:solve{assumptions = assumptions, on_model = function(m)
        local bits = 0
        for _, atom in ipairs(m:symbols{atoms = true}) do bits = bits + (1 << atom.arguments[1].number) end
        models[#models + 1] = bits
        if clauses[#models] then m.context:add_clause(clauses[#models]) end
        return #models < most
      end, on_core = function(found)
        for i, l in ipairs(found) do core[i] = l > 0 and numbers[l] or -numbers[-l] end
      end}
      print(("[[%s], %s, [%s]]"):format(table.concat(models, ","), result.exhausted, table.concat(core, ",")))
    end
    ${calls.map(({ mode, assumed, clauses, most }) => `call("${mode}", ${literals(assumed)}, ${table(clauses.map(literals))}, ${most})`).join("\n")}
  end`;

const literal = fc.constantFrom(1, 2, 3, -1, -2, -3);
const call = fc.record({
  mode: fc.constantFrom("ignore", "opt"),
  assumed: fc.array(literal, { maxLength: 2 }),
  /** One for each of the first models. */
  clauses: fc.array(fc.array(literal, { minLength: 1, maxLength: 3 }), { maxLength: 4 }),
  most: fc.constantFrom(1, 2, 9999, 9999, 9999),
});
const settings = fc.constantFrom({}, {}, { optStrategy: "usc" }, { backend: "cadical" }, { threads: 2 });

it("calls heed their assumptions, clauses and stops, and leave no trace in later calls", () =>
  fc.assert(
    fc.asyncProperty(
      fc.boolean().chain((disjunctive) => randomProgram(disjunctive, 8)),
      fc.array(call, { minLength: 2, maxLength: 4 }),
      settings,
      async (drawn, calls, settings) => {
        // A script's weights have 32 bits, as in clingo.
        const costs = drawn.costs.map((cost) => ({ ...cost, weight: cost.weight | 0 }));
        const program = { ...drawn, costs, externals: [] };
        fc.pre(program.rules.every(({ weights = [] }) => weights.every((weight) => weight < 2 ** 31)));
        const all = stableModels(program);
        const under = (assumed: number[]) => all.filter((model) => assumed.every((each) => isTrueIn(model, each)));
        const lines = await printedBy(script(program, calls), { answers: 0, ...settings });
        for (const [i, { mode, assumed, clauses, most }] of calls.entries()) {
          const [models, exhausted, core] = JSON.parse(lines[i]);
          let left = under(assumed);
          if (left.length === 0) expect([under(core), assumed]).toEqual([[], expect.arrayContaining(core)]);
          const optimises = mode === "opt" && program.costs.length > 0;
          for (const [k, model] of models.entries()) {
            expect(left).toContain(model);
            const isBetter = (other: number) => compareCosts(costsIn(program, other), costsIn(program, model)) < 0;
            left = left.filter((other) => (optimises ? isBetter(other) : other !== model));
            left = left.filter((other) => clauses[k]?.some((each) => isTrueIn(other, each)) ?? true);
          }
          if (models.length < most) expect([left, exhausted]).toEqual([[], true]);
          else expect([models.length, exhausted]).toEqual([most, false]);
        }
      },
    ),
    runs(40),
  ));
