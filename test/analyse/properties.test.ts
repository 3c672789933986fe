import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { derive } from "../../src/analyse/explain/assumptions.js";
import { Derivation, Setting } from "../../src/analyse/explain/derivation.js";
import { UNLIMITED } from "../../src/base/control.js";
import { InputError } from "../../src/base/errors.js";

import {
  atomOf,
  atomsIn,
  check,
  explain,
  grounded,
  nameOf,
  plainProgram,
  setOf,
  sourceOf,
} from "../support/analyse.js";
import { answersOf } from "../support/front-end.js";
import { isTrueIn, stableModels, type Program, type Rule } from "../support/oracle.js";
import { runs } from "../support/random-program.js";
import { randomSource } from "../support/random-source.js";
import { Prover, modelOf } from "../../src/analyse/prover.js";
import { solveLoaded } from "../support/solve.js";

type Known = Map<number, boolean>;

const weightOf = ({ body, weights }: Rule, test: (literal: number) => boolean) =>
  body.reduce((sum, literal, i) => sum + (test(literal) ? (weights?.[i] ?? 1) : 0), 0);
const boundOf = (rule: Rule) => rule.bound ?? rule.body.length;
const bodyHolds = (rule: Rule, model: number) => weightOf(rule, (literal) => isTrueIn(model, literal)) >= boundOf(rule);
const satisfies = (rule: Rule, model: number) =>
  rule.choice || !bodyHolds(rule, model) || rule.head.some((atom) => isTrueIn(model, atom));
const isSurely = (rule: Rule, known: Known) =>
  weightOf(rule, (literal) => known.get(Math.abs(literal)) === literal > 0) >= boundOf(rule);
const isNever = (rule: Rule, known: Known) =>
  weightOf(rule, (literal) => known.get(Math.abs(literal)) !== literal < 0) < boundOf(rule);
const subsets = (size: number) => Array.from({ length: 2 ** size }, (_, bits) => 2 * bits);
const ruleOf = (program: Program, citation) => program.rules[citation.place.line - 1];

/** No rule can derive an atom of the set from outside it, given what is known. */
function isUnfounded({ rules }: Program, set: number[], known: Known, spares: (rule: Rule) => boolean = () => false) {
  return rules.every((rule) => {
    const hasRival = !rule.choice && rule.head.some((atom) => !set.includes(atom) && known.get(atom));
    const outside = weightOf(rule, (literal) => !set.includes(literal) && known.get(Math.abs(literal)) !== literal < 0);
    return !rule.head.some((atom) => set.includes(atom)) || outside < boundOf(rule) || hasRival || spares(rule);
  });
}

/** Checks a step from the rules that it cites and the values of its causes alone. */
function isValid(program: Program, step, known: Known): boolean {
  const atom = atomOf(step.atom);
  const cited = step.reasons.map(({ rule }) => ruleOf(program, rule));
  const [first] = cited;
  switch (step.kind) {
    case "fact":
    case "rule":
      return (
        step.value &&
        !first.choice &&
        first.head.includes(atom) &&
        isSurely(first, known) &&
        first.head.every((other) => other === atom || known.get(other) === false)
      );
    case "choice":
      if (!first.head.includes(atom) || !isSurely(first, known)) return false;
      return step.value
        ? first.choice || first.head.length > 1
        : first.choice && isUnfounded(program, [atom], known, (rule) => rule.choice);
    case "unsupported":
      return (
        !step.value &&
        program.rules.every(
          (rule) =>
            !rule.head.includes(atom) ||
            isNever(rule, known) ||
            (!rule.choice && rule.head.some((other) => known.get(other))),
        )
      );
    case "unfounded":
      return !step.value && step.loop.includes(step.atom) && isUnfounded(program, step.loop.map(atomOf), known);
    case "constraint": {
      const agrees = (model: number) =>
        isTrueIn(model, atom) && [...known].every(([other, value]) => isTrueIn(model, other) === value);
      return (
        !step.value &&
        !subsets(program.atoms).some((model) => agrees(model) && cited.every((rule) => satisfies(rule, model)))
      );
    }
    default:
      return step.kind === "assumption";
  }
}

