/**
 * Programs are strongly equivalent if they have the same SE-models (Turner 2003): pairs of a model, "there", and a
 * model of its reduct within it, "here". That is a question about a circuit, with no test of stability, and what both
 * programs have in common is one part of it.
 */
import type { Control } from "../../base/control.js";
import { adjacency, stronglyConnected } from "../../base/graph.js";
import { Emitter, flip, NEVER } from "../../ground/emitter.js";
import { rulesByHead } from "../../program/dependencies.js";
import { ALWAYS, type Literal } from "../../program/ground-program.js";
import { Prover } from "../prover.js";
import type { View } from "../view.js";

/** A context, and the program that has an answer set with it which the other lacks. */
export interface Witness {
  side: 0 | 1;
  facts: string[];
  /** Atoms that all derive each other. */
  linked: string[];
}

const [HERE, THERE] = [0, 1];
type Worlds = [here: Literal, there: Literal];

interface Reading {
  /** For each world, the literals that hold where it violates a rule. */
  violations: [Set<Literal>, Set<Literal>];
  /** Equal texts mean equal costs. */
  costs: string;
}

/**
 * Undefined if it cannot tell. The views show all that a context may use, and the texts for which `isMark` holds, which
 * are taken as false.
 */
export async function compareSeModels(
  views: readonly View[],
  isMark: (name: string) => boolean,
  comparesCosts: boolean,
  control: Control,
): Promise<"same" | Witness | undefined> {
  const circuit = new Circuit([...new Set(views.flatMap(({ shown }) => [...shown.keys()]))], isMark);
  const [first, second] = control.interruptibly(() => views.map((view) => circuit.read(view)));
  if (!first || !second) return undefined;
  for (const [side, mine, other] of [[0, first, second] as const, [1, second, first] as const]) {
    const own = new Set(mine.violations.flatMap((each) => [...each]));
    const [here, there] = other.violations.map((all) => circuit.or([...all].filter((literal) => !own.has(literal))));
    const goal = circuit.and([flip(circuit.or([...own])), circuit.or([here, there])]);
    if (goal === NEVER) continue;
    const prover = new Prover(circuit.emitter.program, control);
    if (!(await prover.allows(goal === ALWAYS ? [] : [goal]))) continue;
    const holds = (literal: Literal): boolean => literal !== NEVER && prover.holds(literal);
    const namesWhere = (test: (worlds: Worlds) => boolean): string[] =>
      [...circuit.atoms].filter(([, worlds]) => test(worlds)).map(([name]) => name);
    if (holds(there)) return { side, facts: namesWhere((worlds) => holds(worlds[THERE])), linked: [] };
    return {
      side: side === 0 ? 1 : 0,
      facts: namesWhere((worlds) => holds(worlds[HERE])),
      linked: namesWhere((worlds) => holds(worlds[THERE]) && !holds(worlds[HERE])),
    };
  }
  return !comparesCosts || first.costs === second.costs ? "same" : undefined;
}

class Circuit {
  readonly emitter = new Emitter();
  readonly atoms = new Map<string, Worlds>();

  constructor(names: readonly string[], isMark: (name: string) => boolean) {
    const { program } = this.emitter;
    for (const name of names.filter((each) => !isMark(each))) {
      const [here, there] = [program.newAtom(), program.newAtom()];
      program.addRule(true, [there], []);
      program.addRule(true, [here], [there]);
      this.atoms.set(name, [here, there]);
    }
  }

  and(literals: readonly Literal[]): Literal {
    return this.emitter.and(inOrder(literals));
  }

  or(literals: readonly Literal[]): Literal {
    return this.emitter.or(inOrder(literals));
  }

