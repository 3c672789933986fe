/** Random programs too large for brute force, each built around an answer set. */
import type { Random } from "../../src/backends/random.js";
import type { Program, Rule } from "./oracle.js";

class Planter {
  readonly rules: Rule[] = [];
  readonly truth = [0];
  private readonly chosen: number[] = [];

  constructor(private readonly random: Random) {}

  get atoms() {
    return this.truth.length - 1;
  }

  holds = (literal: number) => this.truth[Math.abs(literal)] === +(literal > 0);
  some = <T>(count: number, make: (index: number) => T) => Array.from({ length: count }, (_, i) => make(i));
  pick = <T>(items: T[]) => items[this.random.below(items.length)];
  signed = (atom: number) => (this.random.below(2) ? atom : -atom);
  literal = () => this.signed(this.random.below(4) ? this.pick(this.chosen) : 1 + this.random.below(this.atoms));

  choose(count: number, isTrue: (index: number) => boolean) {
    const head = this.some(count, (i) => this.truth.push(+isTrue(i)) - 1);
    this.rules.push({ choice: true, head, body: [] });
    this.chosen.push(...head);
    return head;
  }

  /** Adds the constraint if the planted answer satisfies it. */
  forbid(body: number[]) {
    if (!body.every(this.holds)) this.rules.push({ choice: false, head: [], body });
  }

  /** As `forbid`, but the signs do not give the planted answer away. */
  forbidEvenly(body: number[]) {
    if (body.some(this.holds)) this.forbid(body);
  }

  atMostOne(atoms: number[]) {
    if (this.random.below(2))
      this.rules.push({ choice: false, head: [], body: atoms, weights: atoms.map(() => 1), bound: 2 });
    else for (const [i, a] of atoms.entries()) for (const b of atoms.slice(0, i)) this.forbid([a, b]);
  }

  /** Each row takes one column, and each column at most one row. */
  grid(size: number) {
    const order = this.random.shuffle(this.some(size, (i) => i));
    const rows = order.map((taken) => this.choose(size, (column) => column === taken));
    for (const [i, row] of rows.entries()) {
      this.forbid(row.map((atom) => -atom));
      this.atMostOne(row);
      this.atMostOne(rows.map((cells) => cells[i]));
    }
  }

  /** Atoms that depend on each other, some through sums. */
  loops(count: number) {
    const outer = this.some(3 * count, this.literal);
    const atoms = this.some(count, () => this.truth.push(0) - 1);
    const rules = this.some(3 * count, (i): Rule => {
      const body = [outer[i], i % 4 === 0 ? this.pick(outer) : this.pick(atoms)];
      const rule = { choice: false, head: [atoms[i % count]], body };
      return this.random.below(6) ? rule : { ...rule, body: [...body, this.pick(atoms)], weights: [2, 1, 2], bound: 3 };
    });
    const fires = ({ head, body, weights, bound = body.length }: Rule) =>
      !this.holds(head[0]) && this.weigh(body, weights) >= bound;
    for (let rule; (rule = rules.find(fires));) this.truth[rule.head[0]] = 1;
    this.rules.push(...rules);
  }

  /** With one condition alone, all three atoms support each other, but are not minimal. */
  headCycle() {
    const [x, y] = this.some(2, this.literal);
    const both = this.holds(x) && this.holds(y);
    const [a, b, all] = [both || !this.holds(x), this.holds(x), both].map((value) => this.truth.push(+value) - 1);
    const rule = (head: number[], body: number[]) => ({ choice: false, head, body });
    this.rules.push(rule([a, b], []), rule([all], [a, x]), rule([all], [b, y]), rule([a], [all]), rule([b], [all]));
  }

  capacity(size: number, heaviest: number) {
    const body = [...new Set(this.some(size, () => (this.random.below(8) ? this.pick(this.chosen) : this.literal())))];
    const weights = body.map(() => 1 + this.random.below(heaviest));
    const bound = this.weigh(body, weights) + 1 + this.random.below(heaviest);
    this.rules.push({ choice: false, head: [], body, weights, bound });
  }

  equivalence() {
    const [a, b] = this.some(2, this.literal).map((literal) => (this.holds(literal) ? literal : -literal));
    this.forbid([a, -b]);
    this.forbid([-a, b]);
  }

  private weigh(body: number[], weights?: number[]) {
    return body.reduce((sum, literal, i) => sum + (this.holds(literal) ? (weights?.[i] ?? 1) : 0), 0);
  }
}

/** The planted answer is cheap, but need not be optimal. A packing has only a few capacities, and always costs. */
export function plantedProgram(random: Random, atoms: number, isPacking: boolean) {
  const planter = new Planter(random);
  const { some, literal, holds, pick } = planter;
  const [hasGrids, hasLoops, hasHeadCycles] = some(3, (i) => !isPacking && random.below(2 + i) === 0);
  planter.choose(30, () => random.below(2) === 0);
  while (planter.atoms < atoms) {
    const part = random.below(6);
    if (part === 0 && hasGrids) planter.grid(4 + random.below(4));
    else if (part === 1 && hasLoops) planter.loops(3 + random.below(20));
    else if (part === 2 && hasHeadCycles) some(3, () => planter.headCycle());
    else planter.choose(10, () => random.below(2) === 0);
  }
  const [clauses, capacities] = isPacking
    ? [0, 0.04]
    : pick([
        [4.6, 0],
        [3, 0.05],
        [0.3, 0.1],
        [0, 0.1],
        [0, 0.03],
      ]);
  const heaviest = pick([100, 2 ** 30, ...(isPacking ? [] : [1, 5])]);
  some(clauses * atoms, () => planter.forbidEvenly(some(random.below(30) ? 3 : 2, literal)));
  some(capacities * atoms, () => planter.capacity(5 + random.below(2 / capacities), heaviest));
  some(random.below(atoms / 20), () => planter.equivalence());
  const costs = some(isPacking ? 1 : random.below(3), (priority) =>
    some(isPacking ? 2 * atoms : atoms / (1 + random.below(4)), () => {
      const paid = random.below(4) ? -Math.abs(literal()) : literal();
      return { priority, literal: paid, weight: 1 + random.below(holds(paid) ? heaviest / 3 : heaviest) };
    }),
  ).flat();
  const outputs = some(planter.atoms, (i): [number, number] => [i + 1, i + 1]);
  const program: Program = { atoms: planter.atoms, rules: planter.rules, costs, outputs, externals: [] };
  const paidAt = (level: number) =>
    costs.reduce((sum, cost) => sum + (cost.priority === level && holds(cost.literal) ? cost.weight : 0), 0);
  const levels = [...new Set(costs.map(({ priority }) => priority))].reverse();
  return { program, planted: { truth: Uint8Array.from(planter.truth), costs: levels.map(paidAt) } };
}
