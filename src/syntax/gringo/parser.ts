import { INTEGER_CONSTRAINT } from "./integer-constraints.js";
import { GringoRuleParser } from "./rules.js";
import { Fault } from "../limits.js";
import type { ParseContext } from "../parser.js";
import type { Source } from "../source.js";
import { resolveTheoryAtoms } from "../theories.js";
import { alternativesOf, contains, isEnumerated, mapArguments } from "../traverse.js";
import {
  NO_HEAD,
  Part,
  integerTerm,
  signature,
  valueTerm,
  type BodyPart,
  type Compound,
  type Head,
  type ParsedProgram,
  type Rule,
  type Term,
} from "../tree.js";
import { TUPLE, type Functor } from "../values/values.js";

export interface GringoContext extends ParseContext {
  include(path: string, from: string): Source | undefined;
  /** The names of the files that are being read, outermost first, and of all that have been. */
  open: string[];
  seen: Set<string>;
  /** Some text follows a block comment on the comment's only line, where lparse would not see it. */
  hiddenFromLparse?: boolean;
}

const SCRIPT_END = /#end\s*\./g;
const MORE_ON_THE_LINE = /[^\S\n]*[^\s%]/y;
const SHARED_WITH_LPARSE = ["#const", "#show", "#external", "#minimize", "#maximize"];
const MOST_OPEN_FILES = 200;

export function parseGringo(sources: readonly Source[], definitions: readonly Source[], context: GringoContext): void {
  for (const definition of definitions) new GringoParser(context, definition).commandLineConstant();
  for (const source of sources) new GringoParser(context, source).file();
  resolveTheoryAtoms(context.program, context.reporter);
  if (context.program.query) showOnlyQuery(context.program);
}

function showOnlyQuery(program: ParsedProgram): void {
  program.showByDefault = false;
  program.visibility.clear();
  const isShow = ({ head }: Rule): boolean => head.kind === "directive" && head.name === "show";
  for (const part of program.parts) part.rules = part.rules.filter((rule) => rule === program.query || !isShow(rule));
}

const isSeveral = (term: Term): boolean => term.kind === "pool" || isEnumerated(term);

/** The statements of gringo 5 and ASP-Core-2. */
class GringoParser extends GringoRuleParser {
  constructor(
    protected override readonly context: GringoContext,
    source: Source,
  ) {
    super(context, source);
  }

  file(part = this.part): void {
    const { open, seen } = this.context;
    if (seen.has(this.source.name)) return;
    seen.add(this.source.name);
    open.push(this.source.name);
    this.part = part;
    this.lexer.onStarComment = (start, end) => {
      const { text } = this.lexer;
      MORE_ON_THE_LINE.lastIndex = end;
      this.context.hiddenFromLparse ||= MORE_ON_THE_LINE.test(text) && !text.slice(start, end).includes("\n");
    };
    this.parseFile();
    open.pop();
  }

  commandLineConstant(): void {
    this.parseOption(() => {
      const [functor, term] = this.definition();
      this.program.constants.set(functor, { term, at: this.lexer.base, binding: true });
    });
  }

  protected statement(): void {
    const { at } = this;
    if (this.lexer.kind === "directive" && this.directive(at)) return;
    if (this.accept(":-")) return this.add(at, NO_HEAD, this.body());
    if (this.accept(":~")) {
      this.context.unmistakable = true;
      const body = this.body();
      this.expect("[", "a weight, such as [1@2, X]");
      const head = this.cost(false);
      this.expect("]");
      return this.add(at, head, body);
    }
    const head = this.head();
    if (this.accept(":-")) return this.addRule(at, head, this.body());
    if (this.endsQuery()) return this.query(at, head);
    this.endStatement("':-' or '.'");
    this.addRule(at, head, []);
  }

  /** ASP-Core-2's query asks for the atoms that match it and hold in every answer set. */
  private query(at: number, head: Head): void {
    const [literal, another] = head.kind === "disjunction" ? head.disjuncts : [];
    if (another || literal?.kind !== "atom" || literal.sign !== 0 || contains(literal.atom, isSeveral))
      throw new Fault(
        "invalid-statement",
        "a query must be one atom",
        "define an atom by a rule, and ask for that",
        at,
      );
    if (this.program.query)
      throw new Fault("invalid-statement", "a program can have only one query", "remove the others", at);
    this.take();
    let count = 0;
    const named = (term: Term): Term =>
      term.kind === "variable" && term.name === "_" ? { ...term, name: `#query${count++}` } : mapArguments(term, named);
    const atom = named(literal.atom);
    // As a term, a name without arguments could be taken for a constant.
    const shown: Term = atom.kind === "function" && atom.args.length === 0 ? this.nameTerm(atom) : atom;
    this.context.unmistakable = true;
    this.program.query = {
      head: { kind: "directive", name: "show", terms: [shown] },
      body: [{ ...literal, atom }],
      at,
    };
    this.program.parts[0].rules.push(this.program.query);
  }

