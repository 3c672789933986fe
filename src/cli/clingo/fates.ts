/** What becomes of each option of clingo 5.8. */

const words = (text: string): string[] => text.trim().split(/\s+/);

/** These are options of ours too. */
export const WORKING = words(`const dom-mod enum-mode fast-exit help heuristic keep-facts mode models opt-mode opt-stop
  opt-strategy out-atomf out-ifs outf output project quiet reify-sccs reify-steps seed solve-limit stats text time-limit
  verbose version warn`);

/** These only tune clasp, and are accepted with a note. A name that ends in `=` needs a value, which may be the next word. */
export const TUNING = words(`acyc-prop backprop berk-huang block-restarts= configuration= contraction= counter-restarts=
  del-cfl= del-estimate del-glue= del-grow= del-init= del-max= del-on-restart= deletion= distribute= eq= eq-dfs
  forget-on-step= global-restarts= init-moms init-watches= integrate= learn-explicit local-restarts lookahead loops= nant
  no-gamma no-lookback opt-heuristic= opt-usc-shrink= otfs partial-check rand-freq= rand-prob= reset-restarts=
  restart-on-model restarts= reverse-arcs sat-prepro save-progress score-other= score-res= share= shuffle= sign-def=
  sign-def-disj= sign-fix single-shot strengthen= tester= trans-ext= update-act update-lbd= update-mode= vsids-acids
  vsids-progress=`);

const LEMMAS = "leave it out: lemmas stay inside the solver, and a session of the library keeps them between queries";
const SUPPORTED = "'wasmodels translate' writes the completion, whose models are the supported ones";

/** With what to use instead. `rdl` is an option of clingo-dl. */
export const REFUSED: Record<string, string> = {
  compute: "add a constraint to the program, as in ':- not a.'",
  "hcc-out": "use --text to see the ground program",
  "lemma-in": "add the lemmas to the program as constraints",
  "lemma-out": LEMMAS,
  "lemma-out-dom": LEMMAS,
  "lemma-out-lbd": LEMMAS,
  "lemma-out-max": LEMMAS,
  "lemma-out-txt": LEMMAS,
  "no-ufs-check": SUPPORTED,
  "out-hide-aux": "choose the atoms with #show",
  "output-debug": "use --text to see the ground program",
  "parse-ext": "give the program in aspif, which has every kind of statement",
  "parse-maxsat": "state the soft clauses as weak constraints",
  pre: "use --mode=gringo or --output=smodels to write the ground program",
  "print-portfolio": "--tune=help lists the switches of the search",
  rdl: "differences are integers here, so scale the constants",
  "rewrite-minimize": "use --output=reify, which gives the objectives as facts",
  "show-preds": "add '#show name/arity.' to the program",
  "supp-models": SUPPORTED,
};

/** Our words for an option with this value, and the part of it that only tunes clasp. Undefined leaves it as it is. */
type Form = (value: string) => [ours: string[], tuning?: string] | undefined;

const matching =
  (pattern: RegExp, convert: (...groups: string[]) => ReturnType<Form>): Form =>
  (value) => {
    const match = pattern.exec(value.toLowerCase());
    return match ? convert(...match.slice(1)) : undefined;
  };

const BB_TACTIC = "(?:lin|hier|inc|dec|[0-3])";
const USC_TACTIC = "(?:oll|one|k|pmres|disjoint|succinct|stratify|no|\\d+)";

/** The options that work under another name, and the values that ours lack. */
export const FORMS: Record<string, Form> = {
  "enum-mode": matching(/^(?:bt|record)$/, () => [["--enum-mode=auto"]]),
  file: (value) => [[value.startsWith("-") && value !== "-" ? `./${value}` : value]],
  heuristic: matching(/^(?:(domain)(,\d+)|((?:berkmin|vmtf|vsids|unit|none)(?:,\d+)?))$/, (domain, decay, other) =>
    domain ? [["--heuristic=domain"], decay] : [[], other],
  ),
  models: matching(/^-1$/, () => [[]]),
  "opt-strategy": matching(new RegExp(`^(?:bb(,${BB_TACTIC})|usc((?:,${USC_TACTIC})+)|(1?\\d))$`), (bb, usc, code) => [
    [`--opt-strategy=${bb || Number(code) < 4 ? "bb" : "usc"}`],
    bb ?? usc,
  ]),
  "parallel-mode": (value) => {
    const [, count, mode] = /^(.*?)(?:,compete|(,split))?$/is.exec(value)!;
    return [[`--threads=${count}`], mode];
  },
  "preserve-facts": matching(/^(?:none|(body)|(symtab)|(all))$/, (body, symtab, all) => [
    (body ?? all) ? ["--keep-facts"] : [],
    symtab ?? (all && "symtab"),
  ]),
  project: matching(/^(?:(auto|show|project)(,[0-3])|(\d)|off|false)$/, (which, tactic, code) => [
    [`--project=${which ?? (Number(code) > 0 ? "auto" : "no")}`],
    tactic,
  ]),
  seed: matching(/^(?:-1|umax)$/, () => [[`--seed=${2 ** 32 - 1}`]]),
  stats: matching(/^([0-2])(,[0-2])$/, (level, tester) => [[`--stats=${level}`], tester]),
  verbose: matching(/^([2-9]|[1-9]\d+|umax)$/, (level) => [["--verbose=1"], level]),
};

/** Ours come first. `-d` and `-r` are lparse's too, so they are clingo's only before a value of its form. */
export const SHORT_NAMES: Record<string, [name: string, value?: RegExp]> = {
  d: ["deletion", /^(basic|sort|ipsort|ipheap|no|0)(,|$)/i],
  f: ["file"],
  r: ["restarts", /^([flxd+],|(no|0)$)/i],
  t: ["parallel-mode"],
};
