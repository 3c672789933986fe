/** Partial stable models as the answer sets of a program twice the size (Janhunen et al. 2006). */
import type { PartialMode } from "../syntax/settings.js";
import { ALWAYS, GroundProgram, type Literal } from "../program/ground-program.js";

/** Writes `p'(1)` for `p(1)`, with more primes if that would be one of the texts. */
function twinNaming(texts: readonly string[]): (text: string) => string {
  const taken = new Set(texts);
  for (let primes = "'"; ; primes += "'") {
    const twinOf = (text: string): string => text.replace(/^-?[_']*[a-z_][\w']*|$/, `$&${primes}`);
    if (!texts.some((text) => taken.has(twinOf(text)))) return twinOf;
  }
}

/** `names` has those of the atoms that are not auxiliary, if they are known. */
export function withTwins(source: GroundProgram, mode: PartialMode, names?: (string | undefined)[]): GroundProgram {
  const { atomCount } = source;
  const program = new GroundProgram();
  program.atomCount = 2 * atomCount;
  const twin = (atom: number): number => atom + atomCount;
  const isTrue = (literal: Literal): Literal => (literal < 0 ? -twin(-literal) : literal);
  const isPossible = (literal: Literal): Literal => (literal > 0 ? twin(literal) : literal);
  const atoms = Array.from({ length: atomCount }, (_, i) => i + 1);

  for (let rule = 0; rule < source.ruleCount; rule++) {
    for (const reading of [isTrue, isPossible]) {
      const [head, body] = [source.headOf(rule).map(reading), source.bodyOf(rule).map(reading)];
      if (source.weightStart(rule) === 0) program.addRule(source.isChoice(rule), head, body);
      else program.addWeightRule(source.isChoice(rule), head, source.bound(rule), body, source.weightsOf(rule));
    }
  }
  for (const atom of atoms) {
    const isInput = source.externals.has(atom) && !source.hasRule(atom);
    if (mode !== "unlinked" || isInput) program.addRule(false, [twin(atom)], [atom]);
    if (mode === "total") program.addRule(false, [], [twin(atom), -atom]);
  }

  for (const [atom, value] of source.externals) program.externals.set(atom, value);
  for (const hint of source.heuristics) program.heuristics.push({ ...hint, condition: isTrue(hint.condition) });
  for (const [priority, { literals, weights, offset }] of source.objectives) {
    const objective = Object.assign(program.objective(priority), { weights, offset });
    for (const literal of literals.view()) objective.literals.push(isTrue(literal));
  }
  program.projection = source.projection?.flatMap((atom) => [atom, twin(atom)]);
  program.requestedAnswers = source.requestedAnswers;
  program.requestedConsequences = source.requestedConsequences;

  const shown = Array.from(source.outputName.view(), (name) => source.nameOf(name));
  const twinOf = twinNaming([...shown, ...(names ?? []).filter((name) => name !== undefined)]);
  const texts = new Map<string, number>();
  const show = (text: string, condition: Literal): void => {
    if (!texts.has(text)) texts.set(text, texts.size);
    program.addOutput(texts.get(text)!, condition);
  };
  const originals = new Map<string, string>();
  const showTwin = (text: string, condition: Literal): void => {
    originals.set(twinOf(text), text);
    show(twinOf(text), condition);
  };
  for (const [i, condition] of source.outputCondition.view().entries()) {
    show(shown[i], condition === ALWAYS ? ALWAYS : isTrue(condition));
    showTwin(shown[i], isPossible(condition));
  }

  if (mode === "fewest") {
    const objective = program.objective(Math.max(-1, ...source.objectives.keys()) + 1);
    for (const atom of names ? atoms.filter((atom) => names[atom] !== undefined) : atoms) {
      const isUndefined = program.newAtom();
      program.addRule(false, [isUndefined], [twin(atom), -atom]);
      objective.literals.push(isUndefined);
      objective.weights.push(1);
      // The odd loop may be hidden.
      if (names && !texts.has(names[atom]!)) showTwin(names[atom]!, isUndefined);
    }
  }
  const textList = [...texts.keys()];
  program.nameOf = (name) => textList[name];
  program.semantics = {
    kind: "partial",
    names: names && [...names, ...atoms.map((atom) => names[atom] && twinOf(names[atom]))],
    originals: mode === "unlinked" ? undefined : originals,
  };
  return program;
}
