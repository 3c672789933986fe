import { evaluate } from "../values/evaluate.js";
import { Fault } from "../limits.js";
import type { LparseState } from "./context.js";
import { LparseRuleParser } from "./rules.js";
import { BUILT_INS, KEYWORDS } from "./terms.js";
import { WARNING_WORDS } from "../../base/warnings.js";
import type { Warning } from "../reporter.js";
import { DOMAIN_MODES, LPARSE_PARTIAL_MODES, UNSUPPORTED_FLAGS } from "../settings.js";
import type { Source } from "../source.js";
import { variableNames, variablesIn } from "../traverse.js";
import {
  NO_HEAD,
  integerTerm,
  negation,
  signature,
  valueTerm,
  type BodyPart,
  type Compound,
  type Head,
} from "../tree.js";
import { NO_VALUE, type Value } from "../values/values.js";

const SWITCHES = new Map([
  ["-i", "plainBuiltins"],
  ["--true-negation", "trueNegation"],
  ["--dlp", "disjunction"],
  ["--dlp-choice", "disjunction"],
  ["--drop-quotes", "dropQuotes"],
  ["--separate-weight-definitions", "separateWeights"],
  ["--all-symbols", "allSymbols"],
] as const);

const WEIGHT = "weight ";
const PLAIN_WEIGHT = / *= *(\d{1,9}) *\.(?![.\d])/y;

export function parseLparse(sources: readonly Source[], definitions: readonly Source[], state: LparseState): void {
  const { plainBuiltins } = state.context.program.flags;
  for (const name of plainBuiltins ? ["hide"] : ["hide", "weight", ...BUILT_INS]) {
    if (!state.predicates.has(name)) state.special.add(state.values.functor(name));
  }
  for (const definition of definitions.toReversed()) new LparseParser(state, definition).commandLineConstant();
  for (const source of sources) new LparseParser(state, source).file();
}

/** The statements of lparse 1.1. */
class LparseParser extends LparseRuleParser {
  private hasWeights = false;

  file(): void {
    this.scanner.takesStrings = !this.program.flags.dropQuotes;
    this.lexer.onStarComment = (start, end) => this.starComment(start, this.lexer.text.slice(start, end));
    this.parseFile();
  }

  private starComment(offset: number, comment: string): void {
    const rest = comment.replace(/^(%\*[^%]*\*%\s*)+/, "");
    if (/^($|%(?!\*))/.test(rest)) return;
    const caution: Warning | undefined = /^[^%]*\.\s*(%|$)/.test(rest)
      ? ["in lparse's language this comment goes on after *%", "move what follows it to a line of its own"]
      : undefined;
    this.state.diverge(this.lexer.base + offset, "ends this comment with its line", "ends it at *%", caution);
  }

  commandLineConstant(): void {
    this.parseOption(() => this.constant());
  }

  /** An instance may have a `weight` for each of its atoms. The first is left to the parser, as evidence for the dialect. */
  protected override scans(offset: number): boolean {
    const { lexer, scanner, values } = this;
    if (!this.hasWeights || !lexer.text.startsWith(WEIGHT, offset)) return super.scans(offset);
    const start = offset + WEIGHT.length;
    const value = /[a-z]/.test(lexer.text[start] ?? "") ? scanner.term(start) : NO_VALUE;
    PLAIN_WEIGHT.lastIndex = scanner.offset;
    const digits = value === NO_VALUE ? undefined : PLAIN_WEIGHT.exec(lexer.text)?.[1];
    if (digits === undefined) return false;
    scanner.offset = PLAIN_WEIGHT.lastIndex;
    const [functor, args] = [values.functorOf(value), values.argumentsOf(value).map(valueTerm)];
    const atom: Compound = { kind: "function", functor, args, at: lexer.base + start };
    const from = lexer.base + lexer.lineStart(start);
    this.state.weights.declare({ sign: 0, atom, weight: integerTerm(Number(digits)), from });
    return true;
  }

