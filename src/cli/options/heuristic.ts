import type { DomainDefault, DomainPick } from "../../solve/settings.js";
import { choice, single } from "./options.js";

/** In the order of clingo's codes: from 1 for modifiers, and as bits for picks. */
const MODIFIERS = ["level", "pos", "true", "neg", "false", "init", "factor"] as const;
const PICKS: DomainPick[] = ["scc", "hcc", "disj", "opt", "show"];

function picksOf(words: string[]): DomainPick[] | undefined {
  const text = words.join();
  if (["", "all", "0"].includes(text)) return ["all"];
  if (/^\d+$/.test(text)) return Number(text) < 32 ? PICKS.filter((_, bit) => (Number(text) >> bit) & 1) : undefined;
  return words.every((word) => PICKS.includes(word as DomainPick)) ? (words as DomainPick[]) : undefined;
}

function domainDefault(text: string): DomainDefault | null | undefined {
  const [word, ...rest] = text.toLowerCase().split(",");
  const modifier = MODIFIERS.find((each, i) => word === each || word === String(i + 1));
  const picks = picksOf(rest);
  if (["no", "none", "0"].includes(word)) return picks && null;
  return modifier && picks && { modifier, picks };
}

export const HEURISTIC_OPTIONS = {
  heuristic: choice("#heuristic rules the decisions", ["domain"], undefined),
  branch: choice("decide first on the atoms under 'not' and those of choices", ["backdoor"], undefined),
  "dom-mod": single(
    "a modifier for atoms without #heuristic, as in false,show",
    `one of ${MODIFIERS.join(", ")}, and then all or some of ${PICKS.join(", ")}`,
    domainDefault,
    null,
    { placeholder: "MOD[,PICK...]", hidden: true },
  ),
};