  private nameTerm({ functor, at }: Compound): Term {
    return { kind: "call", apply: () => this.values.constant(functor), args: [], at };
  }

  /** A constraint over `$` variables as a head may also give a variable its range. */
  private addRule(at: number, head: Head, body: BodyPart[]): void {
    this.add(at, head, body);
    const [only, another] = head.kind === "disjunction" ? head.disjuncts : [];
    if (another || only?.kind !== "atom" || only.sign !== 2 || only.atom.kind !== "function") return;
    if (this.values.nameOf(only.atom.functor) !== INTEGER_CONSTRAINT) return;
    this.add(at, { kind: "directive", name: "range", terms: only.atom.args }, body);
  }

  private add(at: number, head: Head, body: BodyPart[]): void {
    this.part.rules.push({ head, body, at });
  }

  /** Returns false if the token begins a rule instead. */
  private directive(at: number): boolean {
    const name = this.lexer.token;
    const read = this.directiveReader(name, at);
    if (!read) return false;
    if (!SHARED_WITH_LPARSE.includes(name)) this.context.unmistakable = true;
    this.take();
    read();
    return true;
  }

  private directiveReader(name: string, at: number): (() => void) | undefined {
    switch (name) {
      case "#const":
        return () => this.constant(at);
      case "#show":
        return () => this.show(at);
      case "#defined":
        return () => this.program.declaredDefined.add(signature(...(this.signature() ?? this.unexpected("name/2."))));
      case "#external":
        return () => this.external(at);
      case "#project":
        return () => this.project(at);
      case "#heuristic":
        return () => this.heuristic(at);
      case "#minimize":
      case "#minimise":
      case "#maximize":
      case "#maximise":
        return () => this.optimize(name.startsWith("#max"));
      case "#program":
        return () => this.programPart(at);
      case "#include":
        return () => this.include(at);
      case "#script":
        return () => this.script(at);
      case "#theory":
        return () => this.theoryDefinition(at);
      case "#disjoint":
        return () => this.unsupported("#disjoint is", "state the differences with $!=", at);
      case "#edge":
        return () => this.edges(at);
      default:
        return undefined;
    }
  }

  private script(at: number): void {
    const { text, base, start } = this.lexer;
    const language = this.accept("(") && this.take();
    const from = this.is(")") ? this.lexer.end : undefined;
    SCRIPT_END.lastIndex = from ?? start;
    const end = SCRIPT_END.exec(text);
    // After a fault, reading goes on behind the next full stop.
    this.lexer.seek(end ? SCRIPT_END.lastIndex - 1 : text.length);
    if (!end) throw new Fault("syntax", "this script never ends", "close it with '#end.'", at);
    if (from === undefined || (language !== "lua" && language !== "python"))
      this.unsupported("this language of #script is", "write #script (lua) or #script (python)", at);
    this.program.scripts.push({ language, code: text.slice(from, end.index), at, codeAt: base + from });
    this.take();
  }

  private name(): Functor {
    if (this.lexer.kind !== "name") this.unexpected("a name that begins with a lower-case letter");
    return this.values.functor(this.take());
  }

  private definition(): [Functor, Term] {
    const functor = this.name();
    this.expect("=");
    const { at } = this;
    const term = this.term();
    if (contains(term, ({ kind }) => kind === "variable" || kind === "pool" || kind === "interval")) {
      throw new Fault(
        "invalid-constant",
        "a constant must have one value",
        "use no variable, pool or interval here",
        at,
      );
    }
    return [functor, term];
  }

  private constant(at: number): void {
    const [functor, term] = this.definition();
    this.endStatement();
    let binding = false;
    if (this.accept("[")) {
      binding = this.accept("override");
      if (!binding) this.expect("default", "'default' or 'override'");
      this.expect("]");
    }
    const earlier = this.program.constants.get(functor);
    if (earlier?.binding === binding) {
      const message = `the constant ${this.values.nameOf(functor)} is defined twice`;
      this.context.reporter.error(
        "invalid-constant",
        at,
        message,
        "remove one definition, or end the one that is to hold with [override]",
      );
    } else if (!earlier?.binding) this.program.constants.set(functor, { term, at, binding });
  }

  /** Reads `name/arity.` if that comes next. */
  private signature(): [Functor, number] | undefined {
    const { lexer } = this;
    const { previousEnd } = lexer;
    const sign = this.accept("-") ? 1 : 0;
    const prefix = this.accept("$") ? "$" : "";
    const name = lexer.kind === "name" && !this.is("not") && prefix + this.take();
    const { at } = this;
    const arity = name && this.accept("/") && lexer.kind === "number" ? Number(this.take()) : undefined;
    if (!name || arity === undefined || !this.accept(".")) return void lexer.seek(previousEnd);
    if (arity > 100_000) throw new Fault("too-large", "this arity is too large", "give the number of arguments", at);
    this.context.unmistakable = true;
    return [this.values.functor(name) | sign, arity];
  }

