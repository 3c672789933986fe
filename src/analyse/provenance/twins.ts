/** Partial models are analysed as the answer sets of the program with twins. */
import type { Citation } from "../../base/citation.js";
import type { Runtime } from "../../ground/runtime.js";
import { withTwins } from "../../load/partial.js";
import type { GroundProgram } from "../../program/ground-program.js";
import type { PartialModels } from "../../program/semantics.js";
import type { PartialMode } from "../../syntax/settings.js";
import { readValues } from "../../syntax/values/ground-terms.js";
import { NO_VALUE } from "../../syntax/values/values.js";
import { NOWHERE, placeless } from "./citer.js";
import { Provenance, type Instance } from "./provenance.js";

/** The program with twins, and the terms of its atoms. Each rule becomes two, and those that tie atoms to twins follow. */
export function twinned(
  source: GroundProgram,
  terms: Int32Array,
  mode: PartialMode,
  { parsed, values }: Runtime,
): { program: GroundProgram; termOf: Int32Array } {
  const program = withTwins(
    source,
    mode,
    Array.from(terms, (term) => (term === NO_VALUE ? undefined : values.text(term))),
  );
  const { names } = program.semantics as PartialModels;
  const termOf = new Int32Array(program.atomCount + 1).map((_, atom) => {
    const name = names![atom];
    return (
      terms[atom] ?? (name === undefined || name[0] === "#" ? NO_VALUE : readValues(name, parsed.dialect, values)[0])
    );
  });
  return { program, termOf };
}

export function twinnedProvenance(source: Provenance, mode: PartialMode): Provenance {
  const { runtime, statements } = source;
  const { program, termOf } = twinned(source.program, source.termOf, mode, runtime);
  const instances = source.instances.map((instance): Instance => ({
    ...instance,
    rules: instance.rules.flatMap((rule) => [2 * rule, 2 * rule + 1]),
  }));
  const textOf = (literal: number): string =>
    (literal < 0 ? "not " : "") + runtime.values.text(termOf[Math.abs(literal)]);
  for (let rule = 2 * source.program.ruleCount; rule < program.ruleCount; rule++) {
    const [head, body] = [[...program.headOf(rule)], [...program.bodyOf(rule)]];
    if ([...head, ...body].some((literal) => termOf[Math.abs(literal)] === NO_VALUE)) continue;
    const cite = (): Citation =>
      placeless(`${[...head.map(textOf), ":-"].join(" ")} ${body.map(textOf).join(", ")}.`, "partial models");
    instances.push({ at: NOWHERE, rules: [rule], isFact: false, cite });
  }
  return new Provenance(runtime, program, termOf, instances, statements, source.program.atomCount);
}
