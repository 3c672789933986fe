import { undefinedExternals } from "../program/dependencies.js";
import { ALWAYS, type GroundProgram, type Literal } from "../program/ground-program.js";
import { ASPIF_MODIFIERS, ASPIF_VALUES, utf8Width } from "./aspif-reader.js";
import { ByteWriter, type Destination } from "./byte-writer.js";
import { costTerms, objectivesInOrder, warnOfWideWeights } from "./writing.js";

export function writeAspif(program: GroundProgram, destination: Destination): void {
  warnOfWideWeights(program, destination);
  if ((program.requestedAnswers ?? 1) !== 1) {
    destination.warn(
      "aspif cannot say how many answer sets are wanted",
      `give the solver -n ${program.requestedAnswers}`,
    );
  }
  const out = new ByteWriter(destination);
  const endWithCondition = (condition: Literal): void => {
    out.number(condition === ALWAYS ? 0 : 1);
    if (condition !== ALWAYS) out.number(condition);
    out.endLine();
  };
  out.line("asp 1 0 0");
  writeRules(program, out);
  for (const [priority, objective] of objectivesInOrder(program)) {
    const terms = costTerms(objective, -(program.atomCount + 1));
    out.numbers(2, priority, terms.length);
    for (const term of terms) out.numbers(...term);
    out.endLine();
  }
  if (program.projection) {
    out.numbers(3, program.projection.length);
    for (const atom of program.projection) out.number(atom);
    out.endLine();
  }
  for (const [atom, value] of undefinedExternals(program)) out.line(`5 ${atom} ${ASPIF_VALUES.indexOf(value)}`);
  for (const { modifier, atom, value, priority, condition } of program.heuristics) {
    out.numbers(7, ASPIF_MODIFIERS.indexOf(modifier), atom, value, priority);
    endWithCondition(condition);
  }
  for (let i = 0; i < program.outputName.length; i++) {
    const text = program.nameOf(program.outputName.data[i]);
    let bytes = 0;
    for (let at = 0; at < text.length; at++) bytes += utf8Width(text.charCodeAt(at));
    out.numbers(4, bytes);
    out.word(text);
    endWithCondition(program.outputCondition.data[i]);
  }
  out.line("0");
  out.flush();
}

function writeRules(program: GroundProgram, out: ByteWriter): void {
  const [literals, start, bodyStart] = program.arrays();
  for (let rule = 0; rule < program.ruleCount; rule++) {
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
