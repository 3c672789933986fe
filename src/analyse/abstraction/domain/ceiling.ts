/**
 * Steps inside a cluster can follow each other for ever, and so can a counter that only they bound. Then the arguments
 * in no slot are held to the values that the program's own grounding has, which loses no answer set.
 */
import type { Runtime } from "../../../ground/runtime.js";
import type { Regrounding } from "../../provenance/regrounding.js";
import { signature, type Compound, type Head } from "../../../syntax/tree.js";
import type { Functor } from "../../../syntax/values/values.js";
import type { SortedProgram } from "./sorting.js";
import { atomOf, isAtom, signatureOf } from "./terms.js";

/** `renamed` gives the functor that a predicate has in the abstract rules. */
export function underCeiling(
  { rules, prepare }: Regrounding,
  whole: Runtime,
  { slots, maker, given }: SortedProgram,
  renamed: (functor: Functor) => Functor,
): Regrounding {
  const tables = whole.domain.predicates.filter(
    ({ functor, arity }) => !given.predicates.has(signature(functor, arity)),
  );
  const ceilings = new Map(
    tables.map((table) => {
      const { functor, arity } = table;
      const taken = slots.of(signature(functor, arity)).flat();
      const columns = Array.from({ length: arity }, (_, i) => i).filter((i) => !taken.includes(i));
      return [signature(renamed(functor), arity), { table, columns, name: `#ceiling ${functor} ${arity}` }];
    }),
  );
  return {
    rules: rules.map((rule) => {
      const atom = onlyAtomOf(rule.head);
      const ceiling = atom && ceilings.get(signatureOf(atom));
      if (!ceiling?.columns.length) return rule;
      const args = ceiling.columns.map((i) => atom!.args[i]);
      return { ...rule, body: [...rule.body, maker.literal(ceiling.name, args)] };
    }),
    prepare: (runtime, step) => {
      prepare(runtime, step);
      for (const { table, columns, name } of ceilings.values()) {
        const ceiling = runtime.domain.predicate(maker.values.functor(name), columns.length);
        for (let row = 0; row < table.count; row++) {
          const args = Int32Array.from(columns, (i) => table.cells[table.start(row) + i]);
          runtime.domain.addFact(ceiling, args, 0);
        }
      }
    },
  };
}

/** That of a normal rule, or of a plain choice. */
function onlyAtomOf(head: Head): Compound | undefined {
  const isPlainChoice =
    head.kind === "aggregate" &&
    head.guards.length === 0 &&
    head.elements.every(({ condition }) => condition.length === 0);
  const [only, another] =
    head.kind === "disjunction" ? head.disjuncts : isPlainChoice ? head.elements.map(({ literal }) => literal) : [];
  return isAtom(only) && only.sign === 0 && !another ? atomOf(only) : undefined;
}
