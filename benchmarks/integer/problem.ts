import type { Random } from "../../src/backends/random.js";
import type { Facts } from "../generators.js";

/** A coefficient, and a 0-1 variable by any name. */
export type Term = [coefficient: number, variable: number | string];
export type Row = [terms: Term[], relation: ">=" | "<=" | "=", bound: number];

/** An instance as an integer program, stated from its data and without any part of wasmodels. */
export interface Twin {
  minimise: Term[];
  rows: Row[];
}

export type Problem = (random: Random) => { facts: Facts; twin?: Twin };

export const between = (random: Random, least: number, most: number): number => least + random.below(most - least + 1);
export const total = (numbers: number[]): number => numbers.reduce((a, b) => a + b, 0);
export const ones = (variables: Term[1][]): Term[] => variables.map((variable) => [1, variable]);
export const negated = (terms: Term[]): Term[] => terms.map(([coefficient, variable]) => [-coefficient, variable]);

/** The values as the coefficients of the variables 1, 2 and so on. */
export const termsOf = (values: number[]): Term[] => values.map((value, i) => [value, i + 1]);

/** The values as facts, each after its number. */
export const numbered = (values: number[]): number[][] => values.map((value, i) => [i + 1, value]);

/** `count` distinct numbers from 1 to `last`. Pre: `count` is at most `last`. */
export function sample(random: Random, count: number, last: number): number[] {
  const chosen = new Set<number>();
  while (chosen.size < count) chosen.add(between(random, 1, last));
  return [...chosen];
}

/** Pre: no row is empty, or has a variable twice. */
export function opbText({ minimise, rows }: Twin): string {
  const numbers = new Map<Term[1], number>();
  const termText = ([coefficient, variable]: Term): string => {
    if (!numbers.has(variable)) numbers.set(variable, numbers.size + 1);
    return `${coefficient < 0 ? "" : "+"}${coefficient} x${numbers.get(variable)}`;
  };
  const sumText = (terms: Term[]): string => terms.map(termText).join(" ");
  const rowText = ([terms, relation, bound]: Row): string =>
    relation === "<=" ? rowText([negated(terms), ">=", -bound]) : `${sumText(terms)} ${relation} ${bound} ;\n`;
  const body = `min: ${sumText(minimise)} ;\n${rows.map(rowText).join("")}`;
  return `* #variable= ${numbers.size} #constraint= ${rows.length}\n${body}`;
}
