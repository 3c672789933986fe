/** Reads ground terms as answer sets print them. It uses no recursion, since they may be very deep. */
import { inputError } from "../../base/errors.js";
import type { Dialect } from "../settings.js";
import type { Value, Values } from "./values.js";

export interface TermBuilder<T> {
  integer(value: number): T;
  /** The name is as it is written: with its sign, with its quotes if it is a string, and empty for a tuple. */
  symbol(name: string, args: T[]): T;
}

const tokens = (symbol: string): RegExp =>
  new RegExp(String.raw`\s*(?:(-?\d+)|(${symbol})(\()?|([,)])|([.{}]|$))`, "y");
const TOKENS = {
  gringo: tokens(String.raw`-?[_']*[a-z][\w']*|"(?:[^"\\\n]|\\["\\n])*"|#inf|#sup|-?(?=\()`),
  lparse: tokens(String.raw`-?[a-z_][\w']*|-?"[^"\n]*"`),
  lparseWithEscapes: tokens(String.raw`-?[a-z_][\w']*|-?"(?:[^"\\\n]|\\["\\n])*"`),
};

/** The terms of a text, between which there may be spaces, commas, full stops or braces. */
export function readTerms<T>(text: string, dialect: Dialect, build: TermBuilder<T>, hasEscapes = false): T[] {
  const pattern = TOKENS[dialect === "lparse" && hasEscapes ? "lparseWithEscapes" : dialect];
  const frames = [{ name: "", args: [] as T[] }];
  let expectsTerm = true;
  for (let offset = 0; offset < text.length || frames.length > 1; offset = pattern.lastIndex) {
    pattern.lastIndex = offset;
    const [, digits, name, opens, mark, filler] = pattern.exec(text) ?? [];
    const isNested = frames.length > 1;
    const isTerm = name !== undefined || Number.isSafeInteger(Number(digits));
    const fitsInside = isTerm ? expectsTerm : mark === ")" || (mark === "," && !expectsTerm);
    if (!(isNested ? fitsInside : isTerm || mark === "," || filler !== undefined)) throw noTerm(text, offset);
    if (digits !== undefined) frames.at(-1)!.args.push(build.integer(Number(digits) + 0));
    else if (opens) frames.push({ name, args: [] });
    else if (name !== undefined) frames.at(-1)!.args.push(build.symbol(name, []));
    else if (mark === ")") {
      const closed = frames.pop()!;
      const isBracketed = closed.name === "" && closed.args.length === 1 && !expectsTerm;
      frames.at(-1)!.args.push(isBracketed ? closed.args[0] : build.symbol(closed.name, closed.args));
    }
    expectsTerm = opens !== undefined || mark === ",";
  }
  return frames[0].args;
}

function noTerm(text: string, offset: number): Error {
  const start = text.lastIndexOf(" ", offset) + 1;
  const piece = text.slice(Math.max(start, offset - 30), offset + 30).trim();
  return inputError(
    "invalid-atom",
    `'${piece}' is no ground atom`,
    'write atoms as an answer set shows them: p(1,a) q("text")',
  );
}

export function readValues(text: string, dialect: Dialect, values: Values): Value[] {
  const functorOf = (name: string): number => (name[0] === "-" ? values.functor(name, 1) + 1 : values.functor(name));
  const build: TermBuilder<Value> = {
    integer: (value) => values.integer(value),
    symbol: (name, args) => values.compound(functorOf(name), args),
  };
  return readTerms(text, dialect, build, values.hasEscapes);
}