  private optionalBody(): BodyPart[] {
    if (this.accept(":")) return this.body();
    this.endStatement("':' or '.'");
    return [];
  }

  private atom(): Term {
    const { at } = this;
    return this.asAtom(this.term(), at);
  }

  private show(at: number): void {
    const shown = this.signature();
    if (shown) {
      this.program.visibility.set(signature(...shown), true);
      if (this.values.nameOf(shown[0])[0] !== "$") this.program.shownAt.set(signature(...shown), at);
    }
    if (shown || this.accept(".")) return void (this.program.showByDefault = false);
    const term = this.term();
    if (term.kind === "function" && term.args.length === 0 && this.is("."))
      this.program.shownNames.set(term.functor, at);
    this.add(at, { kind: "directive", name: "show", terms: [term] }, this.optionalBody());
  }

  private external(at: number): void {
    const atom = this.atom();
    const body = this.optionalBody();
    let value = valueTerm(this.values.constant(this.values.functor("false")));
    if (this.accept("[")) {
      value = this.term();
      this.expect("]");
    }
    this.add(at, { kind: "directive", name: "external", atom, terms: [value] }, body);
  }

  private edges(at: number): void {
    const { at: start } = this;
    const heads = alternativesOf(this.term()).map((pair): Head => {
      if (pair.kind === "function" && pair.functor === TUPLE && pair.args.length === 2)
        return { kind: "directive", name: "edge", terms: pair.args };
      throw new Fault("syntax", "an edge is a pair of terms", "write #edge (U,V) : body.", start);
    });
    const body = this.optionalBody();
    for (const head of heads) this.add(at, head, body);
  }

  private project(at: number): void {
    this.program.hasProjection = true;
    const projected = this.signature();
    const args = Array.from({ length: projected?.[1] ?? 0 }, (_, i): Term => ({ kind: "variable", name: `X${i}`, at }));
    const atom: Term = projected ? { kind: "function", functor: projected[0], args, at } : this.atom();
    this.add(at, { kind: "directive", name: "project", atom, terms: [] }, projected ? [] : this.optionalBody());
  }

  private heuristic(at: number): void {
    const atom = this.atom();
    const body = this.optionalBody();
    this.expect("[", "a value and a modifier, such as [1, sign]");
    const terms = this.weightAndPriority();
    this.expect(",");
    terms.push(this.term());
    this.expect("]");
    this.add(at, { kind: "directive", name: "heuristic", atom, terms }, body);
  }

  private weightAndPriority(): Term[] {
    return [this.term(), this.accept("@") ? this.term() : integerTerm(0)];
  }

  private cost(maximize: boolean): Head {
    const { at } = this;
    const terms = this.weightAndPriority();
    if (terms[0].kind === "function" && terms[0].args.length > 0) {
      const message = "a weight must be an integer, not an atom, so this element is ignored";
      this.context.reporter.warn("operation-undefined", at, message, "write the weight first: 1,X : p(X)");
      this.context.reporter.explained.add(at);
    }
    if (maximize) terms[0] = this.operation("negate", at, terms[0]);
    return { kind: "directive", name: "minimize", terms: this.accept(",") ? [...terms, ...this.terms()] : terms };
  }

  private optimize(maximize: boolean): void {
    this.braced(() => this.add(this.at, this.cost(maximize), this.condition()));
    this.endStatement();
  }

  private programPart(at: number): void {
    const name = this.values.nameOf(this.name());
    let parameters: Functor[] = [];
    if (this.accept("(")) {
      if (!this.is(")")) parameters = this.separated(",", () => this.name());
      this.expect(")");
    }
    this.endStatement();
    this.part = new Part(name, parameters, at);
    this.program.parts.push(this.part);
  }

  private include(at: number): void {
    if (this.accept("<")) {
      this.expect("incmode", "'incmode', the only library");
      this.expect(">");
      this.program.incremental = true;
      this.program.incrementalAt = at;
      return this.endStatement();
    }
    if (this.lexer.kind !== "string") this.unexpected("a file name in double quotes, or <incmode>");
    const path = this.take().slice(1, -1).replace(/\\(.)/g, "$1");
    this.endStatement();
    const { reporter, open } = this.context;
    const source = this.context.include(path, this.source.name);
    if (!source) {
      reporter.error(
        "missing-file",
        at,
        `there is no file ${path} to include`,
        "the path counts from this file's folder",
      );
    } else if (open.includes(source.name)) {
      const cycle = [...open.slice(open.indexOf(source.name)), source.name].join(" includes ");
      reporter.warn("file-included", at, `include cycle: ${cycle}`, "each file is read once; remove this #include");
    } else if (open.length > MOST_OPEN_FILES) {
      reporter.error(
        "too-large",
        at,
        `includes are nested more than ${MOST_OPEN_FILES} deep`,
        "list the files in one place",
      );
    } else if (!this.context.seen.has(source.name)) {
      new GringoParser(this.context, source).file(this.part);
      this.part = this.program.parts[0];
    }
  }
}
