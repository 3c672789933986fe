/** Problems of difference constraints, each as facts for an encoding and in SMT-LIB. */
import type { Random } from "../src/backends/random.js";
import { upTo } from "./graphs.js";

export interface Problem {
  encoding: string;
  facts: string;
  /** The variable to minimise. */
  objective?: string;
  smt: string;
}

const atMost = (left: string, right: string, bound: number): string =>
  `(<= (- ${left} ${right}) ${bound < 0 ? `(- ${-bound})` : bound})`;

function smtOf(variables: string[], assertions: string[], objective?: string): string {
  return [
    "(set-logic QF_IDL)",
    ...variables.map((name) => `(declare-const ${name} Int)`),
    ...assertions.map((assertion) => `(assert ${assertion})`),
    objective ? `(minimize ${objective}) (check-sat) (get-objectives)` : "(check-sat)",
  ].join("\n");
}

/** Each job visits the machines in a random order, for 1 to 99 units each (Taillard 1993). */
export function jobShop(random: Random, jobs: number, machines: number): Problem {
  const operations = upTo(jobs).flatMap((job) => {
    const route = random.shuffle(upTo(machines));
    return route.map((machine, i) => ({
      job,
      position: i + 1,
      machine,
      duration: 1 + random.below(99),
      name: `s${job}_${i}`,
    }));
  });
  const assertions = operations.flatMap(({ job, position, machine, duration, name }, i) => [
    `(>= ${name} 0)`,
    atMost(name, position < machines ? operations[i + 1].name : "makespan", -duration),
    ...operations
      .filter((other) => other.machine === machine && other.job > job)
      .map((other) => `(or ${atMost(name, other.name, -duration)} ${atMost(other.name, name, -other.duration)})`),
  ]);
  return {
    encoding: "job-shop",
    facts: operations.map((each) => `operation(${[each.job, each.position, each.machine, each.duration]}).`).join("\n"),
    objective: "makespan",
    smt: smtOf([...operations.map(({ name }) => name), "makespan"], assertions, "makespan"),
  };
}

/** Clauses of two constraints with bounds from -100 to 100 (Armando et al. 2004). */
export function temporal(random: Random, variables: number, clauseCount: number): Problem {
  const option = (): number[] => {
    const left = random.below(variables);
    return [left, (left + 1 + random.below(variables - 1)) % variables, random.below(201) - 100];
  };
  const clauses = upTo(clauseCount).map(() => [option(), option()]);
  return {
    encoding: "temporal",
    facts: clauses.flatMap((options, i) => options.map((each) => `option(${i},${each}).`)).join("\n"),
    smt: smtOf(
      upTo(variables).map((i) => `x${i - 1}`),
      clauses.map((options) => `(or ${options.map(([x, y, k]) => atMost(`x${x}`, `x${y}`, k)).join(" ")})`),
    ),
  };
}
