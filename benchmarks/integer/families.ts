import { capacitatedFacilities, facilities, tour } from "./places.js";
import { between, type Problem } from "./problem.js";
import { auction, independentSet, setCover, setPartition } from "./sets.js";
import { assignment, binPacking, knapsack, mixedRows, multiKnapsack } from "./sums.js";

export interface IntegerFamily {
  /** Files of benchmarks/encodings, without their extension. */
  encodings: string[];
  large: Problem;
  /** With about 20 to 80 variables. */
  small: Problem;
}

function family(encodings: string, large: Problem, ofSize: (variables: number) => Problem): IntegerFamily {
  return { encodings: encodings.split(" "), large, small: (random) => ofSize(between(random, 20, 80))(random) };
}

const knapsacks = (items: number, correlation: "none" | "weak" | "strong"): IntegerFamily =>
  family("knapsack", knapsack(items, correlation), (n) => knapsack(n, correlation));
const assignments = (agents: number, jobs: number, type: "C" | "D" | "E"): IntegerFamily =>
  family("assignment", assignment(agents, jobs, type), (n) => assignment(4, n >> 2, type));

export const INTEGER_FAMILIES: Record<string, IntegerFamily> = {
  "knapsack-uncorrelated": knapsacks(5000, "none"),
  "knapsack-weak": knapsacks(3000, "weak"),
  "knapsack-strong": knapsacks(2000, "strong"),
  multiknapsack: family("multiknapsack", multiKnapsack(60, 5), (n) => multiKnapsack(10 + (n >> 1), 2 + (n % 4))),
  "assignment-c": assignments(10, 100, "C"),
  "assignment-d": assignments(5, 30, "D"),
  "assignment-e": assignments(5, 100, "E"),
  "set-cover": family("set-cover", setCover(300, 3000, 0.02), (n) => setCover(n, n, 0.1)),
  "set-partition": family("set-partition", setPartition(40, 300), (n) => setPartition(8 + (n >> 3), n)),
  "mixed-rows": family("mixed-rows", mixedRows(200, 90), (n) => mixedRows(n, n >> 2)),
  facilities: family("facilities", facilities(50, 100), (n) => facilities(5, Math.floor(n / 5) - 1)),
  "facilities-capacitated": family("facilities supplies", capacitatedFacilities(10, 30), (n) =>
    capacitatedFacilities(4, (n >> 2) - 1),
  ),
  auction: family("auction", auction(150, 800), (n) => auction(n >> 1, n)),
  "independent-set": family("independent-set", independentSet(150, 750), (n) => independentSet(n, 3 * n)),
  "bin-packing": family("bin-packing", binPacking(40), (n) => binPacking(5 + Math.floor(n / 10))),
  tour: family("tour", tour(40), (n) => tour(Math.ceil(Math.sqrt(n)))),
};
