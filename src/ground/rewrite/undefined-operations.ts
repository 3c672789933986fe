/** Says why arithmetic is undefined, by the operand that is to blame. */
import { advice, either, option, type Hint } from "../../base/advice.js";
import type { WarningCode } from "../../base/codes.js";
import type { Warning } from "../../syntax/reporter.js";
import type { Term } from "../../syntax/tree.js";
import { INFIMUM, SUPREMUM, type Value, type Values } from "../../syntax/values/values.js";

/** The part of the runtime that is needed here. */
interface Warner {
  values: Values;
  warn(code: WarningCode, at: number, describe: () => Warning): void;
}

const LONGEST_OPERAND = 60;

const textOf = (operand: Value, values: Values): string => values.text(operand).slice(0, LONGEST_OPERAND);
const constantIn = (text: string): string | undefined => /^-?([_']*[a-z][\w']*)$/.exec(text)?.[1];

/** `operands` are the values of the operation's variables in the first instance that it drops. */
export function undefinedOperation(operands: readonly Value[], values: Values): Warning {
  const culprit = operands.find((operand) => Number.isNaN(values.numberOf(operand)));
  const text = culprit === undefined ? "some values" : textOf(culprit, values);
  const message = `this operation is undefined for ${text}, and those instances are dropped`;
  if (culprit === undefined) return [message, "look for a division by zero"];
  if (culprit !== SUPREMUM && culprit !== INFIMUM) return [message, integerHint(text)];
  const [aggregate, test] = culprit === SUPREMUM ? ["#min", "X < #sup"] : ["#max", "X > #inf"];
  return [message, `a ${aggregate} without elements is ${text}; give it a default element, or first test ${test}`];
}

const giveConstant = (name: string): Hint => advice`give ${option("c", `${name}=VALUE`)}`;

function integerHint(text: string): Hint {
  if (/^"-?\d+"$/.test(text)) return `it is a string; write ${text.slice(1, -1)} without quotes`;
  const name = constantIn(text);
  if (!name) return "arithmetic needs integers";
  return either(
    `arithmetic needs integers; if ${name} is meant as a constant, define it by #const`,
    giveConstant(name),
  );
}

/** Warns of arithmetic and intervals that have a symbol written in them. Pre: constants are replaced. */
export function warnOfSymbolicOperands(term: Term, runtime: Warner): void {
  if (term.kind === "value" || term.kind === "variable") return;
  const isArithmetic = term.kind === "interval" || (term.kind === "operation" && term.operator !== "negate");
  const symbols = isArithmetic ? symbolsIn(term, runtime.values) : [];
  if (symbols.length === 0) return term.args.forEach((arg) => warnOfSymbolicOperands(arg, runtime));
  const texts = symbols.map((symbol) => textOf(symbol, runtime.values));
  const isHyphenated = term.kind === "operation" && term.operator === "subtract" && texts.length > 1;
  const name = constantIn(texts[0]);
  runtime.warn("operation-undefined", term.at, () => {
    if (!name) return undefinedOperation(symbols, runtime.values);
    const hyphens = isHyphenated ? `; a name cannot have '-', but ${texts.join("_")} is one` : "";
    return [
      `the constant ${name} has no value, so this operation is undefined and its instances are dropped`,
      either(giveConstant(name), `write '#const ${name} = VALUE.' before it${hyphens}`),
    ];
  });
}

function symbolsIn(term: Term, values: Values): Value[] {
  if (term.kind === "value") return Number.isNaN(values.numberOf(term.value)) ? [term.value] : [];
  return term.kind === "operation" || term.kind === "interval"
    ? term.args.flatMap((arg) => symbolsIn(arg, values))
    : [];
}