  /** Undefined unless each hidden atom only stands for a formula. */
  read(view: View): Reading | undefined {
    const { program, shown, top, source } = view;
    const violations: Reading["violations"] = [new Set(), new Set()];
    const given = new Map<number, Worlds>([[top, [ALWAYS, ALWAYS]]]);
    for (const [name, literal] of shown)
      if (literal !== top) given.set(literal, this.atoms.get(name) ?? [NEVER, NEVER]);
    for (const [name, worlds] of this.atoms) {
      if (!shown.has(name)) violations[THERE].add(worlds[THERE]);
      if (shown.get(name) === top) for (const world of [HERE, THERE]) violations[world].add(-worlds[world]);
    }
    const known = new Map(given);
    const valueOf = (literal: Literal, world: number): Literal =>
      literal > 0 ? known.get(literal)![world] : flip(known.get(-literal)![THERE]);
    const bodyOf = (rule: number, world: number): Literal => {
      const literals = Array.from(program.bodyOf(rule), (literal) => valueOf(literal, world));
      if (program.weightStart(rule) === 0) return this.and(literals);
      return this.atLeast(program.bound(rule), literals, program.weightsOf(rule));
    };
    const definitions = definitionsIn(view, (atom) => given.has(atom));
    if (!definitions) return undefined;
    for (const [atom, rules] of definitions)
      known.set(atom, [HERE, THERE].map((world) => this.or(rules.map((rule) => bodyOf(rule, world)))) as Worlds);
    for (let rule = 0; rule < program.ruleCount; rule++) {
      const head = Array.from(program.headOf(rule), (atom) => given.get(atom));
      if (!head.every((worlds) => worlds !== undefined)) continue;
      const violated = (world: number, literals: Literal[]): unknown =>
        violations[world].add(this.and([bodyOf(rule, world), ...literals]));
      if (program.isChoice(rule)) for (const [here, there] of head) violated(HERE, [there, flip(here)]);
      else
        for (const world of [HERE, THERE])
          violated(
            world,
            head.map((worlds) => flip(worlds[world])),
          );
    }
    const costs = Array.from(source.objectives, ([priority, { literals, weights, offset }]) => {
      const terms = Array.from(literals.view(), (literal, i) => `${valueOf(literal, THERE)}:${weights.data[i]}`);
      return `${priority} ${offset} ${terms.sort().join()}`;
    });
    return { violations, costs: costs.sort().join(";") };
  }

  private atLeast(bound: number, literals: readonly Literal[], weights: Float64Array): Literal {
    const terms = literals.map((literal, i) => ({ literal, weight: weights[i] }));
    for (const { literal, weight } of terms) if (literal === ALWAYS) bound -= weight;
    const open = terms
      .filter(({ literal, weight }) => literal !== ALWAYS && literal !== NEVER && weight > 0)
      .sort((a, b) => a.literal - b.literal);
    return this.emitter.atLeast({
      bound,
      literals: open.map(({ literal }) => literal),
      weights: open.map(({ weight }) => weight),
    });
  }
}

const inOrder = (literals: readonly Literal[]): Literal[] => [...new Set(literals)].sort((a, b) => a - b);

/** The other atoms with their rules, each after those that it uses. Undefined if one is guessed, or recursive. */
function definitionsIn({ program }: View, isGiven: (atom: number) => boolean): [number, number[]][] | undefined {
  const { start, items } = rulesByHead(program);
  const definitions = Array.from({ length: program.atomCount }, (_, i) => i + 1)
    .filter((atom) => !isGiven(atom))
    .map((atom): [number, number[]] => [atom, [...items.subarray(start[atom], start[atom + 1])]]);
  const uses = (rules: number[]): number[] => rules.flatMap((rule) => [...program.bodyOf(rule).map(Math.abs)]);
  const { of } = stronglyConnected(
    adjacency(program.atomCount + 1, (add) => {
      for (const [atom, rules] of definitions) for (const other of uses(rules)) add(atom, other);
    }),
  );
  const isPlain = ([atom, rules]: [number, number[]]): boolean =>
    rules.every((rule) => !program.isChoice(rule) && program.headOf(rule).length === 1) &&
    uses(rules).every((other) => of[other] !== of[atom]);
  return definitions.every(isPlain) ? definitions.sort(([a], [b]) => of[a] - of[b]) : undefined;
}
