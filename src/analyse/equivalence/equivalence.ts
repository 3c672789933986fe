import type { Control } from "../../base/control.js";
import { InputError } from "../../base/errors.js";
import type { LoadedProgram } from "../../load/load.js";
import type { Counterexample, Equivalence, Notion } from "../results.js";
import { Subject } from "../subject.js";
import { hasValues, prioritiesOf, type View } from "../view.js";
import { signatureOf } from "../wording.js";
import { contextAlphabets, inputAlphabet, type Alphabet } from "./alphabet.js";
import { compareSides, type Lead, type Outcome } from "./comparison.js";
import { IN, LINK, opened } from "./contexts.js";
import { compareSeModels, type Witness } from "./here-and-there.js";
import { changesBetween, nearestAnswer, vacuity } from "./remarks.js";
import { ADDS, allowOpposites, isContext, POSSIBLE, sideOf, type Side } from "./side.js";
import type { Difference } from "./tally.js";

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
  const subjects = both(programs, (loaded) => new Subject(loaded, control));
  const uses = { strong: notion === "strong", uniform: notion === "uniform", modular: notion === "modular" };
  for (const { features } of subjects) features.with({ ...uses, inputs: inputs.length > 0 });
  if (notion === "visible" || notion === "projected") return decide(subjects, request, control);
  if (notion === "modular") return decide(subjects, request, control, inputAlphabet(subjects, inputs));

  const [own, wider] = contextAlphabets(subjects);
  const verdict = await decide(subjects, request, control, own);
  if (!verdict.equivalent || !wider) return verdict;
  return decide(subjects, request, control, wider).catch((error: unknown) => {
    // A rule may pass its terms on to &diff, which takes only numbers for its bounds.
    const isMisfit = error instanceof InputError && error.diagnostics[0].code === "invalid-difference";
    if (!isMisfit) throw error;
    return decide(subjects, request, control, contextAlphabets(subjects, true)[1]);
  });
}

async function decide(
  subjects: Pair<Subject>,
  request: Request,
  control: Control,
  alphabet?: Alphabet,
): Promise<Equivalence> {
  const { notion, ignoresCosts } = request;
  const isPartial = subjects.some(({ partial }) => partial);
  const open = subjects.map(
    (subject) => alphabet && control.interruptibly(() => opened(subject, alphabet.atoms, notion, control)),
  );
  const sides = control.interruptibly(() =>
    subjects.map((subject, i) => sideOf(subject, open[i], isPartial)),
  ) as Pair<Side>;
  if (notion === "strong") allowOpposites(sides);
  const views = both(sides, ({ view }) => view);
  const priorities = prioritiesOf(...views.map(({ source }) => source));
  const terms = { counts: notion !== "projected", priorities: ignoresCosts ? [] : priorities, isInput: isContext };
  const showsAll = notion === "strong" || notion === "uniform";
  const isPlain = !isPartial && sides.every(({ details }) => details.size === 0);
  const shortcut =
    showsAll && isPlain ? await compareSeModels(views, isContext, terms.priorities.length > 0, control) : undefined;
  const lead = notion === "strong" && typeof shortcut === "object" ? leadOf(shortcut) : undefined;
  const { difference, method }: Outcome =
    shortcut === "same"
      ? { difference: undefined, method: "translation" }
      : await compareSides(sides, terms, control, lead);
  const runtimes = subjects.map((subject, i) => (open[i] ?? subject).runtime);
  const emptiness = difference || showsAll ? undefined : await vacuity(runtimes, views, control);
  const notes = [
    ...(emptiness ? [emptiness] : []),
    ...(showsAll ? [] : notesOnPredicates(views)),
    ...(alphabet && !difference ? alphabet.notes : []),
    ...(priorities.length > 0
      ? [ignoresCosts ? "costs are not compared" : "costs are compared too, at each priority"]
      : []),
    ...(views.some(({ source }) => hasValues(source))
      ? [terms.counts ? "the values of &diff are compared too" : "the values of &diff are not compared"]
      : []),
    ...(method === "enumeration" ? notesOnEnumeration(views, notion === "strong" && !difference) : []),
  ];
  const counterexample = difference && counterexampleOf(difference, alphabet !== undefined);
  const isStable = views.every(({ source }) => source.semantics.kind === "stable");
  if (counterexample && !alphabet && isStable && !difference.others && !difference.costs) {
    const nearest = difference.otherValues
      ? changesBetween(difference.values, difference.otherValues)
      : await nearestAnswer(views[1 - difference.side], difference.shown, control);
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

function notesOnEnumeration(views: Pair<View>, isStronglyEquivalent: boolean): string[] {
  const atoms = views.flatMap(({ source }) => source.theoryAtoms);
  const isPreferred = views.some(({ source }) => source.semantics.kind === "preferred");
  const cause = isPreferred
    ? "the ordered rules were not shown to fare alike"
    : atoms.length > 0
      ? "the same constraints were not shown to apply"
      : "the shown atoms may not determine the hidden ones";
  const hasTests = atoms.some(({ occurrence }) => occurrence === "body");
  return [
    `${cause}, so answer sets were enumerated`,
    ...(isStronglyEquivalent && hasTests ? ["this holds for contexts with at most one &diff"] : []),
  ];
}

function leadOf({ side, facts, linked }: Witness): Lead {
  return { side, inputs: [...facts.map((atom) => `${IN}(${atom})`), ...linked.map((atom) => `${LINK}(${atom})`)] };
}

function notesOnPredicates(views: Pair<View>): string[] {
  const predicates = both(views, ({ shown }) => {
    return new Set([...shown.keys()].flatMap((name) => signatureOf(name) ?? []));
  });
  return ORDINALS.flatMap((ordinal, i) => {
    const own = [...predicates[i]].filter((predicate) => !predicates[1 - i].has(predicate));
    return own.length === 0
      ? []
      : `only the ${ordinal} program shows ${own.join(", ")}; show the same predicates in both to compare just those`;
  });
}

function counterexampleOf({ shown, values, side, others, costs }: Difference, hasContext: boolean): Counterexample {
  const after = (prefix: string): string[] =>
    shown.filter((name) => name.startsWith(prefix)).map((name) => name.slice(prefix.length));
  const [facts, ring] = [IN, LINK].map((mark) => after(`${mark}(`).map((rest) => rest.slice(0, -1)));
  const links = ring.length > 1 ? ring.map((atom, i) => `${atom} :- ${ring.at(i - 1)}.`) : [];
  const atoms = new Set(shown.filter((name) => !isContext(name) && !name.startsWith(POSSIBLE)));
  const open = after(POSSIBLE).filter((atom) => !atoms.has(atom));
  return {
    atoms: [...atoms, ...values],
    ...(open.length > 0 && { undefined: open }),
    side: ORDINALS[side],
    ...(others && { others }),
    ...(costs && { costs }),
    ...(hasContext && { context: [...facts.map((atom) => `${atom}.`), ...links, ...after(ADDS)] }),
  };
}
