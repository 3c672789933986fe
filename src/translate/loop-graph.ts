import { IntList, WeightList } from "../base/lists.js";
import { isDisjunction } from "../program/shift.js";
import { translated, type Translation } from "./completion.js";
import { MinimalityTheory } from "./minimality-theory.js";
import { FALSE, Theory } from "./theory.js";

/**
 * The atoms on positive loops and their rules, for an engine that finds unfounded sets itself. `integers` has the
 * number of atoms, their literals, the number of bodies, and for each body: its literal; 1 if it is weighted plus
 * 2 if its head is a disjunction; how many heads, inner atoms (those of the heads' component) and other
 * literals follow; and these, the atoms by index.
 * Only a weighted body lists other literals; it has its bound and a weight for each atom and literal in `weights`.
 */
export interface LoopGraph {
  integers: Int32Array;
  weights: Float64Array;
  /** For head cycles: the tester's theory, and `MinimalityTheory`'s maps as flat pairs, with the atoms by index. */
  tester?: { theory: Theory; copies: Int32Array; kept: Int32Array };
}

export function loopGraph(translation: Translation, headCycles: Set<number>): LoopGraph {
  const { rules, component, literalOf, bodyLiteralOf } = translation;
  const [literals, start, bodyStart] = rules.arrays();
  const integers = new IntList();
  const weights = new WeightList();
  const indexOf = new Int32Array(component.length);
  integers.push(0);
  for (let atom = 1; atom < component.length; atom++) {
    if (component[atom] === 0) continue;
    indexOf[atom] = integers.data[0]++;
    integers.push(literalOf[atom]);
  }
  const bodyCount = integers.length;
  integers.push(0);
  for (let rule = 0; rule < rules.ruleCount; rule++) {
    const own = component[literals[start[rule]]];
    if (own === 0 || bodyLiteralOf[rule] === FALSE) continue;
    const weighted = rules.weightStart(rule) !== 0;
    const header = integers.length;
    integers.data[bodyCount]++;
    integers.push(bodyLiteralOf[rule]);
    integers.push(+weighted + 2 * +isDisjunction(rules, rule));
    integers.push(bodyStart[rule] - start[rule]);
    integers.push(0);
    integers.push(0);
    for (let i = start[rule]; i < bodyStart[rule]; i++) integers.push(indexOf[literals[i]]);
    if (weighted) weights.push(rules.bound(rule));
    for (let outer = 0; outer <= +weighted; outer++) {
      for (let i = bodyStart[rule]; i < start[rule + 1]; i++) {
        const isOuter = literals[i] < 0 || component[literals[i]] !== own;
        if (+isOuter !== outer) continue;
        integers.push(isOuter ? translated(literalOf, literals[i]) : indexOf[literals[i]]);
        integers.data[header + 3 + outer]++;
        if (weighted) weights.push(rules.weight(rule, i));
      }
    }
  }
  const graph = { integers: integers.view(), weights: weights.view() };
  if (headCycles.size === 0) return graph;
  const { theory, copies, kept } = new MinimalityTheory(translation, headCycles, new Theory());
  const keptByIndex = [...kept].flatMap(([atom, variable]) => [indexOf[atom], variable]);
  return {
    ...graph,
    tester: { theory, copies: Int32Array.from([...copies].flat()), kept: Int32Array.from(keptByIndex) },
  };
}
