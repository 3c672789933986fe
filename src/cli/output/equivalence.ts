import type { EncodingVerdict } from "../../batch/compare/equivalence.js";
import { counted } from "../../batch/compare/words.js";
import { listed } from "./batch-summary.js";

export function equivalenceLines(verdicts: readonly EncodingVerdict[] | undefined): string[] {
  if (!verdicts) return [];
  const headings = {
    different: "NOT EQUIVALENT",
    undecided: "Equivalence undecided",
    vacuous: "Equivalent only vacuously",
    equivalent: "Equivalent",
  };
  return Object.entries(headings).flatMap(([kind, heading]) => {
    const some = verdicts.filter(({ verdict, vacuous }) => (vacuous ? "vacuous" : verdict) === kind);
    const lines =
      kind === "equivalent"
        ? []
        : some.map((each) => `${each.case}: ${each.details.map((line) => line.trim()).join(" ")}`);
    return some.length === 0
      ? []
      : [`${heading} in ${some.length} of ${counted(verdicts.length, "check")}`, ...listed(lines), ""];
  });
}
