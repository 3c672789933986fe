/** One of two programs, as the comparison sees it. */
import { atomNames } from "../../ground/outputs.js";

import { withTwins } from "../../load/partial.js";
import { differencesOf, stateEdge, type Differences, type Edge } from "../../program/differences.js";
import { ALWAYS, type Literal } from "../../program/ground-program.js";
import type { Subject } from "../subject.js";
import { View } from "../view.js";
import { IN, LINK, type Named } from "./contexts.js";

/** `#possible p` is shown unless p is false, and `#adds C` if the context has the constraint C. */
export const [POSSIBLE, ADDS] = ["#possible ", "#adds "];

export interface Side {
  view: View;
  /** For each atom, its name if it has one, shown or not. */
  names(): readonly (string | undefined)[];
  /** What bears on its answers beside their atoms: the constraints that apply, and the degrees of ordered rules. */
  details: Map<string, Literal>;
}

export function isContext(name: string): boolean {
  return name.startsWith(`${IN}(`) || name.startsWith(`${LINK}(`) || name.startsWith(ADDS);
}

/** `opened` has the subject with its contexts. `showsTwins`: one of the programs has partial models. */
export function sideOf(subject: Subject, opened: Named | undefined, showsTwins: boolean): Side {
  const { partial, plain, runtime, listing } = subject;
  const { program, names } = opened ?? { program: plain, names: () => atomNames(runtime) };
  const view = new View(
    !opened ? subject.program : partial ? withTwins(program, partial, listing ? undefined : names()) : program,
  );
  const { shown, source } = view;
  const originals = source.semantics.kind === "partial" ? source.semantics.originals : undefined;
  for (const [name, literal] of showsTwins ? [...shown] : []) {
    const original = originals?.get(name);
    if (original !== undefined) shown.delete(name);
    if (original !== undefined || !partial) shown.set(POSSIBLE + (original ?? name), literal);
  }
  for (const [atom, name] of opened ? names().entries() : []) {
    if (!name || !isContext(name)) continue;
    shown.set(name, atom);
    // An input is true or false.
    if (partial) view.program.addRule(false, [], [atom + program.atomCount, -atom]);
  }
  const withTwinNames = (all = names()): (string | undefined)[] => [
    ...all,
    ...all.slice(1).map((name) => name && POSSIBLE + name),
  ];
  return { view, names: partial ? withTwinNames : names, details: detailsOf(view) };
}

function detailsOf(view: View): Map<string, Literal> {
  const { source, top } = view;
  const details = new Map<string, Literal>();
  const graph = differencesOf(source);
  for (const edge of graph?.edges ?? [])
    view.addCondition(
      details,
      `#${edge.source?.occurrence === "body" ? "tests" : "applies"} ${graph!.text(edge)}`,
      edge.literal,
    );
  const { semantics } = source;
  if (semantics.kind !== "preferred") return details;
  const met = new Map<string, number>();
  for (const { text, worseThan } of semantics.rules) {
    const head = `#${semantics.order} ${text()}`;
    met.set(head, (met.get(head) ?? 0) + 1);
    for (const [degree, literal] of worseThan.entries())
      details.set(`${head} ${met.get(head)} ${degree}`, literal === ALWAYS ? top : literal);
  }
  return details;
}

/**
 * Lets the context of both programs have one constraint: the opposite of any of theirs. That tells two answer sets
 * apart unless the constraints of each imply those of the other.
 */
export function allowOpposites(sides: readonly Side[]): void {
  const opposites = new Map<string, [Differences, Edge]>();
  for (const graph of sides.flatMap(({ view }) => differencesOf(view.source) ?? [])) {
    for (const { from, to, weight } of graph.edges) {
      const opposite = { literal: ALWAYS, from: to, to: from, weight: graph.isVertex(from) ? weight : 1 - weight };
      opposites.set(`${ADDS}${graph.text(opposite)}.`, [graph, opposite]);
    }
  }
  for (const { program, shown } of opposites.size > 0 ? sides.map(({ view }) => view) : []) {
    const choices = Array.from(opposites, ([name, [graph, edge]]) => {
      const literal = program.newAtom();
      shown.set(name, literal);
      stateEdge(program, graph, { ...edge, literal });
      return literal;
    });
    program.addRule(true, choices, []);
    program.addWeightRule(
      false,
      [],
      2,
      choices,
      choices.map(() => 1),
    );
  }
}
