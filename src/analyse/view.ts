import { inputAtoms } from "../program/dependencies.js";
import { refuseDifferences, type Differences } from "../program/differences.js";
import { ALWAYS, GroundProgram, type Literal } from "../program/ground-program.js";

/** A copy of a ground program that has rules in place of external atoms, and one literal for each shown text. */
export class View {
  readonly program = new GroundProgram();
  readonly shown = new Map<string, Literal>();
  /** A fact. */
  readonly top: number;

  /** An analysis that can obey difference constraints gives those that the copy is to have. */
  constructor(
    readonly source: GroundProgram,
    differences?: Differences,
  ) {
    const { program, shown } = this;
    if (!differences) refuseDifferences(source, "this analysis");
    program.differences = differences;
    program.atomCount = source.atomCount;
    for (let rule = 0; rule < source.ruleCount; rule++)
      program.addWithBodyOf(source.isChoice(rule), source.headOf(rule), source, rule);
    for (const [atom, value] of inputAtoms(source)) program.addRule(value === "free", [atom], []);
    program.addRule(false, [(this.top = program.newAtom())], []);
    for (const [i, condition] of source.outputCondition.view().entries()) {
      const name = source.nameOf(source.outputName.data[i]);
      const [earlier, literal] = [shown.get(name), condition === ALWAYS ? this.top : condition];
      shown.set(name, earlier === undefined ? literal : program.newAtom());
      if (earlier !== undefined)
        for (const each of [earlier, literal]) program.addRule(false, [shown.get(name)!], [each]);
    }
  }

  withShown(shown: Map<string, Literal>): View {
    return Object.assign(Object.create(View.prototype) as View, this, { shown });
  }

  /** The literal that holds when the text is shown. */
  literalOf(name: string): Literal {
    return this.shown.get(name) ?? -this.top;
  }

  /** The literals that hold when just these texts are shown. */
  showing(names: ReadonlySet<string>): Literal[] {
    const hidden = [...this.shown].filter(([name]) => !names.has(name));
    return [...Array.from(names, (name) => this.literalOf(name)), ...hidden.map(([, literal]) => -literal)];
  }

  shownIn(holds: (literal: Literal) => boolean): string[] {
    return [...this.shown].filter(([, literal]) => holds(literal)).map(([name]) => name);
  }

  /** At each of the priorities. */
  costsIn(holds: (literal: Literal) => boolean, priorities: readonly number[] = prioritiesOf(this)): number[] {
    return priorities.map((priority) => {
      const objective = this.source.objectives.get(priority);
      const paid = objective?.weights.view().filter((_, i) => holds(objective.literals.data[i]));
      return paid?.reduce((sum, weight) => sum + weight, objective!.offset) ?? 0;
    });
  }
}

/** The most important comes first. */
export function prioritiesOf(...views: View[]): number[] {
  return [...new Set(views.flatMap(({ source }) => [...source.objectives.keys()]))].sort((a, b) => b - a);
}