describe("on random programs", { timeout: 3_600_000 }, () => {
  const property = (count: number, ...args) => fc.assert(fc.asyncProperty(...args), runs(count));
  const pick = fc.noBias(fc.nat(1 << 20));

  it("each explanation is acyclic, and valid step by step", async () => {
    const kinds = new Set();
    await property(700, plainProgram(8), pick, pick, async (program: Program, which: number, goal: number) => {
      const models = stableModels(program);
      if (models.length === 0) return;
      const model = models[which % models.length];
      const atoms = program.rules.flatMap(({ head, body }) => [...head, ...body.map(Math.abs)]);
      if (atoms.length === 0) return;
      const name = nameOf(atoms[goal % atoms.length]);
      const { steps } = await explain(sourceOf(program), name, atomsIn(model).map(nameOf).join(" "));
      expect(steps[0].atom).toBe(name);
      for (const [i, step] of steps.entries()) {
        const causes = step.reasons
          .flatMap((reason) => reason.causes)
          .map((cause) => steps.slice(i + 1).find(({ atom }) => atom === cause));
        expect(causes).not.toContain(undefined);
        expect(step.value).toBe(isTrueIn(model, atomOf(step.atom)));
        expect(
          isValid(program, step, new Map(causes.map(({ atom, value }) => [atomOf(atom), value]))),
          JSON.stringify(step),
        ).toBe(true);
        kinds.add(step.kind);
      }
    });
    expect(kinds.size).toBe(7);
  });

  const evenLoops = fc.array(fc.tuple(...[0, 1, 2].map(() => fc.integer({ min: 1, max: 8 }))), {
    minLength: 6,
    maxLength: 14,
  });

  it("no assumption can be left out", async () => {
    let assumed = 0;
    await property(300, evenLoops, async (triples) => {
      const text = triples.map(([a, b, c]) => `a${a} :- not b${b}, not b${c}. b${b} :- not a${a}.`).join("\n");
      const provenance = grounded(text).provenance();
      const prover = new Prover(provenance.program, UNLIMITED);
      expect(await prover.allows([])).toBe(true);
      const setting = new Setting(
        provenance,
        modelOf(provenance.program.atomCount, (atom) => prover.holds(atom)),
        UNLIMITED,
      );
      for (const goal of provenance.instances.map(({ rules }) => provenance.program.headOf(rules[0])[0])) {
        const { assumptions, minimal } = await derive(setting, goal);
        expect([minimal, new Derivation(setting, goal).assume(assumptions)]).toEqual([true, true]);
        for (const i of assumptions.keys())
          expect(new Derivation(setting, goal).assume(assumptions.toSpliced(i, 1))).toBe(false);
        assumed += assumptions.length;
      }
    });
    expect(assumed).toBeGreaterThan(0);
  });

  it("each conflict has no answer set, whatever other rules join it, and is minimal", async () => {
    const seen = { conflicts: 0, blockers: 0 };
    const small = plainProgram(4).map((program) => ({ ...program, rules: program.rules.slice(0, 7) }));
    await property(1200, small, async (program: Program) => {
      const finding = await explain(sourceOf(program));
      expect(finding.kind).toBe(stableModels(program).length > 0 ? "satisfiable" : "conflict");
      if (finding.kind !== "conflict") return;
      const canBeMended = (lines: number[]) =>
        subsets(program.rules.length).some(
          (more) =>
            stableModels({ ...program, rules: program.rules.filter((_, i) => isTrueIn(more | setOf(lines), i + 1)) })
              .length > 0,
        );
      const lines = finding.rules.map(({ place }) => place.line);
      expect([finding.minimal, canBeMended(lines)]).toEqual([true, false]);
      for (const i of lines.keys()) expect(canBeMended(lines.toSpliced(i, 1))).toBe(true);
      const withoutConstraints = { ...program, rules: program.rules.filter(({ head }) => head.length > 0) };
      expect("blocker" in finding).toBe(stableModels(withoutConstraints).length === 0);
      seen.conflicts++;
      if (!finding.blocker || program.rules.some(({ weights }) => weights)) return;
      const blocks = (kept: number[]) => {
        const isKept = (literal: number) => kept.includes(Math.abs(literal));
        const abstract = ({ choice, head, body }: Rule) => ({
          choice: choice || ![...head, ...body].every(isKept),
          head: head.filter(isKept),
          body: body.filter(isKept),
        });
        return stableModels({ ...program, rules: program.rules.map(abstract) }).length === 0;
      };
      const blocker = finding.blocker.map(atomOf);
      expect(blocks(blocker)).toBe(true);
      for (const i of blocker.keys()) expect(blocks(blocker.toSpliced(i, 1))).toBe(false);
      seen.blockers++;
    });
    expect(Math.min(seen.conflicts, seen.blockers)).toBeGreaterThan(5);
  });

  it("check accepts just the answer sets, and each flaw is real", () =>
    property(
      700,
      plainProgram(6),
      pick,
      pick,
      fc.boolean(),
      async (program: Program, bits: number, hiding: number, hides: boolean) => {
        const all = 2 ** (program.atoms + 1) - 2;
        const shown = hides ? all & hiding : all;
        const models = stableModels(program);
        const given = (bits % 4 === 1 ? (models[bits % models.length] ?? 0) : bits) & shown;
        const { isAnswerSet, flaws } = await check(
          sourceOf(program, atomsIn(shown)),
          atomsIn(given).map(nameOf).join(" "),
        );
        expect(isAnswerSet).toBe(models.some((model) => (model & shown) === given));
        expect(flaws.length === 0).toBe(isAnswerSet);
        const isReal = ({ kind, atoms, rules }, model: number) => {
          if (kind === "violated") return !satisfies(ruleOf(program, rules[0]), model);
          const known = new Map(atomsIn(all).map((atom) => [atom, isTrueIn(model, atom)]));
          return atoms.every((atom) => known.get(atomOf(atom))) && isUnfounded(program, atoms.map(atomOf), known);
        };
        expect(
          subsets(program.atoms).some(
            (model) => (model & shown) === given && flaws.every((flaw) => isReal(flaw, model)),
          ),
          JSON.stringify(flaws),
        ).toBe(true);
      },
    ));

  it("tracing keeps the answer sets of programs with variables, and they can be explained", () =>
    property(400, randomSource, pick, async (text: string, which: number) => {
      let ordinary;
      try {
        ordinary = grounded(text, { dialect: "gringo" });
      } catch (error) {
        return expect(error).toBeInstanceOf(InputError);
      }
      const { program } = ordinary;
      program.objectives.clear();
      const { answers } = await solveLoaded({ program }, { answers: 200 });
      if (answers.length === 200) return;
      const provenance = ordinary.provenance();
      expect(await answersOf(provenance)).toEqual(await answersOf({ program }));
      const named = [...provenance.termOf.keys()].filter((atom) => provenance.isNamed(atom));
      const finding = await explain(text, provenance.nameOf(named[which % named.length]), undefined, {
        dialect: "gringo",
      });
      expect(finding.kind).toBe(answers.length > 0 ? "derivation" : "conflict");
      for (const [i, { reasons }] of (finding.steps ?? []).entries()) {
        const later = finding.steps.slice(i + 1).map(({ atom }) => atom);
        for (const { causes } of reasons) expect(later).toEqual(expect.arrayContaining(causes));
      }
    }));
});
