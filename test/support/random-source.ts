/** Random safe programs in gringo's language. Each rule comes from a seed, so that a failure shrinks to few rules. */
import fc from "fast-check";
import { Random } from "../../src/backends/random.js";

const RELATIONS = ["=", "!=", "<", "<=", ">", ">="];
const PREDICATES = ["a/0", "b/0", "p/1", "p/1", "q/1", "q/1", "-p/1", "r/2", "s/1"];
const FACTS = "d(1..2). e(1,2). e(2,2). e(2,k). t(f(1)). t((2,1)). t(3). #const n = 2.";

class RuleMaker {
  private readonly random: Random;

  constructor(seed: number) {
    this.random = new Random(seed);
  }

  statement(): string {
    const variables = ["X", "Y"].slice(0, this.random.below(3));
    const body = variables.map((variable) => this.binder(variable));
    if (this.oneIn(8)) {
      body.push(`N = ${this.aggregate(variables)}`, this.pick(["N >= -1, N <= 3", "d(N)"]));
      variables.push("N");
    }
    body.push(...this.some(0, 2, () => this.bodyPart(variables)));
    const text = this.random.shuffle(body).join("; ");
    const term = () => this.term(variables);
    const provided = text ? ` : ${text}` : "";
    if (this.oneIn(20)) return `#show ${this.pick([term(), `p(${term()})`])}${provided}.`;
    if (this.oneIn(15))
      return `:~ ${text}. [${term()}@${this.pick(["0", "1", term()])}${this.pick(["", `,${term()}`])}]`;
    return `${this.head(variables)}${text ? ` :- ${text}` : ""}.`.replace(/^\.$/, "");
  }

  private pick<T>(items: readonly T[]): T {
    return items[this.random.below(items.length)];
  }

  private oneIn(n: number): boolean {
    return this.random.below(n) === 0;
  }

  private some<T>(least: number, most: number, make: () => T): T[] {
    return Array.from({ length: least + this.random.below(most - least + 1) }, make);
  }

  private binder(v: string): string {
    const facts = [`d(${v})`, `d(${v})`, `${v} = 1..n`, `e(${v},_)`, `e(_,${v})`, `t(f(${v}))`, `t((${v},_))`];
    return this.pick([
      ...facts,
      `d(3-${v})`,
      `d(2*${v})`,
      `p(${v})`,
      `q(${v})`,
      `r(${v},_)`,
      `r(${v},${v})`,
      `s(f(${v}))`,
    ]);
  }

  /** Its values stay in a finite set, whatever the recursion. */
  private term(variables: string[], several = true): string {
    const simple = () => this.pick([...variables, ...variables, "1", "2", "n"]);
    if (!this.oneIn(4)) return simple();
    const v = simple();
    const plain = ["k", "0", "-1", `(${v}+1)\\3`, `2/(${v}-1)`, `|${v}-2|\\3`, `-(${v}\\2)`, `(${v}*${simple()})\\3`];
    return this.pick(several ? [...plain, "1..2", `(1;${v})`, `1..${v}\\3`] : plain);
  }

  private atom(variables: string[], anonymous = false): string {
    const [name, arity] = this.pick(anonymous ? [...PREDICATES, "d/1", "x/1"] : PREDICATES).split("/");
    const args = this.some(+arity, +arity, () => (anonymous && this.oneIn(8) ? "_" : this.term(variables)));
    if (name === "s") return `s(f(${args}))`;
    return args.length === 0 ? name : `${name}(${args})`;
  }

  private literal(variables: string[], anonymous = true): string {
    if (this.oneIn(6)) return `${this.term(variables)} ${this.pick(RELATIONS)} ${this.term(variables)}`;
    const sign = this.pick(["", "", "", "not ", "not ", "not not "]);
    const atom = this.atom(variables, anonymous);
    // clingo does not project classically negated atoms.
    return sign + (sign && atom[0] === "-" ? atom.replace("_", "1") : atom);
  }

