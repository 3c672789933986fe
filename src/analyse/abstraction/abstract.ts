/** Builds the abstraction that is asked for, and lists and judges its answers. */
import type { Control } from "../../base/control.js";
import { diagnostic, Interrupted, type Diagnostic } from "../../base/errors.js";
import { collectedText } from "../../formats/write/collect.js";
import { writeText } from "../../formats/write/text.js";
import type { Grounder } from "../../ground/grounder.js";
import type { LoadedProgram } from "../../load/load.js";
import type { Rule } from "../../syntax/tree.js";
import { Subject } from "../subject.js";
import { hintsFor } from "./debugging.js";
import { DomainAbstraction } from "./domain/domain.js";
import { answersOf, realiser, type Detail, type Family, type Level } from "./family.js";
import { shrunk } from "../shrink.js";
import { Omission } from "./omission.js";
import { refine } from "./refinement.js";
import { hasClusters, refines, type AbstractionRequest } from "./request.js";
import type { AbstractAnswer, Abstraction } from "./results.js";

type Warn = (warning: Diagnostic) => void;

/** Takes the answers as they are found, in place of the result. `about` is the result so far. */
export type AnswerTaker = (answer: AbstractAnswer, about: Abstraction) => void;

export async function abstractProgram(
  loaded: LoadedProgram,
  request: AbstractionRequest,
  control: Control,
  take?: AnswerTaker,
): Promise<Abstraction> {
  const { warn } = loaded;
  const subject = new Subject(loaded, control);
  subject.features.with({ clusters: hasClusters(request) || request.sort !== undefined });
  warnOfRanking(subject, warn);
  const ground = loaded.grounder && !subject.listing ? deferredGrounding(loaded.grounder, control) : () => undefined;
  const family = control.interruptibly(() =>
    hasClusters(request)
      ? new DomainAbstraction(subject, request, control, ground)
      : new Omission(subject, request, control, warn),
  );
  const refined = refines(request) ? await refine(family, control) : undefined;
  const level = refined?.level ?? family.level([]);
  const about: Abstraction = {
    answers: [],
    faithful: null,
    ...level.describe(),
    ...(refined && { refinement: refined.refinement }),
  };
  if (request.program) return { ...about, program: textOf(level, warn) };
  if (refined && !refined.concrete) return { ...about, faithful: true };
  const found = (answer: AbstractAnswer): void => (take ? take(answer, about) : void about.answers.push(answer));
  return { ...about, faithful: await new Listing(family, level, request, control).list(refined?.concrete, found) };
}

/** An abstraction keeps all answer sets, good or bad. */
function warnOfRanking({ runtime, listing, plain }: Subject, warn: Warn): void {
  const ranks = ({ head }: Rule): boolean =>
    head.kind === "directive"
      ? head.name === "minimize" || head.name === "cost"
      : head.kind === "disjunction" && !!head.ordered;
  const rule = runtime.parsed.parts.flatMap(({ rules }) => rules).find(ranks);
  if (!rule && !(listing && plain.objectives.size > 0)) return;
  const [what, best] = rule?.head.kind === "disjunction" ? ["preferences", "a preferred"] : ["costs", "an optimal"];
  const [message, hint] = [`the abstraction leaves ${what} out`, `a concrete answer need not be ${best} one`];
  warn(diagnostic("warning", "costs-ignored", message, hint, rule && runtime.reporter.sources.place(rule.at)));
}

/** Gives a function that grounds a program that was only read. Until then it has a step that just names its rules. */
function deferredGrounding(grounder: Grounder, control: Control): () => void {
  const { steps } = grounder.runtime.domain;
  let isGround = steps.length > 0;
  if (!isGround)
    steps.push({ instances: grounder.partsFor(["base"])!.map((part) => ({ part, parameters: [] })), grown: [] });
  return () => {
    if (isGround) return;
    isGround = true;
    steps.pop();
    control.interruptibly(() => grounder.ground([["base"]]));
  };
}

function textOf(level: Level, warn: Warn): string {
  return collectedText((destination) => writeText(level.program, level.names(), "gringo", destination), warn);
}

class Listing {
  private isConcrete: ReturnType<typeof realiser> | undefined;
  private lastPutBack: Detail[] = [];

  constructor(
    private readonly family: Family,
    private readonly level: Level,
    private readonly request: AbstractionRequest,
    private readonly control: Control,
  ) {}

  /** `known` is a concrete answer, which comes first. A limit ends the list early. Tells whether it is faithful. */
  async list(known: string[] | undefined, found: (answer: AbstractAnswer) => void): Promise<boolean | null> {
    const most = (this.request.maxAnswers ?? 1) || Infinity;
    let [count, isFaithful] = [known ? 1 : 0, true];
    if (known) found({ atoms: known, spurious: false });
    try {
      for await (const atoms of answersOf(this.level.program, this.control)) {
        if (atoms.join(" ") === known?.join(" ")) continue;
        if (count === most) return null;
        const answer = await this.judged(atoms);
        [count, isFaithful] = [count + 1, isFaithful && !answer.spurious];
        found(answer);
      }
    } catch (error) {
      if (error instanceof Interrupted && count > 0) return null;
      throw error;
    }
    return isFaithful;
  }

  private async judged(atoms: string[]): Promise<AbstractAnswer> {
    const { family, level, control } = this;
    this.isConcrete ??= realiser(level, family.original, control);
    if (await this.isConcrete(atoms)) return { atoms, spurious: false };
    const named = (details: Detail[]): string[] => details.map((detail) => family.nameOf(detail));
    const answer: AbstractAnswer = { atoms, spurious: true };
    if (family.omits) answer.putBack = named(await this.putBack(atoms));
    if (!this.request.why) return answer;
    const hints = await hintsFor(family, level, atoms, control);
    return { ...answer, liberties: hints.map(({ details, ...rest }) => ({ ...rest, hiddenBy: named(details) })) };
  }

  /** Neighbouring answers tend to be spurious for one reason, so the last set is tried first. */
  private async putBack(answer: string[]): Promise<Detail[]> {
    const { family, level, control, lastPutBack } = this;
    const lost = family.details.filter((atom) => level.isLost(atom));
    const kept = family.details.filter((atom) => !level.isLost(atom));
    const removes = async (atoms: Detail[]): Promise<boolean> =>
      atoms.length > 0 && !(await realiser(level, family.level([...kept, ...atoms]).program, control)(answer));
    return (this.lastPutBack = await shrunk((await removes(lastPutBack)) ? lastPutBack : lost, removes));
  }
}
