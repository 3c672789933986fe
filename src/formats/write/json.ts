import { undefinedExternals } from "../../program/dependencies.js";
import { ALWAYS, type GroundProgram } from "../../program/ground-program.js";
import type { TheoryAtom } from "../../program/theory-atoms.js";
import { ByteWriter, type Destination } from "./byte-writer.js";
import { objectivesInOrder } from "./writing.js";

function theoryAtomData({ atom, occurrence, name, elements, guard }: TheoryAtom): unknown {
  return {
    atom: atom || undefined,
    occurrence,
    name: name.text,
    elements: elements.map(({ tuple, condition }) => ({ tuple: tuple.map(({ text }) => text), condition })),
    guard: guard && { operator: guard.operator, term: guard.term.text },
  };
}

/** Writes a ground program as one JSON object, a list item to a line, with the members of `extra` last. */
export function writeJson(program: GroundProgram, extra: Record<string, unknown[]>, destination: Destination): void {
  const out = new ByteWriter(destination);
  const list = (name: string, length: number, item: (index: number) => unknown): void => {
    out.line(`, "${name}": [`);
    for (let i = 0; i < length; i++) out.line(JSON.stringify(item(i)) + (i + 1 < length ? "," : ""));
    out.line("]");
  };
  const { atomCount: atoms, requestedAnswers: models, projection } = program;
  out.line(JSON.stringify({ atoms, models, projection }).slice(0, -1));
  list("rules", program.ruleCount, (rule) => ({
    choice: program.isChoice(rule),
    head: [...program.headOf(rule)],
    body: [...program.bodyOf(rule)],
    ...(program.weightStart(rule) !== 0 && { weights: [...program.weightsOf(rule)], bound: program.bound(rule) }),
  }));
  list("outputs", program.outputName.length, (i) => ({
    text: program.nameOf(program.outputName.data[i]),
    condition: program.outputCondition.data[i] === ALWAYS ? [] : [program.outputCondition.data[i]],
  }));
  const small = {
    objectives: objectivesInOrder(program).map(([priority, { literals, weights, offset }]) => {
      return { priority, literals: [...literals.view()], weights: [...weights.view()], offset };
    }),
    externals: [...undefinedExternals(program)].map(([atom, value]) => ({ atom, value })),
    heuristics: program.heuristics.map((hint) => ({
      ...hint,
      condition: hint.condition === ALWAYS ? [] : [hint.condition],
    })),
    ...(program.theoryAtoms.length > 0 && { theoryAtoms: program.theoryAtoms.map(theoryAtomData) }),
    ...extra,
  };
  for (const [name, items] of Object.entries<unknown[]>(small)) list(name, items.length, (i) => items[i]);
  out.line("}");
  out.flush();
}
