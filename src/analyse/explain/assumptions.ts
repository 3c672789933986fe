import { Interrupted } from "../../base/errors.js";
import { adjacency, stronglyConnected } from "../../base/graph.js";
import type { GroundProgram } from "../../program/ground-program.js";
import { Derivation, Way, type Setting } from "./derivation.js";
import { coneOf } from "./reasons.js";

export interface Derived {
  derivation: Derivation;
  assumptions: number[];
  /** False if time ran out before each assumption was shown to be needed. */
  minimal: boolean;
}

/** The atoms that occur under `not` in a rule that they depend on. Such cycles are what leaves a choice open. */
function onNegativeCycles(program: GroundProgram): Set<number> {
  const rules = Array.from({ length: program.ruleCount }, (_, rule) => rule);
  const nodeOf = (rule: number): number => program.atomCount + 1 + rule;
  const graph = adjacency(nodeOf(program.ruleCount), (add) => {
    for (const rule of rules) {
      for (const atom of program.headOf(rule)) add(atom, nodeOf(rule));
      for (const literal of program.bodyOf(rule)) add(nodeOf(rule), Math.abs(literal));
    }
  });
  const component = stronglyConnected(graph).of;
  return new Set(
    rules.flatMap((rule) =>
      [...program.bodyOf(rule).map((literal) => -literal)].filter(
        (atom) => atom > 0 && component[atom] === component[nodeOf(rule)],
      ),
    ),
  );
}

/** False atoms, from the best to assume to the worst: those on negative cycles, others, the goal, auxiliary ones. */
function candidates({ provenance, model }: Setting, goal: number): number[][] {
  const tiers: number[][] = [[], [], [], []];
  const cyclic = onNegativeCycles(provenance.program);
  for (let atom = 1; atom < model.length; atom++) {
    if (!model[atom]) tiers[atom === goal ? 2 : !provenance.isNamed(atom) ? 3 : cyclic.has(atom) ? 0 : 1].push(atom);
  }
  return tiers;
}

/** Derives the goal's value from a set of assumptions of which none can be left out. */
export async function derive(setting: Setting, goal: number): Promise<Derived> {
  const used = (derivation: Derivation): number[] =>
    [...coneOf(setting, derivation, goal)].filter((atom) => derivation.way[atom] === Way.Assumed);
  let derivation = new Derivation(setting, goal);
  if (!candidates(setting, goal).some((tier) => derivation.assume(tier)))
    throw new Error("an answer set has no derivation");
  let assumptions = used(derivation);
  const needed = new Set<number>();
  try {
    for (let atom; (atom = assumptions.findLast((each) => !needed.has(each)));) {
      await setting.control.pause();
      const attempt = new Derivation(setting, goal);
      if (attempt.assume(assumptions.toSpliced(assumptions.indexOf(atom), 1)))
        assumptions = used((derivation = attempt));
      else needed.add(atom);
    }
  } catch (error) {
    if (!(error instanceof Interrupted)) throw error;
  }
  return { derivation, assumptions, minimal: assumptions.every((atom) => needed.has(atom)) };
}
