import type { Backend } from "../backends/backend.js";
import { backdoorAtoms } from "../program/backdoor.js";
import { findLoops } from "../program/dependencies.js";
import { ALWAYS, type GroundProgram, type Heuristic, type Literal } from "../program/ground-program.js";
import { isDisjunction } from "../program/shift.js";
import { translated } from "../translate/completion.js";
import { FALSE, TRUE } from "../translate/theory.js";
import type { DomainDefault, DomainPick } from "./settings.js";

/** Without the domain heuristic: takes `#heuristic` statements as the first phases and order of search, which then goes its own way. */
export function applyHeuristics(heuristics: readonly Heuristic[], literalOf: Int32Array, backend: Backend): void {
  const hints = heuristics.filter(({ condition }) => translated(literalOf, condition) !== FALSE);
  // Later hints win, so the highest priority goes last.
  for (const { atom, modifier, value } of hints.sort((a, b) => a.priority - b.priority)) {
    const sign = modifier === "sign" ? Math.sign(value) : modifier === "false" ? -1 : 1;
    const setsPhase = sign !== 0 && ["sign", "true", "false"].includes(modifier);
    backend.hint?.((sign || 1) * literalOf[atom], setsPhase, modifier === "sign" ? 0 : Math.min(value, 1e6));
  }
}

/** In the order of their codes in the core. */
const MODIFIERS = ["level", "sign", "factor", "init"];
const LARGEST = 2 ** 31 - 1;
const clamped = (value: number): number => Math.max(-LARGEST, Math.min(LARGEST, value));

/** The level that `--dom-mod` gives each kind of atom. An atom of several kinds has the highest. */
const LEVELS = { show: 16, opt: 8, disj: 4, hcc: 2, scc: 1, all: 1, backdoor: 1 };

/** For each kind, its literals. */
function kindsOf(program: GroundProgram): Record<DomainPick, () => Iterable<Literal>> {
  const atoms = (): number[] => Array.from({ length: program.atomCount }, (_, i) => i + 1);
  const disjunctions = (): number[][] =>
    Array.from({ length: program.ruleCount }, (_, rule) => rule)
      .filter((rule) => isDisjunction(program, rule))
      .map((rule) => [...new Set(program.headOf(rule))]);
  const inLoops = (needsHeadCycle: boolean): number[] => {
    const { component } = findLoops(program);
    const headCycles = new Set<number>();
    for (const head of needsHeadCycle ? disjunctions() : []) {
      const seen = new Set<number>();
      for (const atom of head) (seen.has(component[atom]) ? headCycles : seen).add(component[atom]);
    }
    return atoms().filter((atom) => component[atom] > 0 && (!needsHeadCycle || headCycles.has(component[atom])));
  };
  return {
    show: () => program.outputCondition.view(),
    opt: () =>
      [...program.objectives.values()].flatMap(({ literals, weights }) =>
        Array.from(literals.view(), (literal, i) => (weights.data[i] < 0 ? -literal : literal)),
      ),
    disj: () => disjunctions().flat(),
    hcc: () => inLoops(true),
    scc: () => inLoops(false),
    all: atoms,
    backdoor: () => backdoorAtoms(program),
  };
}

/** What `--dom-mod` stands for. Its `atom` may be negative, as a shown term's condition may. */
function* defaultStatements(program: GroundProgram, { modifier, picks }: DomainDefault): Generator<Heuristic> {
  const kinds = kindsOf(program);
  const done = new Set([ALWAYS, ...program.heuristics.map(({ atom }) => atom)]);
  for (const [kind, level] of Object.entries(LEVELS) as [DomainPick, number][]) {
    if (!picks.includes(kind) && !(kind === "show" && picks.includes("all"))) continue;
    const value = { level, true: level, false: level, pos: 1, neg: -1, init: 100 * level, factor: 2 }[modifier];
    const word = modifier === "pos" || modifier === "neg" ? "sign" : modifier;
    for (const atom of kinds[kind]()) {
      if (!done.has(atom)) yield { atom, modifier: word, value, priority: -1, condition: ALWAYS };
      done.add(atom);
    }
  }
}

/** `true` and `false` are each a level and a sign. */
function basicStatements(statement: Heuristic): Heuristic[] {
  const { modifier } = statement;
  if (modifier !== "true" && modifier !== "false") return [statement];
  return [
    { ...statement, modifier: "level" },
    { ...statement, modifier: "sign", value: modifier === "true" ? 1 : -1 },
  ];
}

/** Has the back end obey the statements of `#heuristic` and `--dom-mod`, as a program gains them. */
export class DomainHeuristic {
  private taken = 0;
  private readonly defaulted = new Set<Literal>();
  /** For each atom, the statements without a condition that decide its level and its sign. */
  private readonly fixed = new Map<Literal, Partial<Record<Heuristic["modifier"], Heuristic>>>();

  constructor(
    private readonly program: GroundProgram,
    private readonly backend: Backend,
    private readonly defaults: DomainDefault | undefined,
  ) {}

  takeIn(literalOf: Int32Array): void {
    const { program, defaults, defaulted } = this;
    const added = defaults ? [...defaultStatements(program, defaults)].filter(({ atom }) => !defaulted.has(atom)) : [];
    for (const { atom } of added) defaulted.add(atom);
    this.add([...program.heuristics.slice(this.taken), ...added].flatMap(basicStatements), literalOf);
    this.taken = program.heuristics.length;
  }

  /**
   * The literals that are always decided first, of which search therefore makes a maximal set true (Di Rosa,
   * Giunchiglia and Maratea 2010). An atom that has a positive level and no sign is given the negative one.
   */
  preferredLiterals(literalOf: Int32Array): number[] {
    const first = [...this.fixed].filter(([, { level }]) => level && level.value > 0);
    const unsigned = first.filter(([, { sign }]) => !sign);
    this.add(
      unsigned.map(([atom]) => ({ atom, modifier: "sign", value: -1, priority: -1, condition: ALWAYS })),
      literalOf,
    );
    return first.flatMap(([atom, { sign }]) =>
      sign?.value === 0 ? [] : translated(literalOf, sign && sign.value > 0 ? atom : -atom),
    );
  }

  private add(statements: readonly Heuristic[], literalOf: Int32Array): void {
    for (const statement of statements) {
      const { atom, modifier, priority, condition } = statement;
      const known = this.fixed.get(atom) ?? {};
      if (translated(literalOf, condition) !== TRUE || priority < (known[modifier]?.priority ?? -Infinity)) continue;
      this.fixed.set(atom, { ...known, [modifier]: statement });
    }
    const integers = statements.flatMap(({ atom, modifier, value, priority, condition }) => [
      atom,
      translated(literalOf, atom),
      MODIFIERS.indexOf(modifier),
      clamped(value),
      clamped(priority),
      translated(literalOf, condition),
    ]);
    if (integers.length > 0) this.backend.prefer!(Int32Array.from(integers));
  }
}
