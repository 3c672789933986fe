/**
 * A program whose answer sets are those of one program that another lacks (Janhunen and Oikarinen 2007). Where the
 * paper rebuilds the second program's least model, this seeks an unfounded set, which serves for disjunction too.
 */
import { advice, either, option } from "../../base/advice.js";
import { inputError } from "../../base/errors.js";
import { bodyOccurrences, findLoops, literalKey, rulesByHead } from "../../program/dependencies.js";
import { differencesOf } from "../../program/differences.js";
import { ALWAYS, GroundProgram, type Literal } from "../../program/ground-program.js";
import { copyTheoryAtoms } from "../../program/theory-atoms.js";
import type { View } from "../view.js";
import type { HiddenPart } from "./hidden-part.js";

/**
 * The atoms of `mine` keep their numbers. The other's `&diff` is left out, and so is its `#edge` if the views show which
 * constraints apply. Pre: the other's hidden part is determined.
 */
export function differenceProgram(
  mine: View,
  other: HiddenPart,
  priorities: readonly number[],
  showsConstraints: boolean,
): GroundProgram {
  const writer = new DifferenceWriter(mine, other);
  writer.compareShown();
  writer.copyRules();
  writer.seekLackOfSupport();
  if (!showsConstraints) writer.seekCycle();
  for (const priority of priorities) writer.compareCosts(priority);
  return writer.result;
}

class DifferenceWriter {
  readonly result = new GroundProgram();
  private readonly differs: number;
  /** For each atom of the other program, its literal here. */
  private readonly image: Int32Array;

  constructor(
    private readonly mine: View,
    private readonly other: HiddenPart,
  ) {
    const { result } = this;
    const { program } = mine;
    result.atomCount = program.atomCount;
    for (let rule = 0; rule < program.ruleCount; rule++)
      result.addWithBodyOf(program.isChoice(rule), program.headOf(rule), program, rule);
    copyTheoryAtoms(program, result);
    result.addRule(false, [], [-(this.differs = result.newAtom())]);
    const image = (this.image = new Int32Array(other.isVisible.length));
    for (const [name, literal] of other.view.shown) {
      if (other.isVisible[Math.abs(literal)]) image[Math.abs(literal)] = Math.sign(literal) * mine.literalOf(name);
    }
    for (let atom = 1; atom < image.length; atom++) image[atom] ||= result.newAtom();
  }

  compareShown(): void {
    const { mine, other } = this;
    for (const name of new Set([...mine.shown.keys(), ...other.view.shown.keys()])) {
      const [here, there] = [mine.literalOf(name), this.mapped(other.view.literalOf(name))];
      if (here !== there) for (const sign of [1, -1]) this.differsIf([sign * here, -sign * there]);
    }
  }

  /** A rule for a hidden atom defines its copy. Any other must hold. */
  copyRules(): void {
    const { program } = this.other.view;
    for (let rule = 0; rule < program.ruleCount; rule++) {
      if (program.isChoice(rule)) continue;
      const [hidden] = this.other.hiddenHeads(rule);
      const rivals = [...program.headOf(rule)].filter((atom) => atom !== hidden).map((atom) => -this.image[atom]);
      this.result.addRule(false, [hidden ? this.image[hidden] : this.differs], [...this.body(rule), ...rivals]);
    }
  }

  /** Guesses an unfounded set. Outside loops, that is an atom without support. Hidden atoms alone never form one. */
  seekLackOfSupport(): void {
    const { result, other, image } = this;
    const { program } = other.view;
    const { component } = findLoops(program);
    const byHead = rulesByHead(program);
    const suspectLoops = new Set(component.filter((_, atom) => other.isVisible[atom]));
    const kept = new Map<number, number>();
    const lost = new Map<number, number>();
    for (let atom = 1; atom <= program.atomCount; atom++) {
      if (component[atom] === 0 || !suspectLoops.has(component[atom])) continue;
      lost.set(atom, result.newAtom());
      kept.set(atom, result.newAtom());
      result.addRule(true, [lost.get(atom)!], [image[atom]]);
      result.addRule(false, [kept.get(atom)!], [image[atom], -lost.get(atom)!]);
      this.differsIf([lost.get(atom)!]);
    }
    for (let atom = 1; atom <= program.atomCount; atom++) {
      if (!other.isVisible[atom] && !lost.has(atom)) continue;
      const outside = (literal: Literal): Literal =>
        kept.has(literal) && component[literal] === component[atom] ? kept.get(literal)! : this.mapped(literal);
      const supported = result.newAtom();
      for (const rule of byHead.items.subarray(byHead.start[atom], byHead.start[atom + 1])) {
        const rivals = rivalsOf(program, rule, atom);
        result.addRule(false, [supported], [...this.body(rule, outside), ...rivals.map((rival) => -outside(rival))]);
      }
      if (lost.has(atom)) result.addRule(false, [], [lost.get(atom)!, supported]);
      else this.differsIf([image[atom], -supported]);
    }
    this.requireOwnSupport(
      new Map([...lost].filter(([atom]) => other.isVisible[atom]).map(([atom, flag]) => [image[atom], flag])),
    );
  }