  protected statement(): void {
    const { at } = this;
    this.norms = [];
    const keyword = this.keyword();
    if (keyword === "option") return this.option();
    if (keyword) {
      if (this.take()[0] !== "#") {
        this.state.characteristic = true;
        this.hasWeights ||= keyword === "weight";
        this.state.diverge(at, `has the statement '${keyword}'`, "an ordinary name");
      }
      this.declaration(keyword, at);
      return this.endStatement();
    }
    const head = this.is(":-") || this.is(".") ? NO_HEAD : this.head();
    if (this.is(".") && head === NO_HEAD) {
      throw new Fault(
        "syntax",
        "this full stop ends no statement",
        "remove it; lparse would take it for a contradiction",
        at,
      );
    }
    const hasBody = this.accept(":-");
    const body = hasBody ? this.body() : [];
    this.endStatement(hasBody ? "',' or '.'" : "':-' or '.'");
    this.add(at, head, body);
  }

  private add(at: number, head: Head, body: BodyPart[]): void {
    this.part.rules.push({ head, body: [...body, ...this.norms], at });
  }

  /** The keyword that begins this statement. Without "#", a word is one only where no atom could be meant. */
  private keyword(): string | undefined {
    const word = this.lexer.token.toLowerCase();
    if (this.lexer.kind === "directive") return word === "#catom" ? undefined : word.slice(1);
    if (!KEYWORDS.includes(word)) return undefined;
    const next = this.lexer.peek();
    if (next === "{" || next === "[") return /^(compute|m..imize)$/.test(word) ? word : undefined;
    return ["(", ":-", "|"].includes(next) || (next === "." && word !== "hide") ? undefined : word;
  }

  private declaration(keyword: string, at: number): void {
    const { state, program } = this;
    switch (keyword) {
      case "const":
        return this.constant();
      case "hide":
      case "show":
        return this.visibility(keyword === "show", at);
      case "domain":
        return void state.domainDeclarations.push(...this.atomList());
      case "nondomain":
        return void state.nonDomain.push(...this.atomList());
      case "external":
        for (const atom of this.atomList()) {
          this.define(atom);
          state.externals.push(atom);
          program.withheld.add(signature(atom.functor, atom.args.length));
        }
        return;
      case "weight":
        return void this.separated(",", () => this.weightDeclaration());
      case "compute":
        return this.compute(at);
      case "minimize":
      case "maximize":
        return this.optimize(keyword === "maximize", at);
      case "function":
        return void this.separated(",", () => this.functionName());
      case "type":
      case "predicate":
        while (!this.is(".") && this.lexer.kind !== "end") this.take();
        return;
      default:
        throw new Fault(
          "syntax",
          `#${keyword} is not a statement of lparse's language`,
          "check its spelling and the dialect",
          at,
        );
    }
  }

  private functionName(): void {
    if (this.lexer.kind !== "name") this.unexpected("the name of a function");
    const functor = this.values.functor(this.take());
    this.state.functions.add(functor);
    this.state.special.add(functor);
  }

  private atomList(): Compound[] {
    return this.separated(",", () => this.atoms()).flat();
  }

  private groundValue(): Value {
    const { at } = this;
    const value = evaluate(this.resolve(this.expression()), this.state);
    if (value !== NO_VALUE) return value;
    throw new Fault(
      "invalid-constant",
      "this has no constant value",
      "use only numbers and constants that are defined before it",
      at,
    );
  }

  /** The first definition wins. */
  private constant(): void {
    const { state, values, at } = this;
    if (this.lexer.kind !== "name") this.unexpected("a name that begins with a lower-case letter");
    const functor = values.functor(this.take());
    this.expect("=");
    const value = this.groundValue();
    if (state.constants.has(functor)) return;
    const earlier = values.find(functor, new Int32Array(0), 0, 0);
    if (earlier !== NO_VALUE || values.find(functor ^ 1, new Int32Array(0), 0, 0) !== NO_VALUE) {
      state.diverge(at, "replaces a constant only after its definition", "everywhere");
    }
    if (state.compared.has(earlier) || Number.isNaN(values.numberOf(value))) state.extended = true;
    state.constants.set(functor, value);
    state.special.add(functor);
  }

  private visibility(shown: boolean, at: number): void {
    const { program, state } = this;
    if (!shown && this.is(".")) return void (program.showByDefault = false);
    if (shown && this.lexer.text[at - this.lexer.base] === "#") state.shownAt ??= at;
    const { extended, anonymous } = state;
    for (const { functor, args } of this.atomList()) {
      if (shown && args.length === 0) program.shownNames.set(functor, at);
      for (const key of [signature(functor, args.length), signature(functor ^ 1, args.length)]) {
        if (!program.visibility.has(key)) program.visibility.set(key, shown);
      }
    }
    Object.assign(state, { extended, anonymous });
  }

