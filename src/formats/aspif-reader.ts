import type { Control } from "../base/control.js";
import { ALWAYS, type GroundProgram, type Literal } from "../program/ground-program.js";
import type { Source } from "../syntax/source.js";
import { NumericReader } from "./numeric-reader.js";

/** In the order of their codes. */
export const ASPIF_VALUES = ["free", "true", "false"] as const;
export const ASPIF_MODIFIERS = ["level", "sign", "factor", "init", "true", "false"] as const;

export function looksLikeAspif(text: string): boolean {
  return /^\s*asp[ \t]+\d/.test(text.slice(0, 4096));
}

/** Reads one step of aspif 1 (Kaminski, Schaub and Wanko 2017, appendix A). */
export function readAspif(source: Source, control: Control): GroundProgram {
  const reader = new NumericReader(source, "aspif", control);
  reader.nextLine();
  reader.at += "asp".length;
  if (reader.count() !== 1) reader.fail("only version 1 of aspif is supported", "give wasmodels the source program");
  reader.count();
  reader.count();
  reader.restOfLine();
  const released = new Set<number>();
  for (;;) {
    reader.nextLine();
    const type = reader.integer("a statement type", 0, 10);
    if (type === 0) break;
    readStatement(reader, type, released);
    reader.endLine();
  }
  if (reader.nextLine()) {
    reader.fail("aspif with several steps is not supported", "give one ground program a run, or the source program");
  }
  for (const atom of released) reader.program.externals.delete(atom);
  return reader.program;
}

function readStatement(reader: NumericReader, type: number, released: Set<number>): void {
  const { program } = reader;
  switch (type) {
    case 1:
      return readRule(reader);
    case 2: {
      const priority = reader.integer("a priority");
      program.objective(priority);
      for (let n = reader.count(); n > 0; n--) reader.addCost(priority, reader.literal(), reader.integer("a weight"));
      return;
    }
    case 3:
      program.projection ??= [];
      for (let n = reader.count(); n > 0; n--) program.projection.push(reader.atom());
      return;
    case 4:
      return reader.addOutput(readText(reader), readCondition(reader));
    case 5: {
      const atom = reader.atom();
      const value = reader.integer("a truth value", 0, 3);
      return void (value === 3 ? released.add(atom) : program.externals.set(atom, ASPIF_VALUES[value]));
    }
    case 6:
      for (let n = reader.count(); n > 0; n--) program.addRule(false, [], [-reader.literal()]);
      return;
    case 7: {
      const modifier = ASPIF_MODIFIERS[reader.integer("a heuristic modifier", 0, 5)];
      const atom = reader.atom();
      const value = reader.integer("a value");
      const priority = reader.integer("a priority", 0);
      return void program.heuristics.push({ atom, modifier, value, priority, condition: readCondition(reader) });
    }
    case 8:
      return reader.fail("#edge statements are not supported", "state acyclicity with rules for reachability");
    case 9:
      return reader.fail("theory atoms are not supported", "they need the solver that defines the theory");
    default:
      reader.restOfLine();
  }
}

function readRule(reader: NumericReader): void {
  const { program } = reader;
  const choice = reader.integer("a head type", 0, 1) === 1;
  const head: number[] = [];
  for (let n = reader.count(); n > 0; n--) head.push(reader.atom());
  if (reader.integer("a body type", 0, 1) === 0) {
    for (const atom of head) program.head(atom);
    program.endHead();
    for (let n = reader.count(); n > 0; n--) program.body(reader.literal());
    return program.endRule(choice);
  }
  const bound = reader.integer("a bound");
  const body: Literal[] = [];
  const weights: number[] = [];
  for (let n = reader.count(); n > 0; n--) {
    body.push(reader.literal());
    weights.push(reader.integer("a weight", 0));
  }
  reader.addWeightRule(choice, head, bound, body, weights);
}

function readCondition(reader: NumericReader): Literal {
  const size = reader.count();
  if (size <= 1) return size === 0 ? ALWAYS : reader.literal();
  const body: Literal[] = [];
  while (body.length < size) body.push(reader.literal());
  const atom = reader.program.newAtom();
  reader.program.addRule(false, [atom], body);
  return atom;
}

/** The length counts bytes: of UTF-8, or of a one-byte encoding if the grounder's input had one. */
function readText(reader: NumericReader): string {
  const { text } = reader;
  const length = reader.count();
  const start = reader.at + 1;
  let end = start;
  for (let bytes = 0; bytes < length; end++) {
    if (end >= text.length) reader.fail("the aspif file ends inside this text", "the file is truncated");
    bytes += utf8Width(text.charCodeAt(end));
  }
  if (end - start !== length && !/^[ \t]\d/.test(text.slice(end, end + 2))) end = start + length;
  reader.at = end;
  if (text.charCodeAt(end) > 32) reader.fail("the text that follows does not have this length");
  return text.slice(start, end);
}

/** The bytes that a UTF-16 code unit takes in UTF-8. */
export function utf8Width(code: number): number {
  return code < 0x80 ? 1 : code < 0x800 || (code & 0xf800) === 0xd800 ? 2 : 3;
}
