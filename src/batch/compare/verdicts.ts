/** What the differences are worth, in sentences. */
import type { Comparison } from "./comparison.js";
import type { Pair } from "./pairs.js";
import { LEVEL } from "./significance.js";
import { groupBy } from "./statistics.js";
import { counted, enumerated, pText, ratioText } from "./words.js";

export function headline({ standings, cases, families, seeds, timeLimit, clock }: Comparison): string {
  const instances = counted(cases, "instance") + (families.length > 1 ? ` in ${families.length} families` : "");
  const limit = `${clock === "cpu" ? "CPU " : ""}time limit ${timeLimit} s`;
  return `${standings.length} entries, ${instances}, ${counted(seeds, "seed")}, ${limit}`;
}

function acrossSeeds({ standings: [first, ...others], seeds, seedsAlike }: Comparison): string[] {
  if (seeds === 1) return ["With one seed, chance in the search is not measured; --seeds=5 measures it."];
  const sentences = others
    .filter((other) => first.solved + other.solved > 0)
    .map((other) => {
      if (other.withinNoise) return `The difference between ${first.entry} and ${other.entry} is within noise.`;
      const [faster, slower] = first.par2 <= other.par2 ? [first, other] : [other, first];
      const factor = faster.par2 > 0 ? ` by a factor of ${ratioText(slower.par2 / faster.par2)}` : "";
      return `${faster.entry} beats ${slower.entry}${factor} in PAR2, which is beyond noise.`;
    });
  const alike = `The seeds of ${enumerated(seedsAlike)} all search alike, so there the noise is only the clock's jitter.`;
  const remedy = "An option that draws on the seed varies the search, such as clingo's --sign-def=rnd.";
  return [...sentences, ...(seedsAlike.length > 0 ? [`${alike} ${remedy}`] : [])];
}

/** A sentence for each entry that is significantly better than others on the measure. */
function findings(pairs: Pair[], measure: "score" | "time"): string[] {
  const significant = pairs.filter((pair) => pair[measure]?.favours);
  return [...groupBy(significant, (pair) => pair[measure]!.favours)].map(([better, won]) => {
    const others = enumerated(won.map(({ entries }) => entries.find((entry) => entry !== better)!));
    const p = pText(Math.max(...won.map((pair) => pair[measure]!.adjustedP)));
    const claim = measure === "score" ? "scores higher than" : "is faster than";
    const relation = p.startsWith("<") ? "" : won.length > 1 ? "at most " : "= ";
    return `Across the instances, ${better} ${claim} ${others} (p ${relation}${p}).`;
  });
}

function acrossInstances({ standings, pairs, cases }: Comparison): string[] {
  const tests = (standings.length * (standings.length - 1)) / 2;
  // The least p of n differences is 2 / 2^n.
  const needed = Math.floor(Math.log2((2 * tests) / LEVEL)) + 1;
  if (cases < needed) return [`A test across instances needs at least ${needed} of them to tell these entries apart.`];
  const ofFirst = pairs.filter(({ entries }) => entries[0] === standings[0].entry);
  const open = ofFirst.filter(({ time, score }) => !time.favours && !score?.favours).map(({ entries }) => entries[1]);
  const undecided = `Across the instances, ${standings[0].entry} does not differ significantly from ${enumerated(open)}.`;
  return [...findings(ofFirst, "score"), ...findings(ofFirst, "time"), ...(open.length > 0 ? [undecided] : [])];
}

export function verdicts(comparison: Comparison): string[] {
  const { virtualBest, optimises } = comparison;
  if (virtualBest.solved === 0 && !optimises) return ["No entry has solved anything."];
  return [...acrossInstances(comparison), ...acrossSeeds(comparison)];
}
