import { inputError } from "../../base/errors.js";
import { undefinedExternals } from "../../program/dependencies.js";
import { ALWAYS, type ExternalValue, type GroundProgram, type Literal } from "../../program/ground-program.js";
import { ASPIF_MODIFIERS, ASPIF_VALUES } from "../read/aspif.js";
import { TheoryWriter } from "./aspif-theory.js";
import { ByteWriter, type Destination, type StatementSink } from "./byte-writer.js";
import { costTerms, freeingRules, objectivesInOrder, warnOfWideWeights, writeCountedText } from "./writing.js";

const RELEASE = 3;

/** `nextStep`, if given, extends the program and returns true, until there is no further step. */
export function writeAspif(program: GroundProgram, destination: Destination, nextStep?: () => boolean): void {
  if ((program.requestedAnswers ?? 1) !== 1) {
    destination.warn(
      "aspif cannot say how many answer sets are wanted",
      `give the solver -n ${program.requestedAnswers}`,
    );
  }
  const out = new ByteWriter(destination);
  const writer = new StepWriter(program, out, nextStep !== undefined);
  out.line(nextStep ? "asp 1 0 0 incremental" : "asp 1 0 0");
  do writer.writeStep();
  while (nextStep?.());
  out.flush();
  warnOfWideWeights(program, destination);
}

/** Writes what a program has gained since the last step. */
export class StepWriter {
  private readonly written = { rules: 0, heuristics: 0, outputs: 0, projection: 0, theoryAtoms: 0 };
  private readonly costs = new Map<number, { size: number; offset: number }>();
  private externals = new Map<number, ExternalValue>();
  private readonly released = new Set<number>();
  private readonly theory: TheoryWriter;
  /** An atom that no rule ever has, whose negation bears the fixed costs. */
  private never: number | undefined;

  constructor(
    private readonly program: GroundProgram,
    private readonly out: StatementSink,
    private readonly grows: boolean,
  ) {
    this.theory = new TheoryWriter(out);
  }

  writeStep(): void {
    const { program, out, written } = this;
    const theoryAtoms = program.theoryAtoms.slice(written.theoryAtoms);
    writeRules(program, written.rules, freeingRules(program, theoryAtoms), out);
    this.theory.writeStep(theoryAtoms);
    this.writeObjectives();
    if (program.projection) {
      out.numbers(3, program.projection.length - written.projection);
      for (const atom of program.projection.slice(written.projection)) out.number(atom);
      out.endLine();
    }
    this.writeExternals();
    for (const { modifier, atom, value, priority, condition } of program.heuristics.slice(written.heuristics)) {
      out.numbers(7, ASPIF_MODIFIERS.indexOf(modifier), atom, value, priority);
      this.endWithCondition(condition);
    }
    for (let i = written.outputs; i < program.outputName.length; i++) {
      out.number(4);
      writeCountedText(out, program.nameOf(program.outputName.data[i]));
      this.endWithCondition(program.outputCondition.data[i]);
    }
    this.statement(0);
    written.rules = program.ruleCount;
    written.theoryAtoms = program.theoryAtoms.length;
    written.heuristics = program.heuristics.length;
    written.outputs = program.outputName.length;
    written.projection = program.projection?.length ?? 0;
  }

  private writeObjectives(): void {
    const { program, out } = this;
    for (const [priority, objective] of objectivesInOrder(program)) {
      const { size, offset } = this.costs.get(priority) ?? { size: 0, offset: 0 };
      this.never ??= this.grows ? program.newAtom() : program.atomCount + 1;
      const terms = costTerms({ ...objective, offset: objective.offset - offset }, -this.never, size);
      this.costs.set(priority, { size: objective.literals.length, offset: objective.offset });
      out.numbers(2, priority, terms.length);
      for (const term of terms) out.numbers(...term);
      out.endLine();
    }
  }

  private writeExternals(): void {
    const { program, externals: earlier, released } = this;
    this.externals = undefinedExternals(program);
    for (const atom of earlier.keys()) {
      if (this.externals.has(atom) || program.hasRule(atom)) continue;
      this.statement(5, atom, RELEASE);
      released.add(atom);
    }
    for (const [atom, value] of this.externals) {
      if (released.has(atom) && value !== "false") {
        throw inputError(
          "unsupported",
          "aspif cannot make a released atom external again",
          "declare each atom in one step only",
        );
      }
      if (earlier.get(atom) !== value) this.statement(5, atom, ASPIF_VALUES.indexOf(value));
    }
  }

  private statement(...numbers: number[]): void {
    this.out.numbers(...numbers);
    this.out.endLine();
  }

  private endWithCondition(condition: Literal): void {
    const { out } = this;
    out.number(condition === ALWAYS ? 0 : 1);
    if (condition !== ALWAYS) out.number(condition);
    out.endLine();
  }
}

function writeRules(
  program: GroundProgram,
  first: number,
  isImplied: (rule: number) => boolean,
  out: StatementSink,
): void {
  const [literals, start, bodyStart] = program.arrays();
  for (let rule = first; rule < program.ruleCount; rule++) {
    if (isImplied(rule)) continue;
    const weighted = program.weightStart(rule) !== 0;
    out.number(1);
    out.number(program.isChoice(rule) ? 1 : 0);
    out.number(bodyStart[rule] - start[rule]);
    for (let i = start[rule]; i < bodyStart[rule]; i++) out.number(literals[i]);
    out.number(weighted ? 1 : 0);
    if (weighted) out.number(program.bound(rule));
    out.number(start[rule + 1] - bodyStart[rule]);
    for (let i = bodyStart[rule]; i < start[rule + 1]; i++) {
      out.number(literals[i]);
      if (weighted) out.number(program.weight(rule, i));
    }
    out.endLine();
  }
}
