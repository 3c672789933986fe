import { readTerms } from "../syntax/values/ground-terms.js";
import type { Dialect } from "../syntax/settings.js";
import { unquoted } from "../syntax/values/strings.js";

/** A ground term: an integer, a quoted string, or a symbol. */
export type Term = number | string | SymbolTerm;

/** A constant, a function term or an atom. The name is "" for a tuple, and begins with "-" for classical negation. */
export interface SymbolTerm {
  name: string;
  args: Term[];
}

/** How a program writes its terms. */
export interface TermSyntax {
  dialect: Dialect;
  hasEscapes: boolean;
}

/** `symbol("p", 1, "a", symbol("b"))` is `p(1,"a",b)`. */
export function symbol(name: string, ...args: Term[]): SymbolTerm {
  return { name, args };
}

const NAME = /^(-?(_*[a-z][\w']*)?|#inf|#sup)$/;
/** Stops at a term that contains itself. */
const MOST_PIECES = 10_000_000;

/** Only gringo's strings have escapes, unless data needs them. Throws a TypeError for what is no term. */
export function termText(term: Term, hasEscapes = true): string {
  const pieces: string[] = [];
  const todo: (Term | [text: string])[] = [term];
  for (let isFirst = true; todo.length > 0; isFirst = false) {
    const next = todo.pop()!;
    if (Array.isArray(next) && !isFirst) pieces.push(next[0]);
    else if (typeof next === "string") pieces.push(quoted(next, hasEscapes));
    else if (Number.isSafeInteger(next)) pieces.push(String(next));
    else if (isSymbol(next) && pieces.length < MOST_PIECES) {
      const { name, args } = next;
      const isTuple = name === "" || name === "-";
      pieces.push(args.length > 0 || isTuple ? `${name}(` : name);
      if (args.length > 0 || isTuple) todo.push([isTuple && args.length === 1 ? ",)" : ")"]);
      for (let i = args.length - 1; i >= 0; i--) {
        if (Array.isArray(args[i])) throw noTerm(args[i]);
        todo.push(args[i]);
        if (i > 0) todo.push([","]);
      }
    } else throw noTerm(next);
  }
  return pieces.join("");
}

function isSymbol(value: unknown): value is SymbolTerm {
  const { name, args } = (value ?? {}) as Partial<SymbolTerm>;
  return (
    typeof name === "string" &&
    NAME.test(name) &&
    name !== "not" &&
    Array.isArray(args) &&
    (name[0] !== "#" || args.length === 0)
  );
}

function noTerm(value: unknown): TypeError {
  const what =
    typeof value === "object" && value
      ? "name" in value
        ? `a symbol named ${JSON.stringify(value.name)}`
        : "this object"
      : `${String(value)}${typeof value === "bigint" ? "n" : ""}`;
  return new TypeError(
    `${what} is no term: give an integer, a string, or symbol(name, ...args) with a lower-case name`,
  );
}

function quoted(text: string, hasEscapes: boolean): string {
  if (hasEscapes) return `"${text.replace(/["\\\n]/g, (mark) => (mark === "\n" ? "\\n" : `\\${mark}`))}"`;
  if (/["\n]/.test(text))
    throw new TypeError(`lparse's strings cannot hold ${JSON.stringify(text)}: use the dialect "gringo"`);
  return `"${text}"`;
}

/** A name in a ground file may be any text. One that is no term becomes a symbol of that name. */
export function termOf(text: string, dialect: Dialect, hasEscapes = dialect === "gringo"): Term {
  const contentOf = (name: string): string => (hasEscapes ? unquoted(name) : name.slice(1, -1));
  try {
    const terms = readTerms<Term>(
      text,
      dialect,
      {
        integer: (value) => value,
        symbol: (name, args) => (name[0] === '"' && args.length === 0 ? contentOf(name) : { name, args }),
      },
      hasEscapes,
    );
    return terms.length === 1 ? terms[0] : symbol(text);
  } catch {
    return symbol(text);
  }
}
