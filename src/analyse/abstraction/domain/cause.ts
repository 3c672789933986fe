/** What a reader should look at in a clustering that has no answer set. */
import type { Control } from "../../../base/control.js";
import { atomValues } from "../../provenance/regrounding.js";
import type { GroundProgram } from "../../../program/ground-program.js";
import { headAtoms } from "../../../syntax/traverse.js";
import type { Signature } from "../../../syntax/tree.js";
import { NO_VALUE, type Value } from "../../../syntax/values/values.js";
import { omitting } from "../../explain/blocker.js";
import { isSatisfiable, type Cause } from "../family.js";
import { shrunk } from "../../shrink.js";
import type { Clustering } from "./clusters.js";
import type { AbstractGrounding } from "./grounding.js";
import { isAtom, literalsIn, signatureOf } from "./terms.js";

/** Of the elements that are `alone`, the `doubtful` ones may be so by accident. */
export async function causeIn(
  grounding: AbstractGrounding,
  clustering: Clustering,
  alone: readonly Value[],
  doubtful: readonly Value[],
  control: Control,
): Promise<Cause> {
  const fewest = (items: readonly Value[], without: (idle: Value[]) => GroundProgram): Promise<Value[]> =>
    shrunk(items, async (rest) => !(await isSatisfiable(without(minus(items, rest)), control)));
  const ignoring = omitter(grounding, clustering);
  const involved = await fewest([...clustering.keys()], ignoring);
  const room = ([name, members]: [Value, Value[]]): number => (involved.includes(name) ? 0 : members.length);
  const [host] = [...clustering].sort((a, b) => room(b) - room(a));
  const joining = (idle: Value[]): GroundProgram =>
    grounding.ground(new Map(clustering).set(host[0], [...host[1], ...idle])).program;
  const needed = minus(alone, minus(doubtful, await fewest(doubtful, host ? joining : ignoring)));
  const elements = new Set([...needed, ...involved.flatMap((name) => clustering.get(name)!)]);
  const { values } = grounding.parts.ordinary;
  return { needed, involved: involved.map((name) => values.text(name)), facts: factsAbout(elements, grounding) };
}

function minus(items: readonly Value[], others: readonly Value[]): Value[] {
  const gone = new Set(others);
  return items.filter((item) => !gone.has(item));
}

/** Omits the atoms about elements or clusters, facts included. A sum that the other atoms reach alone still counts. */
function omitter(grounding: AbstractGrounding, clustering: Clustering): (ignored: Value[]) => GroundProgram {
  const { program, runtime } = grounding.ground(clustering, true);
  const about = Array.from(atomValues(runtime), (term) => (term === NO_VALUE ? [] : grounding.elementsOf(term)));
  return (ignored) => {
    const gone = new Set(ignored);
    const isKept = (literal: number): boolean => !about[Math.abs(literal)].some((element) => gone.has(element));
    const result = omitting(program, isKept);
    for (let rule = 0; rule < program.ruleCount; rule++) {
      const [head, body] = [program.headOf(rule), program.bodyOf(rule)];
      if (program.weightStart(rule) === 0 || !head.every(isKept) || body.every(isKept)) continue;
      const weights = program.weightsOf(rule).filter((_, i) => isKept(body[i]));
      result.addWeightRule(program.isChoice(rule), head, program.bound(rule), body.filter(isKept), weights);
    }
    return result;
  };
}

/** Leaves out the sort itself, and predicates that only rules derive unless there is nothing else to tell. */
function factsAbout(elements: ReadonlySet<Value>, { parts, stated }: AbstractGrounding): string[] {
  const { source, given, slots, sorts, ordinary } = parts;
  const isAbout = (atom: Value): boolean => {
    const own = slots.elementsOf(atom);
    return own.length > 0 && own.every((element) => elements.has(element));
  };
  const texts = (keys: Signature[]): string[] =>
    [...keys.flatMap((key) => given.atoms(key)), ...stated]
      .filter(isAbout)
      .map((atom) => ordinary.values.text(atom))
      .filter((text) => text[0] !== "#");
  const facts = source.rules.filter(({ body }) => !body.flatMap(literalsIn).some(isAtom));
  const written = new Set(facts.flatMap(({ head }) => headAtoms(head).map(signatureOf)));
  const all = [...given.predicates].filter((key) => !sorts.includes(key));
  const plain = texts(all.filter((key) => written.has(key)));
  return plain.length > 0 ? plain : texts(all);
}
