import { valueOf, type Values } from "../../program/deduction.js";
import { differencesOf } from "../../program/differences.js";
import { ALWAYS } from "../../program/ground-program.js";
import { positiveCycle } from "../../solve/difference/paths.js";
import type { CitedProgram } from "../cited-program.js";
import { citeEdges, fromFirst } from "../explain/cycle.js";
import type { Inspection } from "./results.js";

/** `values` is the well-founded model of the rules. */
export function constraintsOf({ program, subject }: CitedProgram, values: Values): Pick<Inspection, "constraints"> {
  const graph = differencesOf(program);
  if (!graph) return {};
  const valued = (value: number): typeof graph.edges =>
    graph.edges.filter(({ literal }) => (literal === ALWAYS ? 1 : valueOf(values, literal)) === value);
  const certain = valued(1);
  const cycle = positiveCycle(certain, graph.names.length);
  return {
    constraints: {
      variables: graph.variables.size,
      nodes: graph.names.length - graph.variables.size - 1,
      certain: certain.length,
      open: valued(0).length,
      ...(cycle && { cycle: citeEdges(subject, graph, fromFirst(cycle)) }),
    },
  };
}
