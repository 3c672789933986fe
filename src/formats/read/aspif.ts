import type { Control } from "../../base/control.js";
import { ALWAYS, type GroundProgram, type Literal } from "../../program/ground-program.js";
import { edgeAtom } from "../../program/theory-atoms.js";
import type { Source } from "../../syntax/source.js";
import { TheoryReader } from "./aspif-theory.js";
import { NumericReader } from "./numeric.js";

/** In the order of their codes. */
export const ASPIF_VALUES = ["free", "true", "false"] as const;
export const ASPIF_MODIFIERS = ["level", "sign", "factor", "init", "true", "false"] as const;

export function looksLikeAspif(text: string): boolean {
  return /^\s*asp[ \t]+\d/.test(text.slice(0, 4096));
}

/** Reads aspif 1 (Kaminski, Schaub and Wanko 2017, appendix A), a step at a time. The first is read at once. */
export class AspifReader {
  readonly program: GroundProgram;
  /** Whether another step follows. */
  hasMore = false;
  private readonly reader: NumericReader;
  private readonly theory: TheoryReader;
  private readonly isIncremental: boolean;
  private readonly released = new Set<number>();
  /** The external atom that makes the last step's assumptions hold. */
  private assuming: number | undefined;

  constructor(source: Source, control: Control) {
    const reader = (this.reader = new NumericReader(source, "aspif", control));
    this.program = reader.program;
    this.theory = new TheoryReader(reader);
    reader.nextLine();
    reader.at += "asp".length;
    if (reader.count() !== 1) reader.fail("only version 1 of aspif is supported", "give wasmodels the source program");
    reader.count();
    reader.count();
    this.isIncremental = reader.restOfLine().split(/\s+/).includes("incremental");
    this.readStep();
  }

  readStep(): void {
    const { reader, program, released } = this;
    const assumed: Literal[] = [];
    for (;;) {
      reader.nextLine();
      const type = reader.integer("a statement type", 0, 10);
      if (type === 0) break;
      if (type === 9) this.theory.read();
      else readStatement(reader, type, released, assumed);
      reader.endLine();
    }
    this.theory.endStep();
    this.hasMore = reader.nextLine();
    if (this.hasMore && !this.isIncremental) {
      reader.fail("this aspif file goes on after its end", "a file of several steps begins 'asp 1 0 0 incremental'");
    }
    for (const atom of program.externals.keys()) {
      if (released.has(atom) || atom === this.assuming) program.externals.delete(atom);
    }
    this.assuming = this.hasMore && assumed.length > 0 ? program.newAtom() : undefined;
    if (this.assuming) program.externals.set(this.assuming, "true");
    for (const literal of assumed) program.addRule(false, [], this.assuming ? [this.assuming, -literal] : [-literal]);
  }
}

function readStatement(reader: NumericReader, type: number, released: Set<number>, assumed: Literal[]): void {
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
      return reader.addOutput(reader.countedText(), readCondition(reader));
    case 5: {
      const atom = reader.atom();
      const value = reader.integer("a truth value", 0, 3);
      return void (value === 3 ? released.add(atom) : program.externals.set(atom, ASPIF_VALUES[value]));
    }
    case 6:
      for (let n = reader.count(); n > 0; n--) assumed.push(reader.literal());
      return;
    case 7: {
      const modifier = ASPIF_MODIFIERS[reader.integer("a heuristic modifier", 0, 5)];
      const atom = reader.atom();
      const value = reader.integer("a value");
      const priority = reader.integer("a priority", 0);
      return void program.heuristics.push({ atom, modifier, value, priority, condition: readCondition(reader) });
    }
    case 8: {
      const [from, to] = [reader.integer("a node"), reader.integer("a node")];
      const condition = readCondition(reader);
      return void program.theoryAtoms.push(edgeAtom(`${from}`, `${to}`, condition === ALWAYS ? [] : [condition], -1));
    }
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
