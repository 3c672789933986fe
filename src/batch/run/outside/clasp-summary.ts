import { STATUS } from "../../../solve/summary.js";
import { bareOutcome, withinTotal, type Outcome, type Status } from "../../results/results.js";

/** Each matches the summary of clasp's text layout, and of its JSON. */
const FIELDS = {
  result: /^(SATISFIABLE|UNSATISFIABLE|OPTIMUM FOUND|UNKNOWN)\r?$|"Result":\s*"([A-Z ]+)"/gm,
  answers: /^Models +: (\d+)|"Number":\s*(\d+)/gm,
  more: /^Models +: \d+(\+)|"More":\s*"(yes)"/gm,
  costs: /^Optimization ?: ([-\d ]+)|"Costs":\s*\[([-\d,\s]+)\]/gm,
  optimum: /^ +Optimum +: (\w+)|"Optimum":\s*"(\w+)"/gm,
  consequences: /^(Consequences) ?:|"(Consequences)":/gm,
  calls: /^Calls +: (\d+)|"Calls":\s*(\d+)/gm,
  total: /^Time +: ([\d.]+)s|"Total":\s*([\d.]+)/gm,
  search: /\(Solving: ([\d.]+)s|"Solve":\s*([\d.]+)/gm,
  atoms: /^Atoms +: (\d+)|"Atoms":\s*(\d+)/gm,
  rules: /^Rules +: (\d+)|"Rules":\s*(?:\{\s*"Original":\s*)?(\d+)/gm,
  choices: /^Choices +: (\d+)|"Choices":\s*(\d+)/gm,
  conflicts: /^Conflicts +: (\d+)|"Conflicts":\s*(\d+)/gm,
};

const STATUS_OF: Record<string, Status | undefined> = STATUS;

/** Reads the end of what a solver has printed. Undefined if it has given no verdict. */
export function readClaspSummary(output: string, seconds: number, isEnumeration = false): Outcome | undefined {
  const field = (name: keyof typeof FIELDS): string | undefined => {
    const last = [...output.matchAll(FIELDS[name])].at(-1);
    return last?.[1] ?? last?.[2];
  };
  const numeric = (name: keyof typeof FIELDS): number | null => (field(name) ? Number(field(name)) : null);
  const claim = STATUS_OF[field("result") ?? ""];
  if (!claim) return undefined;
  // A script may hide the mode, but clasp's full summary speaks of an optimum only if it has sought one.
  const lacksOptimum = isEnumeration || (!!field("calls") && !field("optimum"));
  const verdict = claim === "optimum" && lacksOptimum ? "satisfiable" : claim;
  const costs = (!lacksOptimum && field("costs")?.match(/-?\d+/g)?.map(Number)) || null;
  const exhausted = verdict === "unsatisfiable" || (verdict !== "unknown" && !!field("answers") && !field("more"));
  const answers = numeric("answers") ?? Number(verdict === "satisfiable" || verdict === "optimum");
  const [total, search, atoms, rules] = (["total", "search", "atoms", "rules"] as const).map(numeric);
  const counters = (["choices", "conflicts"] as const).filter(field).map((name) => [name, numeric(name)]);
  return {
    ...bareOutcome(verdict, seconds),
    answers,
    count: exhausted && !costs && !field("consequences") && (numeric("calls") ?? 1) === 1 ? answers : null,
    costs,
    lowerBound: verdict === "optimum" ? costs : null,
    seconds: withinTotal({
      total: seconds,
      ground: total === null || search === null ? null : Math.max(0, total - search),
      translate: null,
      search,
    }),
    size: atoms === null || rules === null ? null : { atoms, rules },
    statistics: Object.fromEntries(counters),
  };
}
