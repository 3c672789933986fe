/** The findings of the analyses as lines of text. */
import type { Citation } from "../base/citation.js";
import { shapeOf } from "../formats/write/text-names.js";
import { withCommas } from "../syntax/limits.js";
import type { Conflict, Counterexample, Explanation, Finding, Flaw, Step, Verdict } from "./results.js";

const MOST_LISTED = 10;
/** Deeper steps continue below the tree, so that a long chain stays readable. */
const DEEPEST = 12;
/** A conflict of more lines is summed up. */
const LONGEST_LISTING = 24;
const WIDEST_RULE = 80;

export function counted(count: number, noun: string): string {
  return `${withCommas(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function clipped(text: string): string {
  return text.length > WIDEST_RULE ? `${text.slice(0, WIDEST_RULE - 4)} ...` : text;
}

/** As `p/2`; undefined if the text is no atom. */
export function signatureOf(text: string): string | undefined {
  const shape = shapeOf(text, "gringo") ?? shapeOf(text, "lparse");
  return shape?.predicate && `${shape.predicate}/${shape.arity}`;
}

function where({ place, origin }: Citation): string {
  return place ? `${place.file}:${place.line}:${place.column}` : (origin ?? "classical negation");
}

export function bindingsOf({ variables }: Citation): string {
  return Object.entries(variables)
    .map(([name, value]) => `${name}=${value}`)
    .join(", ");
}

export function cited(citation: Citation): string {
  const bindings = bindingsOf(citation);
  return `${where(citation)}: ${citation.rule}${bindings && `  with ${bindings}`}`;
}

function some(items: string[], noun: string, most = MOST_LISTED): string[] {
  return items.length <= most + 1 ? items : [...items.slice(0, most), `and ${items.length - most} more ${noun}`];
}

const indented = (line: string): string => `  ${line}`;

export const sourceOf = (citation: Citation): string => `${where(citation)}: ${citation.rule}`;

export function grouped<T>(items: readonly T[], keyOf: (item: T) => unknown): T[][] {
  const groups = new Map<unknown, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(item);
  }
  return [...groups.values()];
}

/** Each rule once, with its instances below it if there are several. */
function ruleLines(citations: readonly Citation[]): string[] {
  const rules = grouped(citations, sourceOf).map((instances) => {
    const bindings = [...new Set(instances.map(bindingsOf))].filter(Boolean).map((each) => `with ${each}`);
    return bindings.length > 1
      ? [sourceOf(instances[0]), ...some(bindings, "instances").map(indented)]
      : [cited(instances[0])];
  });
  return [
    ...rules.slice(0, MOST_LISTED).flat(),
    ...(rules.length > MOST_LISTED ? [`and ${rules.length - MOST_LISTED} more rules`] : []),
  ];
}

/** Flaws are alike if they cite the same rules, and their messages differ only in the atom. */
function likenessOf(flaw: Flaw): unknown {
  if (flaw.kind !== "violated" && flaw.kind !== "unsupported") return flaw;
  if (flaw.rules.some(({ instance }) => /^[&#]/.test(instance))) return flaw;
  return JSON.stringify([flaw.kind, flaw.atoms.length, ...new Set(flaw.rules.map(sourceOf))]);
}

function headingOf(flaws: Flaw[]): string {
  const [{ kind, message, atoms, rules }] = flaws;
  const all = [...new Set(flaws.flatMap((flaw) => flaw.atoms))];
  if (flaws.length === 1) return message;
  if (atoms.length !== 1 || all.length === 1) return `${message}, ${flaws.length} times`;
  const list = some(all, "atoms").join(" ");
  if (kind === "violated") return `${list} are missing, though this rule calls for them`;
  return `${list} are unsupported: ${rules.length > 0 ? "no rule for them applies" : "no rule has them in its head"}`;
}

function detailsOf(alike: Flaw[]): string[] {
  const [{ kind, atoms, rules }] = alike;
  if (kind === "beaten") return [some(atoms, "atoms", 2 * LONGEST_LISTING).join(" ") || "(no atoms)"];
  if (kind === "cycle" && rules.length > 1) return some(cycleLines(rules), "lines", LONGEST_LISTING);
  return ruleLines(alike.flatMap((flaw) => flaw.rules));
}

function cycleLines(rules: readonly Citation[]): string[] {
  return rules.flatMap((each) =>
    isAsWritten(each) ? sourceOf(each) : [each.instance, indented(`from ${sourceOf(each)}`)],
  );
}

export function flawLines(flaws: readonly Flaw[]): string[] {
  const groups = grouped(flaws, likenessOf);
  const omitted = groups.slice(MOST_LISTED).flat().length;
  const lines = groups.slice(0, MOST_LISTED).flatMap((alike) => [headingOf(alike), ...detailsOf(alike).map(indented)]);
  return [
    flaws[0]?.kind === "beaten" ? "Not a preferred answer set." : "Not an answer set.",
    ...(flaws.length > 0 ? lines : ["Time ran out before the reason was found."]),
    ...(omitted > 0 ? [`and ${omitted} more; --outf=2 lists all`] : []),
  ];
}

export function verdictLines({ isAnswerSet, costs, flaws, missing }: Verdict): string[] {
  if (isAnswerSet)
    return [
      costs
        ? `An answer set, which costs ${costs.join(" ")}. Whether that is optimal is not checked.`
        : "An answer set.",
    ];
  return [...flawLines(flaws), ...(missing ? [`It becomes one with: ${some(missing, "atoms").join(" ")}`] : [])];
}

export function statementOf({ atom, value, kind, reasons, loop = [], forcedBy }: Step): string {
  if (forcedBy) return `${atom} is ${value}: the constraints ${value ? "force this choice" : "rule this choice out"}`;
  if (kind === "fact") return `${atom} is a fact`;
  if (kind === "theory")
    return `${atom} is ${value}: ${atom.startsWith("&diff") ? "the values decide it" : "nothing interprets it, so it is free"}`;
  if (kind === "assumption") return `${atom} is assumed ${value}`;
  if (value) return `${atom} is true: ${kind === "choice" ? "it is chosen" : "a rule derives it"}`;
  if (kind === "choice") return `${atom} is false: it is not chosen`;
  if (kind === "constraint") return `${atom} is false: it would violate a rule`;
  if (kind === "unfounded")
    return `${atom} is false: nothing supports the loop ${some(loop, "atoms").join(" ")} from outside`;
  return `${atom} is false: ${reasons.length > 0 ? "no rule for it applies" : "no rule has it in its head"}`;
}

/** `isFull` lists each instance of the constraints that force a choice. */
export function treeLines({ steps, assumptions, minimal }: Explanation, isFull = false): string[] {
  const stepOf = new Map(steps.map((step) => [step.atom, step]));
  const printed = new Set<Step>();
  const roots = [steps[0]];
  const lines: string[] = [];
  const print = (step: Step, depth: number): void => {
    const margin = "    ".repeat(depth);
    const isLeaf = step.kind === "fact" || step.reasons.length === 0;
    if (step.kind === "fact") lines.push(`${margin}${statementOf(step)} (${where(step.reasons[0].rule)})`);
    else if (isLeaf || (!printed.has(step) && depth < DEEPEST)) lines.push(margin + statementOf(step));
    else lines.push(`${margin}${step.atom} is ${step.value} (see ${printed.has(step) ? "above" : "below"})`);
    if (isLeaf || printed.has(step)) return;
    if (depth >= DEEPEST) return void roots.push(step);
    printed.add(step);
    const forcing = isFull ? step.forcedBy?.map(cited) : grouped(step.forcedBy ?? [], sourceOf).map(briefly);
    for (const line of forcing ?? []) lines.push(`${margin}  forced by ${line}`);
    for (const { rule, causes, obstacle } of step.reasons) {
      lines.push(`${margin}  ${cited(rule)}`, ...(obstacle ? [`${margin}    ${obstacle}`] : []));
      for (const cause of causes) print(stepOf.get(cause)!, depth + 1);
    }
  };
  for (const root of roots) if (!printed.has(root)) print(root, 0);
  const constraints = steps[0].constraints.map(
    ({ rule, satisfiedBy }) => `  ${cited(rule)}${satisfiedBy.length > 0 ? `  holds by ${satisfiedBy.join(" ")}` : ""}`,
  );
  return [
    ...lines,
    ...(assumptions.length > 0
      ? ["", `Assumed: ${assumptions.join(" ")}${minimal ? "" : " (not minimal: time ran out)"}`]
      : []),
    ...(constraints.length > 0 && steps[0].kind !== "constraint"
      ? ["", `Constraints on ${steps[0].atom}:`, ...constraints]
      : []),
  ];
}

/** What is to be said of a derivation before its tree. */
function remarksOn({ several, twin, steps }: Finding & { kind: "derivation" }): string[] {
  const [own, other] = [steps[0].atom, twin?.steps[0]];
  return [
    ...(several
      ? [
          `Several answer sets show these atoms. This is a best one, and its hidden choices are: ${some(several.hidden, "atoms").join(" ") || "none"}`,
        ]
      : []),
    ...(other
      ? [
          `${own} is ${other.value ? "undefined" : "false"} in this partial model.`,
          `Below, "false" means not true. A twin, such as ${other.atom}, is true unless its atom is false.`,
        ]
      : []),
  ];
}

export function derivationLines(finding: Finding & { kind: "derivation" }, isFull: boolean): string[] {
  const remarks = remarksOn(finding);
  const twin = finding.twin ? ["", ...treeLines(finding.twin, isFull)] : [];
  return [...remarks, ...(remarks.length > 0 ? [""] : []), ...treeLines(finding, isFull), ...twin];
}

function isAsWritten({ instance, rule }: Citation): boolean {
  return instance.replaceAll(" ", "") === rule.replaceAll(" ", "");
}

/** The values that each variable takes. */
function rangesOf(instances: readonly Citation[]): string {
  const ranges = Object.keys(instances[0].variables).map((name) => {
    const values = [...new Set(instances.flatMap(({ variables }) => variables[name] ?? []))];
    if (!values.every((value) => /^-?\d+$/.test(value)))
      return `${name}=${values.length > 4 ? `${values.slice(0, 3).join("|")}|...` : values.join("|")}`;
    const numbers = values.map(Number).sort((a, b) => a - b);
    const [least, most] = [numbers[0], numbers.at(-1)!];
    if (numbers.length <= 4 && (numbers.length < 3 || most - least >= numbers.length))
      return `${name}=${numbers.join("|")}`;
    return `${name}${most - least < numbers.length ? "=" : " in "}${least}..${most}`;
  });
  return ranges.join(", ");
}

/** Instances of one source rule, in a few words. */
export function tally(instances: readonly Citation[]): string {
  const ranges = rangesOf(instances);
  return [instances.length > 1 && counted(instances.length, "instance"), ranges && `with ${ranges}`]
    .filter(Boolean)
    .join(", ");
}

const briefly = (instances: readonly Citation[]): string => `${sourceOf(instances[0])}  ${tally(instances)}`.trimEnd();

/** A conflict's facts by predicate, and then its other instances by source rule. Undefined if it is short. */
export function summaryOf(
  rules: readonly Citation[],
): { rule: Citation; words: string; isFact: boolean }[] | undefined {
  if ([rules.slice(0, 2 * LONGEST_LISTING), rules].every((some) => listingOf(some).length <= LONGEST_LISTING))
    return undefined;
  const atomOf = ({ instance }: Citation): string => instance.slice(0, -1);
  const groups = grouped(rules, (each) => signatureOf(atomOf(each)) ?? sourceOf(each)).map((instances) => {
    const isFact = signatureOf(atomOf(instances[0])) !== undefined;
    const words = isFact ? some(instances.map(atomOf), "facts").join(" ") : tally(instances);
    return { rule: instances[0], words, isFact };
  });
  return groups.sort((a, b) => +b.isFact - +a.isFact);
}

function listingOf(rules: readonly Citation[]): string[] {
  return grouped(rules, sourceOf).flatMap((instances) => {
    const details = instances.flatMap((each) =>
      isAsWritten(each) ? [] : bindingsOf(each) ? `with ${bindingsOf(each)}` : each.instance,
    );
    return [sourceOf(instances[0]), ...[...new Set(details)].map(indented)];
  });
}

/** `isFull` lists each instance, however many there are. */
export function conflictLines({ rules, definitions, blocker, minimal, cycles }: Conflict, isFull = false): string[] {
  if (cycles === "one")
    return [
      "No answer set.",
      "These constraints apply, and form a cycle that cannot hold:",
      ...cycleLines(rules).map(indented),
    ];
  const summary = (isFull ? undefined : summaryOf(rules))?.map(({ rule, words, isFact }) =>
    isFact ? `${where(rule)}: ${words}` : `${sourceOf(rule)}  ${words}`.trimEnd(),
  );
  const helpers = isFull ? definitions.map(cited) : some(definitions.map(cited), "rules");
  const extent = minimal ? "and each is needed" : "though time ran out, so they are not minimal";
  return [
    `No answer set${blocker ? ", and no constraint is to blame: an odd loop through negation is" : ""}.`,
    `${cycles ? "Whatever the rules choose, some of these form a cycle" : "These cannot hold together"}, ${extent}:`,
    ...(summary ? some(summary, "rules", LONGEST_LISTING) : listingOf(rules)).map(indented),
    ...(definitions.length > 0 ? ["The atoms in them also depend on:", ...helpers.map(indented)] : []),
    ...(blocker
      ? [
          `Blocker set: ${blocker.join(" ")}`,
          "  The rules for these atoms have no answer set, whatever the other atoms are.",
        ]
      : []),
    ...(summary ? [`--all lists the ${withCommas(rules.length)} facts and instances.`] : []),
  ];
}

/** `isBrief` leaves out the atoms that the other program's nearest answer set has too. */
export function describeCounterexample(
  { atoms, undefined: open = [], side, others, costs, context, nearest }: Counterexample,
  names: readonly [string, string],
  isBrief = false,
): string[] {
  const [has, lacks] = side === "first" ? names : names.toReversed();
  let claim = `${has} has this answer set, and ${lacks} does not:`;
  if (others) claim = `${has} has more answer sets that show these atoms than ${lacks}, which has ${others}:`;
  if (costs) claim = `${has} has this answer set at the cost ${costs.join(" ")}, and ${lacks} at another:`;
  const addition = context?.length
    ? ["With this added to both:", ...context.map(indented)]
    : context
      ? ["With nothing added:"]
      : [];
  const changes = Object.entries(nearest ?? {}).filter(([, changed]) => changed.length > 0);
  const difference = changes.map(([verb, changed]) => `${verb} ${some(changed, "atoms").join(" ")}`).join(", and ");
  if (isBrief && nearest) return [`${has} has an answer set that ${lacks} does not; the nearest there ${difference}`];
  return [
    ...addition,
    claim,
    indented((isBrief ? some(atoms, "atoms") : atoms).join(" ") || "(no atoms)"),
    ...(open.length > 0 ? [indented(`Undefined: ${open.join(" ")}`)] : []),
    ...(nearest && atoms.length > MOST_LISTED ? [`The nearest one of ${lacks} ${difference}.`] : []),
  ];
}
