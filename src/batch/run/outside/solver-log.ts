import { createHash } from "node:crypto";
import { basename } from "node:path";
import { Timeline } from "../../results/costs.js";
import { bareOutcome, type Outcome, type Status } from "../../results/results.js";
import { readClaspSummary } from "./clasp-summary.js";

/** Enough for the summary, however many answer sets come before it. */
const KEPT_OUTPUT = 1 << 16;
/** Of a longer line, so many characters are kept from each end. */
const KEPT_OF_LINE = 1 << 14;
const DIGESTED_LINES = 100;
const BANNER_LINES = 40;
const BANNER = /^(?:[c%] +|\s*"Solver": *")?(?:([\w.+-]+) )?version:? v?([\w.+-]*\d[\w+-]*)/i;

/** The results of the SAT, pseudo-Boolean, MaxSAT and ASP competitions, and how MiniSat and CaDiCaL give up. */
const VERDICTS = new Map<string, Status>([
  ["s SATISFIABLE", "satisfiable"],
  ["s UNSATISFIABLE", "unsatisfiable"],
  ["s OPTIMUM FOUND", "optimum"],
  ["s UNKNOWN", "unknown"],
  ["s INDETERMINATE", "unknown"],
  ["INDETERMINATE", "unknown"],
  ["c UNKNOWN", "unknown"],
  ["INCONSISTENT", "unsatisfiable"],
  ["OPTIMUM", "optimum"],
]);
const SMODELS_FIGURES = /^Number of (choice points|wrong choices|atoms|rules): (\d+)/;

const numbersIn = (text: string): number[] => text.match(/-?\d+/g)?.map(Number) ?? [];

/** A solver's name and version, if the line gives them. */
export function versionIn(line: string, program: string): string | undefined {
  const [, name = basename(program), version] = BANNER.exec(line) ?? [];
  return version && `${name} ${version}`;
}

/** Follows what a solver prints, in the layouts of clasp (text and JSON), smodels and the competitions. */
export class SolverLog {
  version: string | undefined;
  private readonly improvements = new Timeline("falling");
  private readonly bounds = new Timeline("rising");
  private readonly digest = createHash("sha256");
  private readonly figures = new Map<string, number>();
  private counts = { lines: 0, digested: 0, answers: 0, costs: 0 };
  /** The last lines, without the marks of comments. */
  private tail = "";
  private unfinished = "";
  private previous = "";
  private verdict: Status | undefined;
  /** smodels ends with True or False, to say whether there may be more answers. */
  private hasMore: boolean | undefined;
  /** Costs that go on over several lines. */
  private open: { timeline: Timeline; costs: number[]; isJson: boolean; seconds?: number } | undefined;

  constructor(
    private readonly program: string,
    private readonly now: () => number,
  ) {}

  read(text: string): void {
    // A line of progress may end in a bare carriage return.
    const lines = (this.unfinished + text).split(/\n|\r(?=[^\n])/);
    const cut = (line: string): string =>
      line.length > 2 * KEPT_OF_LINE ? line.slice(0, KEPT_OF_LINE) + line.slice(-KEPT_OF_LINE) : line;
    this.unfinished = cut(lines.pop()!);
    for (const line of lines) this.readLine(cut(line).trimEnd());
    this.tail = this.tail.slice(-KEPT_OUTPUT);
  }

  private readLine(line: string): void {
    const { counts, previous } = this;
    const bare = line.replace(/^[c%]( |$)/, "");
    this.previous = line;
    // A comment may speak of a result that is not the final one.
    if (bare === line || bare.includes(":")) this.tail += `${bare}\n`;
    if (counts.lines++ < BANNER_LINES) this.version ??= versionIn(line, this.program);
    const showsAtoms = /^(Answer: \d|ANSWER$| *"Value": \[$)/.test(previous) || line.startsWith("v ");
    if (showsAtoms && counts.digested++ < DIGESTED_LINES) this.digest.update(`${line}\n`);
    // The line after these has atoms, which may look like anything.
    if (showsAtoms && !/^(Optimization:|ANSWER$|Answer: \d)/.test(line) && !VERDICTS.has(line)) return;
    if (/^(Answer: \d|ANSWER$| *"Value": \[)/.test(line)) counts.answers++;
    if (line === "True" || line === "False") this.hasMore = line === "True";
    this.verdict = VERDICTS.get(line) ?? this.verdict;
    const figure = SMODELS_FIGURES.exec(line);
    if (figure) this.figures.set(figure[1], Number(figure[2]));
    if (bare === "Solving..." || /^ {6}"Witnesses": \[/.test(line)) this.beginCall();
    this.readCosts(line, bare);
  }

  /** Each step of an incremental program has an objective of its own. */
  private beginCall(): void {
    [this.improvements.moments, this.bounds.moments] = [[], []];
  }

  private readCosts(line: string, bare: string): void {
    const level = /^\{.*\} min = (-?\d+)$/.exec(line);
    if (level) {
      this.open ??= { timeline: this.improvements, costs: [], isJson: false, seconds: this.now() };
      return void this.open.costs.push(Number(level[1]));
    }
    if (this.open && !this.open.isJson) this.closeCosts();
    const json = /"(Costs|Lower)":\s*\[(.*)/.exec(line);
    if (json) this.open = { timeline: json[1] === "Costs" ? this.improvements : this.bounds, costs: [], isJson: true };
    if (this.open) {
      const [inside, after] = (json?.[2] ?? line).split("]");
      this.open.costs.push(...numbersIn(inside));
      if (after !== undefined) this.closeCosts();
    } else if (/^(o|Optimization ?:|COST)( +-?\d+(@-?\d+)?)+$/.test(line)) {
      this.counts.costs++;
      this.improvements.note(numbersIn(line.replace(/@-?\d+/g, "")), this.now);
    } else if (/^(Progression|Bounds) *:/.test(bare)) {
      // A level is a number once it is settled, and [lower;upper] before.
      this.bounds.note(numbersIn(bare.replace(/;[^\]]*\]|\(.*/g, " ")), this.now);
    }
  }

  private closeCosts(): void {
    const { timeline, costs, isJson, seconds } = this.open!;
    this.open = undefined;
    // smodels prints a line for each level, and may have been ended between two.
    if (isJson || costs.length >= (timeline.last?.length ?? 0)) timeline.note(costs, () => seconds ?? this.now());
  }

  /** Undefined if the solver has given no verdict. */
  private ownVerdict(optimises: boolean): Status | undefined {
    const { hasMore, counts } = this;
    if (this.verdict) return this.verdict;
    if (hasMore === undefined) return /^ANSWER$/m.test(this.tail) ? "satisfiable" : undefined;
    return counts.answers === 0 ? "unsatisfiable" : optimises && !hasMore ? "optimum" : "satisfiable";
  }

  /** All that has been read. `hasVerdict` is false if the status is only a guess. */
  end(seconds: number, isEnumeration: boolean): { outcome: Outcome; hasVerdict: boolean } {
    const { improvements, bounds, counts, figures } = this;
    // A number that a kill has cut short would pass for a lower cost.
    this.read(/\d$/.test(this.unfinished) && /^o |^Optimization:|min = /.test(this.unfinished) ? "?\n\n" : "\n\n");
    // Where clasp has given its result, a line such as "True" is a script's.
    const clasps = readClaspSummary(this.tail, seconds, isEnumeration);
    const verdict = clasps ? undefined : this.ownVerdict(improvements.last !== undefined);
    const claimed = verdict && `${verdict === "optimum" ? "OPTIMUM FOUND" : verdict.toUpperCase()}\n`;
    const summary = claimed ? readClaspSummary(this.tail + claimed, seconds, isEnumeration) : clasps;
    const outcome = summary ?? bareOutcome("unknown", seconds);
    outcome.answers = Math.max(outcome.answers, counts.answers, Number(counts.costs > 0));
    if (!isEnumeration && (!summary || verdict || outcome.status === "unknown"))
      outcome.costs ??= improvements.last ?? null;
    if (outcome.costs) {
      improvements.note(outcome.costs, this.now);
      if (outcome.status === "optimum") bounds.note(outcome.costs, this.now);
      // These layouts say "satisfiable" of an optimisation that has been given up.
      if (verdict === "satisfiable") outcome.status = "unknown";
      outcome.lowerBound = bounds.last?.length === outcome.costs.length ? bounds.last : null;
      Object.assign(outcome, { count: null, improvements: improvements.moments, bounds: bounds.moments });
    } else if (bounds.last) Object.assign(outcome, { improvements: [], bounds: bounds.moments });
    else if (verdict && this.hasMore === false) outcome.count = counts.answers;
    const [atoms, rules, choices, conflicts] = ["atoms", "rules", "choice points", "wrong choices"].map((name) =>
      figures.get(name),
    );
    if (atoms !== undefined && rules !== undefined) outcome.size = { atoms, rules };
    if (choices !== undefined && conflicts !== undefined) outcome.statistics = { choices, conflicts };
    if (counts.digested > 0) outcome.answersDigest = this.digest.digest("hex").slice(0, 16);
    return { outcome, hasVerdict: summary !== undefined };
  }
}
