import type { Control } from "../../base/control.js";
import type { GroundProgram, Literal } from "../../program/ground-program.js";
import type { Source } from "../../syntax/source.js";
import { NumericReader } from "./numeric.js";

/** A first line of numbers alone begins no sensible program in either language, unless a brace follows it. */
export function looksLikeSmodels(text: string): boolean {
  return /^\s*\d+(?:[ \t]+\d|[ \t]*\n\s*\d|\s*$)/.test(text.slice(0, 4096));
}

/** Reads lparse's numeric format, with clasp's rule types 90 to 92 for external atoms. */
export function readSmodels(source: Source, control: Control): GroundProgram {
  const reader = new NumericReader(source, "smodels", control);
  const { program } = reader;
  readSection(reader, "a rule type", (type) => readRule(reader, type));
  readSection(reader, "an atom", (id) => {
    if (reader.atLineEnd()) reader.expected("the atom's name");
    reader.addOutput(reader.restOfLine(), reader.atomNumbered(id));
  });
  expectLabel(reader, "B+");
  readSection(reader, "an atom", (id) => program.addRule(false, [], [-reader.atomNumbered(id)]));
  expectLabel(reader, "B-");
  readSection(reader, "an atom", (id) => program.addRule(false, [], [reader.atomNumbered(id)]));
  if (reader.nextLine() && reader.text[reader.at] === "E") {
    expectLabel(reader, "E");
    readSection(reader, "an atom", (id) => program.externals.set(reader.atomNumbered(id), "free"));
    reader.nextLine();
  }
  program.requestedAnswers = reader.integer("the number of answer sets", 0);
  if (reader.nextLine()) reader.fail("text follows the end of the smodels program", "give one ground program a run");
  return program;
}

/** Lines that each begin with a number, up to the line "0". */
function readSection(reader: NumericReader, what: string, readLine: (first: number) => void): void {
  for (;;) {
    reader.nextLine();
    const first = reader.integer(what, 0);
    if (first === 0) return;
    readLine(first);
    reader.endLine();
  }
}

function expectLabel(reader: NumericReader, label: string): void {
  reader.nextLine();
  if (!reader.text.startsWith(label, reader.at)) reader.expected(`'${label}'`);
  reader.at += label.length;
}

function readRule(reader: NumericReader, type: number): void {
  const { program } = reader;
  switch (type) {
    case 1:
    case 3:
    case 8: {
      for (let heads = type === 1 ? 1 : reader.count(); heads > 0; heads--) program.head(reader.atom());
      program.endHead();
      const [size, negative] = readSizes(reader);
      for (let i = 0; i < size; i++) program.body(i < negative ? -reader.atom() : reader.atom());
      return program.endRule(type === 3);
    }
    case 2: {
      const head = reader.atom();
      const sizes = readSizes(reader);
      const bound = reader.integer("a bound");
      const body = readLiterals(reader, sizes);
      return reader.addWeightRule(false, [head], bound, body, new Array<number>(body.length).fill(1));
    }
    case 5: {
      const head = reader.atom();
      const bound = reader.integer("a bound");
      const body = readLiterals(reader, readSizes(reader));
      const weights = body.map(() => reader.integer("a weight", 0));
      return reader.addWeightRule(false, [head], bound, body, weights);
    }
    case 6: {
      reader.integer("the 0 of a minimize statement", 0, 0);
      const priority = program.objectives.size;
      program.objective(priority);
      const literals = readLiterals(reader, readSizes(reader));
      return literals.forEach((literal) => reader.addCost(priority, literal, reader.integer("a weight")));
    }
    case 90:
      return void reader.integer("the 0 that begins a step", 0, 0);
    case 91:
      return void program.externals.set(reader.atom(), EXTERNAL_VALUES[reader.integer("a truth value", 0, 2)]);
    case 92:
      return void program.externals.delete(reader.atom());
    default:
      reader.fail(`${type} is not a rule type of the smodels format`, "the types are 1, 2, 3, 5, 6 and 8");
  }
}

export const EXTERNAL_VALUES = ["false", "true", "free"] as const;

function readSizes(reader: NumericReader): [number, number] {
  const size = reader.count();
  return [size, reader.integer("the number of negative literals", 0, size)];
}

function readLiterals(reader: NumericReader, [size, negative]: [number, number]): Literal[] {
  const literals: Literal[] = [];
  for (let i = 0; i < size; i++) literals.push(i < negative ? -reader.atom() : reader.atom());
  return literals;
}