  /** Calls `make` with the variables that a random condition binds. */
  private conditioned(variables: string[], make: (inner: string[]) => string, inHead = false): string {
    const inner = this.oneIn(3) ? variables : [...variables, "Z", "Z"];
    // clingo loses answer sets when a head's condition is recursive or has `_`. The propositional tests cover those.
    const binder = () => (inHead ? this.pick(["d(Z)", "Z = 1..n", "x(Z)", "t(f(Z))"]) : this.binder("Z"));
    const filter = () => (inHead ? `${this.pick(["x", "not x", "d"])}(${this.term(inner)})` : this.literal(inner));
    const condition = [...(inner === variables ? [] : [binder()]), ...this.some(0, 1, filter)];
    return make(inner) + (condition.length > 0 ? ` : ${condition.join(", ")}` : "");
  }

  private aggregate(variables: string[], inHead = false): string {
    // In a head, clingo's #sum+ counts negative weights.
    const name = this.pick(["", "", "#count", "#sum", "#sum", inHead ? "#sum" : "#sum+", "#min", "#max"]);
    const element = (inner: string[]) => {
      const literal = inHead && !this.oneIn(8) ? this.atom(inner) : this.literal(inner, false);
      const tuple = this.some(1, 2, () => this.pick([this.term(inner), this.term(inner), "-1"]));
      return name === "" ? literal : inHead ? `${tuple} : ${literal}` : `${tuple}`;
    };
    return `${name} { ${this.some(0, 3, () => this.conditioned(variables, element, inHead)).join("; ")} }`;
  }

  private guarded(variables: string[], inHead: boolean): string {
    const left = this.oneIn(2) ? `${this.term(variables, false)} ${this.pick(RELATIONS)} ` : "";
    const right = this.oneIn(left ? 3 : inHead ? 4 : 1) ? ` ${this.pick(RELATIONS)} ${this.term(variables)}` : "";
    return left + this.aggregate(variables, inHead) + right;
  }

  private bodyPart(variables: string[]): string {
    if (this.oneIn(3)) return this.pick(["", "", "", "not ", "not not "]) + this.guarded(variables, false);
    return this.oneIn(4) ? this.conditioned(variables, (inner) => this.literal(inner, false)) : this.literal(variables);
  }

  private head(variables: string[]): string {
    const kind = this.random.below(12);
    if (kind < 5) return this.atom(variables);
    if (kind < 7) return `{ ${this.atom(variables)} }`;
    if (kind < 9) return this.guarded(variables, true);
    if (kind < 10) return this.pick(["", this.literal(variables, false)]);
    // clingo drops some alternatives of a pool before a condition.
    const conditional = (inner: string[]) => this.atom(inner).replace(/\(1;(\w+)\)/g, "$1");
    const disjunct = (inner: string[]) => (this.oneIn(6) ? this.literal(inner, false) : this.atom(inner));
    return this.some(1, 3, () =>
      this.oneIn(2) ? disjunct(variables) : this.conditioned(variables, conditional, true),
    ).join("; ");
  }
}

const statement = fc.noShrink(fc.noBias(fc.integer())).map((seed) => new RuleMaker(seed).statement());
const start = fc.constantFrom(
  "",
  "#external x(1..2). [free] #external x(0). [true]",
  "{ p(1..2) }.",
  "{ a; q(1) }.",
  "p(1). { b; r(1,2) }.",
);

export const randomSource = fc
  .tuple(start, fc.array(statement, { minLength: 1, maxLength: 6, size: "max" }))
  .map(([start, statements]) => [FACTS, start, ...statements].join("\n"));

/** WASMODELS_RUNS multiplies the number of runs, and WASMODELS_SEED picks other programs. */
export const runs = (count: number) => ({
  numRuns: count * Number(process.env.WASMODELS_RUNS ?? 1),
  seed: Number(process.env.WASMODELS_SEED ?? 1),
});
