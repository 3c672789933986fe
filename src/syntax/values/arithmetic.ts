import { Fault } from "../limits.js";

function exact(result: number): number {
  if (result > Number.MAX_SAFE_INTEGER || result < -Number.MAX_SAFE_INTEGER) {
    throw new Fault(
      "too-large",
      "an integer here exceeds 2^53 - 1",
      "use smaller numbers, or bound the rule that makes them grow",
    );
  }
  return result;
}

function bitwise(
  narrow: (a: number, b: number) => number,
  wide: (a: bigint, b: bigint) => bigint,
): (a: number, b: number) => number {
  return (a, b) => {
    if ((a | 0) === a && (b | 0) === b) return narrow(a, b);
    return Number.isNaN(a + b) ? NaN : exact(Number(wide(BigInt(a), BigInt(b))));
  };
}

function power(base: number, exponent: number): number {
  if (Number.isNaN(base + exponent)) return NaN;
  if (exponent < 0) return base === 0 ? NaN : 0;
  if (Math.abs(base) <= 1) return exponent === 0 ? 1 : exponent % 2 === 0 ? base * base : base;
  let result = 1;
  for (let i = 0; i < exponent; i++) result = exact(result * base);
  return result;
}

/** Exact integer operations. NaN stands for an undefined operand or result. */
export const ARITHMETIC = {
  add: (a: number, b: number) => exact(a + b),
  subtract: (a: number, b: number) => exact(a - b),
  multiply: (a: number, b: number) => exact(a * b),
  divide: (a: number, b: number) => (a - (a % b)) / b,
  /** For solving equations: undefined unless the division leaves nothing over. */
  divideExactly: (a: number, b: number) => (a % b === 0 ? a / b : NaN),
  remainder: (a: number, b: number) => a % b,
  /** lparse's `mod`. */
  modulo: (a: number, b: number) => (a % b < 0 ? exact((a % b) + b) : a % b),
  power,
  and: bitwise(
    (a, b) => a & b,
    (a, b) => a & b,
  ),
  or: bitwise(
    (a, b) => a | b,
    (a, b) => a | b,
  ),
  xor: bitwise(
    (a, b) => a ^ b,
    (a, b) => a ^ b,
  ),
  negate: (a: number) => 0 - a,
  complement: (a: number) => exact(-a - 1),
  absolute: (a: number) => Math.abs(a),
} satisfies Record<string, (a: number, b: number) => number>;

export type Operator = keyof typeof ARITHMETIC;

export type Relation = "=" | "!=" | "<" | "<=" | ">" | ">=";

export const NEGATED: Record<Relation, Relation> = { "=": "!=", "!=": "=", "<": ">=", "<=": ">", ">": "<=", ">=": "<" };
export const MIRRORED: Record<Relation, Relation> = {
  "=": "=",
  "!=": "!=",
  "<": ">",
  "<=": ">=",
  ">": "<",
  ">=": "<=",
};

export const isOrder = (relation: Relation): boolean => relation !== "=" && relation !== "!=";

/** Whether the relation holds between two things whose comparison gave `order`. */
export function holds(relation: Relation, order: number): boolean {
  if (order === 0) return relation === "=" || relation === "<=" || relation === ">=";
  return relation === "!=" || relation[0] === (order < 0 ? "<" : ">");
}