  /**
   * States the loop formula of the first program for whichever set is guessed: without those atoms, an answer set is
   * no model of its reduct. That follows anyway, but search would learn it for one set at a time.
   */
  private requireOwnSupport(lost: Map<Literal, number>): void {
    const { result } = this;
    const { program, top } = this.mine;
    for (const literal of lost.keys()) if (literal < 0 || literal === top) lost.delete(literal);
    if (lost.size === 0) return;
    const shown = new Set(this.mine.shown.values());
    const { start, items } = bodyOccurrences(program);
    const byHead = rulesByHead(program);
    /** The atoms that may go, each with one that holds if it stays. A hidden atom stays if a rule still derives it. */
    const kept = new Map(Array.from(lost.keys(), (atom) => [atom, result.newAtom()]));
    for (const atom of kept.keys()) {
      for (let i = start[literalKey(atom)]; i < start[literalKey(atom) + 1]; i += 2)
        for (const head of program.headOf(items[i]))
          if (!shown.has(head) && !kept.has(head)) kept.set(head, result.newAtom());
    }
    const outside = (literal: Literal): Literal => kept.get(literal) ?? literal;
    const [isGuessed, escapes] = [result.newAtom(), result.newAtom()];
    for (const [atom, stays] of kept) {
      const flag = lost.get(atom);
      if (flag) result.addRule(false, [isGuessed], [flag]);
      if (flag) result.addRule(false, [stays], [atom, -flag]);
      for (const rule of byHead.items.subarray(byHead.start[atom], byHead.start[atom + 1])) {
        const body = this.body(rule, outside, program);
        if (!flag) result.addRule(false, [stays], [atom, ...body]);
        else
          result.addRule(
            false,
            [escapes],
            [flag, ...body, ...rivalsOf(program, rule, atom).map((rival) => -outside(rival))],
          );
      }
    }
    result.addRule(false, [], [isGuessed, -escapes]);
  }

  /** Guesses nodes of `#edge` each of which has an edge to one of them. */
  seekCycle(): void {
    const { result } = this;
    const graph = differencesOf(this.other.view.program);
    const edges = graph?.edges.filter(({ from }) => graph.isVertex(from)) ?? [];
    const atomsByNode = (): Map<number, number> =>
      new Map(Array.from(new Set(edges.map(({ from }) => from)), (node) => [node, result.newAtom()]));
    const [isOnCycle, goesOn] = [atomsByNode(), atomsByNode()];
    for (const [node, atom] of isOnCycle) {
      result.addRule(true, [atom], []);
      result.addRule(false, [], [atom, -goesOn.get(node)!]);
      this.differsIf([atom]);
    }
    for (const { literal, from, to } of edges.filter((edge) => isOnCycle.has(edge.to)))
      result.addRule(
        false,
        [goesOn.get(from)!],
        [isOnCycle.get(to)!, ...(literal === ALWAYS ? [] : [this.mapped(literal)])],
      );
  }

  compareCosts(priority: number): void {
    const weightOf = new Map<number, number>();
    let constant = 0;
    for (const [sign, view] of [
      [1, this.mine],
      [-1, this.other.view],
    ] as const) {
      const objective = view.source.objectives.get(priority);
      constant += sign * (objective?.offset ?? 0);
      for (const [i, written] of objective?.literals.view().entries() ?? []) {
        const [literal, weight] = [sign > 0 ? written : this.mapped(written), sign * objective!.weights.data[i]];
        if (literal < 0) constant += weight;
        weightOf.set(Math.abs(literal), (weightOf.get(Math.abs(literal)) ?? 0) + Math.sign(literal) * weight);
      }
    }
    const magnitudes = Array.from(weightOf.values(), Math.abs);
    if (magnitudes.reduce((sum, weight) => sum + weight, Math.abs(constant)) >= Number.MAX_SAFE_INTEGER) {
      throw inputError(
        "too-large",
        "the costs of both programs add up to more than 2^53 - 1",
        either("scale them down", advice`give ${option("opt-mode", "ignore")}`),
      );
    }
    for (const sign of [1, -1]) {
      const least = [...weightOf.values()].reduce((sum, weight) => sum + Math.min(0, sign * weight), sign * constant);
      const literals = Array.from(weightOf, ([atom, weight]) => (sign * weight < 0 ? -atom : atom));
      this.result.addWeightRule(false, [this.differs], 1 - least, literals, magnitudes);
    }
  }

  private differsIf(body: Literal[]): void {
    this.result.addRule(false, [this.differs], body);
  }

  /** No loop passes through the first program's atoms, so `not not a` may be written as `a`. */
  private readonly mapped = (literal: Literal): Literal => Math.sign(literal) * this.image[Math.abs(literal)];

  private body(rule: number, map = this.mapped, program = this.other.view.program): Literal[] {
    const literals = Array.from(program.bodyOf(rule), (literal) => map(literal));
    if (program.weightStart(rule) === 0) return literals;
    const atom = this.result.newAtom();
    this.result.addWeightRule(false, [atom], program.bound(rule), literals, program.weightsOf(rule));
    return [atom];
  }
}

/** The other atoms of a disjunction. */
function rivalsOf(program: GroundProgram, rule: number, atom: number): number[] {
  return program.isChoice(rule) ? [] : [...program.headOf(rule)].filter((each) => each !== atom);
}