  private weightDeclaration(): void {
    const sign = this.acceptKeyword("not") ? 1 : 0;
    const from = this.lexer.base + this.lexer.lineStart(this.lexer.start);
    const atoms = this.atoms();
    this.expect("=");
    const weight = this.weight();
    for (const atom of atoms) {
      const bound = variableNames([atom]);
      const free = variablesIn([weight]).find(({ name }) => !bound.has(name));
      if (free)
        throw new Fault(
          "unsafe-variable",
          "this weight has no value",
          "use only the variables of its literal",
          free.at,
        );
      this.state.weights.declare({ sign, atom, weight, from });
    }
  }

  private compute(at: number): void {
    let count = 1;
    if (this.acceptKeyword("all")) count = 0;
    else if (!this.is("{")) count = this.values.numberOf(this.groundValue());
    if (!(count >= 0))
      throw new Fault(
        "invalid-statement",
        "the number of answer sets must be an integer",
        "give 0 or 'all' for all",
        at,
      );
    this.program.requestedAnswers = count;
    for (const { literal, condition } of this.weightedLiterals("body"))
      this.add(at, NO_HEAD, [negation(literal), ...condition]);
  }

  private optimize(maximize: boolean, at: number): void {
    const level = integerTerm(this.program.costLevels++);
    for (const { literal, condition, tuple } of this.weightedLiterals("objective")) {
      if (this.lexer.text[at - this.lexer.base] === "#") {
        this.state.diverge(at, "counts the literals that hold", "takes each for a weight");
      }
      const weight = maximize ? this.operation("negate", at, tuple![0]) : tuple![0];
      const atom = literal.kind === "atom" ? literal.atom : undefined;
      if (!atom) this.state.extended = true;
      const terms = [weight, level, integerTerm(literal.kind === "atom" ? literal.sign : 0)];
      this.add(at, { kind: "directive", name: "cost", atom, terms }, atom ? condition : [literal, ...condition]);
    }
  }

  /** The rest of the line holds flags as for the command line. */
  private option(): void {
    const { lexer, at } = this;
    const end = lexer.lineEnd(lexer.end);
    const line = lexer.text.slice(lexer.end, end).replace(/%.*/, "").trim().replace(/\.$/, "");
    const words = line.replace(/(?<!\S)(-[cdnrwW])/g, "$1 ").match(/\S+/g) ?? [];
    for (let i = 0; i < words.length; i++) {
      const name = SWITCHES.get(words[i] as "-i");
      if (name) this.program.flags[name] = true;
      else if (words[i] === "--priorities") this.program.flags.preference ??= "pareto";
      else if (words[i] === "--partial") this.program.flags.partial ??= "all";
      else if (this.valuedOption(words[i], words[i + 1] ?? "")) i++;
      else {
        const refused = words[i].slice(2) in UNSUPPORTED_FLAGS || words[i].startsWith("-g");
        const message = `the option ${words.slice(i, i + 2).join(" ")} is ${refused ? "not supported" : "not understood"}`;
        this.context.reporter.error(
          refused ? "unsupported" : "invalid-option",
          at,
          message,
          "#option takes -c, -d, -i, -n, -r, -w, -W, --true-negation, --dlp, --partial and --priorities",
        );
        break;
      }
    }
    this.scanner.takesStrings = !this.program.flags.dropQuotes;
    lexer.seek(end);
  }

  private valuedOption(name: string, value: string): boolean {
    const { program } = this;
    const mode = DOMAIN_MODES.find((word) => word === value);
    if (name === "-c") new LparseParser(this.state, { name: "#option", text: value }).commandLineConstant();
    else if (name === "-d" && mode) program.flags.domains = mode;
    else if (name === "-n" && /^\d{1,15}$/.test(value)) program.requestedAnswers = Number(value);
    else if (name === "-r" && LPARSE_PARTIAL_MODES.has(value))
      program.flags.partial ??= LPARSE_PARTIAL_MODES.get(value);
    else if (name === "-w" && /^-?\d{1,15}$/.test(value)) program.flags.defaultWeight = Number(value);
    else if (name === "-W" && WARNING_WORDS.includes(value)) this.context.reporter.warningWords.push(value);
    else return false;
    return true;
  }
}
