/** What goes with what. Any pair that is not named here works. docs/limits.md has the same table. */
import { advice, option, type Hint } from "../advice.js";
import type { WarningCode } from "../codes.js";
import type { Feature } from "./names.js";

/** None of the first features goes with any of the second, for this reason, which ends in a remedy. */
type Clash = [these: Feature[], those: Feature[], reason: Hint];

const ANALYSES: Feature[] = ["check", "explain", "equiv", "inspect", "trace", "abstract"];
const OF_WHOLE_PROGRAM: Feature[] = ["ground", "translate", "wellFounded", ...ANALYSES];

export const CLASHES: Clash[] = [
  [
    ["threads", "tuning", "earlyCheck", "solveLimit", "heuristic", "backdoor"],
    ["otherEngine"],
    "only the core lets its search be steered or shared; use the core",
  ],
  [["cores", "provingStrategy", "preference"], ["wsat"], "local search proves nothing; use a complete back end"],
  [["backdoor"], ["domainDefault", "domRec"], "both set the order of decisions; leave one of them out"],
  [["severalBounds"], ["minimizeVariable"], "only the variable's cost can be bounded; give one bound"],
  [
    ["constants", "facts", "lparseFlags", "conditional", "lazyAlways", "preference"],
    ["groundInput"],
    "it acts while rules are ground; give the source program",
  ],
  [["claspMode"], ["source", "joined"], "clasp takes one ground program; leave the option out"],
  [["joined"], ["incremental", "main"], "it is not clear which step the file belongs to; give its source"],
  [["joined"], ["lparse"], "lparse's domain predicates cannot come from a ground file; give its source"],
  [["lazyAlways"], ["partial", "keepFacts"], "every constraint must be ground for it; leave one of them out"],
  [["abridged"], OF_WHOLE_PROGRAM, "it needs every rule; load the program for it"],
  [
    ["main"],
    ["session", ...OF_WHOLE_PROGRAM],
    "main decides what is ground and solved; without it, this works on base",
  ],
  [["preference"], ["main"], "clingo's Control has no preferences; leave one of them out"],
  [
    ["preference"],
    ["ground", "translate", "wellFounded"],
    advice`rules alone cannot say which answer sets are preferred; solve it, and ${option("degrees")} shows how each rule fares`,
  ],
  [
    ["partial"],
    [
      "preference",
      "formula",
      "diff",
      "edge",
      "theory",
      "integers",
      "constraintAtoms",
      "nonConvexRecursion",
      "openDisjunct",
    ],
    "partial models are not defined for it; leave one of them out",
  ],
  [
    ["partial"],
    ["incremental", "session", "main"],
    "the translation needs the whole program at once; leave one of them out",
  ],
  [["partial"], ["wellFounded"], "the well-founded model is itself a partial model; leave one of them out"],
  [
    ["incremental"],
    ["textOutput", "smodelsOutput", "jsonOutput", "translate", "wellFounded"],
    "it has no single ground form; write it with a fixed number of steps, or write its steps as aspif",
  ],
  [
    ["clingcon"],
    ["solve", "session", ...ANALYSES],
    "nothing here solves them, and ignoring them would give wrong answers; use &diff, or constraint variables ($)",
  ],
  [["integers"], ["incremental"], "their values are ground once, for the whole program; fix the number of steps"],
  [
    ["diff", "edge", "theory", "clingcon"],
    ["smodelsOutput", "translate", "wellFounded"],
    "it knows only rules; solve the program itself, or state these constraints with rules",
  ],
  [
    ["integers"],
    ["check", "inspect", "trace", "abstract"],
    "their values are no atoms of the program as it is written; use atoms for their values, or &diff",
  ],
  [
    ["constraintAtoms"],
    ["trace", "abstract"],
    "it is defined on ordinary rules; give it those that 'wasmodels ground -t' writes",
  ],
  [["incremental"], ["equiv", "abstract"], "each step is another program; write it with a fixed number of steps"],
  [["diff", "edge"], ["trace", "abstract"], "it is defined on rules alone; state these constraints with rules"],
  [
    ["theory"],
    ["equiv", "abstract"],
    "nothing says what they mean, so nothing says what would preserve it; state them with rules",
  ],

  [
    ["groundInput", "joined"],
    ["strong", "uniform"],
    "a grounder drops rules that a context could use; give the source program",
  ],
  [
    ["conditional", "integers", "constraintAtoms"],
    ["strong", "uniform", "modular"],
    "their rules are made for the atoms that the program itself can derive; ask for visible equivalence",
  ],
  [
    ["preference", "partial"],
    ["strong"],
    "its contexts are those that tell answer sets apart; ask for uniform equivalence",
  ],
  [["preference"], ["kernel"], "rules alone cannot say which answer sets are preferred; leave one of them out"],
  [
    ["headCycle"],
    ["kernel", "trace"],
    "it needs normal rules, which cannot say the same; a plain inspection shows the cycle",
  ],
  [
    ["diff", "edge", "constraintAtoms"],
    ["extraModels"],
    "they are defined for normal rules; explain takes any program",
  ],
  [["preference", "partial"], ["clusters"], "their abstract rules are made for answer sets; omit atoms instead"],
];

/** The first feature means nothing without the second. */
export const NEEDS: [Feature, needed: Feature, remedy: Hint][] = [
  ["degrees", "preference", advice`degrees belong to ordered disjunction; add ${option("preference", "pareto")}`],
  ["domainDefault", "heuristic", advice`add ${option("heuristic", "domain")}`],
  ["domRec", "heuristic", advice`add ${option("heuristic", "domain")}`],
  ["inputs", "modular", "ask for modular equivalence"],
  ["consequenceStrategy", "consequences", advice`add ${option("enum-mode", "brave")} or cautious`],
];

/** These go together, but perhaps not as the user thinks. */
export const CAUTIONS: [all: Feature[], code: WarningCode, message: Hint, remedy: Hint][] = [
  [
    ["consequences", "objective", "optimum"],
    "depends-on-bound",
    "these consequences depend on the bound of #minimize: they are those of the optimal answer sets",
    advice`${option("opt-mode", "optN")} says that this is meant, and ${option("opt-mode", "ignore")} takes all answer sets`,
  ],
  [
    ["consequences", "degrees"],
    "no-effect",
    advice`${option("degrees")} has no effect on consequences`,
    "degrees belong to single answer sets",
  ],
  [
    ["minimizeVariable", "ignoredCosts"],
    "no-effect",
    advice`${option("minimize-variable")} has no effect with ${option("opt-mode", "ignore")}`,
    "leave one of them out",
  ],
];
