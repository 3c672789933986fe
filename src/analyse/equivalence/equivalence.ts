import type { Control } from "../../base/control.js";
import { inputError } from "../../base/errors.js";
import { shapeOf } from "../../formats/write/text-names.js";
import { IN, LINK, opened } from "./contexts.js";
import { refuseGraphStatements } from "../provenance/regrounding.js";
import { atomNames } from "../../ground/outputs.js";
import type { Runtime } from "../../ground/runtime.js";
import type { LoadedProgram } from "../../load/load.js";
import { groundingOf } from "../subject.js";
import { prioritiesOf, View } from "../view.js";
import { contextAlphabets, inputAlphabet, type Alphabet } from "./alphabet.js";
import { compareSides, type Difference, type Outcome, type Side, type Terms } from "./comparison.js";
import { compareSeModels, type Witness } from "./here-and-there.js";
import { nearestAnswer, vacuity } from "./remarks.js";
import type { Counterexample, Equivalence, Notion } from "../results.js";

export interface Request {
  notion: Notion;
  /** With "modular": predicates, as `p/2`, whose atoms are inputs. */
  inputs: readonly string[];
  ignoresCosts: boolean;
}

type Pair<T> = [T, T];
const both = <T, U>([first, second]: Pair<T>, make: (each: T) => U): Pair<U> => [make(first), make(second)];
const ORDINALS = ["first", "second"] as const;

export async function decideEquivalence(
  programs: Pair<LoadedProgram>,
  request: Request,
  control: Control,
): Promise<Equivalence> {
  const { notion, inputs } = request;
  if (inputs.length > 0 && notion !== "modular")
    throw inputError("incompatible", `inputs have no effect on ${notion} equivalence`, "ask for modular equivalence");
  const groundings = both(programs, (loaded) => groundingOf(loaded, control));
  for (const each of groundings) refuseGraphStatements(each, "equivalence", ["difference", "tested", "edge"]);
  if (notion === "visible" || notion === "projected") return decide(groundings, request, control);
  if (notion !== "modular" && programs.some(({ grounder }) => !grounder)) {
    throw inputError(
      "incompatible",
      `${notion} equivalence needs source programs`,
      "a grounder drops rules that a context could use",
    );
  }
  const alphabets = notion === "modular" ? [inputAlphabet(groundings, inputs)] : contextAlphabets(groundings);
  let verdict: Equivalence | undefined;
  for (const alphabet of alphabets) {
    if (verdict?.equivalent === false) break;
    verdict = await decide(
      both(groundings, (each) => control.interruptibly(() => opened(each, alphabet.atoms, notion, control))),
      request,
      control,
      alphabet,
    );
  }
  return verdict!;
}

function sideOf(runtime: Runtime, isOpen: boolean): Side {
  const view = new View(runtime.emitter.program);
  for (const [atom, name] of isOpen ? atomNames(runtime).entries() : [])
    if (name && isContext(name)) view.shown.set(name, atom);
  return { view, names: () => atomNames(runtime) };
}

function isContext(name: string): boolean {
  return name.startsWith(`${IN}(`) || name.startsWith(`${LINK}(`);
}

async function decide(
  groundings: Pair<Runtime>,
  request: Request,
  control: Control,
  alphabet?: Alphabet,
): Promise<Equivalence> {
  const { notion, ignoresCosts } = request;
  const sides = control.interruptibly(() => both(groundings, (runtime) => sideOf(runtime, alphabet !== undefined)));
  const views = both(sides, ({ view }) => view);
  const priorities = prioritiesOf(...views);
  const terms = { counts: notion !== "projected", priorities: ignoresCosts ? [] : priorities, isInput: isContext };
  const showsAll = notion === "strong" || notion === "uniform";
  const shortcut = showsAll ? await compareSeModels(views, isContext, terms.priorities.length > 0, control) : undefined;
  const lead = notion === "strong" && typeof shortcut === "object" ? leadOf(shortcut) : undefined;
  const { difference, method }: Outcome =
    shortcut === "same"
      ? { difference: undefined, method: "translation" }
      : await compareSides(sides, { ...terms, lead }, control);
  const emptiness = difference || showsAll ? undefined : await vacuity(groundings, views[0], control);
  const notes = [
    ...(emptiness ? [emptiness] : []),
    ...(showsAll ? [] : notesOnPredicates(views)),
    ...(alphabet && !difference ? alphabet.notes : []),
    ...(priorities.length > 0
      ? [ignoresCosts ? "costs are not compared" : "costs are compared too, at each priority"]
      : []),
    ...(method === "enumeration"
      ? ["the shown atoms may not determine the hidden ones, so answer sets were enumerated"]
      : []),
  ];
  const counterexample = difference && counterexampleOf(difference, alphabet !== undefined);
  if (counterexample && !alphabet && !difference.others && !difference.costs) {
    const nearest = await nearestAnswer(views[1 - difference.side], difference.shown, control);
    if (nearest) counterexample.nearest = nearest;
  }
  return {
    equivalent: !difference,
    ...(emptiness && { vacuous: true }),
    notion,
    method,
    ...(counterexample && { counterexample }),
    notes,
  };
}

function leadOf({ side, facts, linked }: Witness): Terms["lead"] {
  return { side, inputs: [...facts.map((atom) => `${IN}(${atom})`), ...linked.map((atom) => `${LINK}(${atom})`)] };
}

function notesOnPredicates(views: Pair<View>): string[] {
  const predicates = both(views, ({ shown }) => {
    const shapes = Array.from(shown.keys(), (name) => shapeOf(name, "gringo") ?? shapeOf(name, "lparse"));
    return new Set(shapes.flatMap((shape) => (shape?.predicate ? `${shape.predicate}/${shape.arity}` : [])));
  });
  return ORDINALS.flatMap((ordinal, i) => {
    const own = [...predicates[i]].filter((predicate) => !predicates[1 - i].has(predicate));
    return own.length === 0
      ? []
      : `only the ${ordinal} program shows ${own.join(", ")}; show the same predicates in both to compare just those`;
  });
}

function counterexampleOf({ shown, side, ...rest }: Difference, hasContext: boolean): Counterexample {
  const [facts, ring] = [IN, LINK].map((mark) =>
    shown.filter((name) => name.startsWith(`${mark}(`)).map((name) => name.slice(mark.length + 1, -1)),
  );
  const links = ring.length > 1 ? ring.map((atom, i) => `${atom} :- ${ring.at(i - 1)}.`) : [];
  const context = [...facts.map((atom) => `${atom}.`), ...links];
  return {
    atoms: shown.filter((name) => !isContext(name)),
    side: ORDINALS[side],
    ...rest,
    ...(hasContext && { context }),
  };
}
