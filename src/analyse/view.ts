import { inputAtoms } from "../program/dependencies.js";
import { differencesOf } from "../program/differences.js";
import { ALWAYS, GroundProgram, type Literal } from "../program/ground-program.js";
import { copyTheoryAtoms } from "../program/theory-atoms.js";
import type { Truth } from "./prover.js";

/**
 * A copy of a ground program's rules and theory atoms. It has rules in place of external atoms, and one literal for
 * each shown text.
 */
export class View {
  readonly program = new GroundProgram();
  readonly shown = new Map<string, Literal>();
  /** A fact. */
  readonly top: number;

  constructor(
    readonly source: GroundProgram,
    { withoutTheories = false } = {},
  ) {
    const { program, shown } = this;
    program.atomCount = source.atomCount;
    program.appendRules(source, 0, (atom) => atom);
    if (!withoutTheories) copyTheoryAtoms(source, program);
    for (const [atom, value] of inputAtoms(source)) program.addRule(value === "free", [atom], []);
    program.addRule(false, [(this.top = program.newAtom())], []);
    for (const [i, condition] of source.outputCondition.view().entries())
      this.addCondition(shown, source.nameOf(source.outputName.data[i]), condition);
  }

  /** Makes the name's literal hold where the condition does, too. */
  addCondition(literals: Map<string, Literal>, name: string, condition: Literal): void {
    const [earlier, literal] = [literals.get(name), condition === ALWAYS ? this.top : condition];
    if (earlier === undefined || earlier === literal) return void literals.set(name, literal);
    const either = this.program.newAtom();
    for (const each of [earlier, literal]) this.program.addRule(false, [either], [each]);
    literals.set(name, either);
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

  shownIn(holds: Truth): string[] {
    return [...this.shown].filter(([, literal]) => holds(literal)).map(([name]) => name);
  }
}

/** At each of the priorities. */
export function costsOf(
  program: GroundProgram,
  holds: Truth,
  priorities: readonly number[] = prioritiesOf(program),
): number[] {
  return priorities.map((priority) => {
    const objective = program.objectives.get(priority);
    const paid = objective?.weights.view().filter((_, i) => holds(objective.literals.data[i]));
    return paid?.reduce((sum, weight) => sum + weight, objective!.offset) ?? 0;
  });
}

/** The most important comes first. */
export function prioritiesOf(...programs: GroundProgram[]): number[] {
  return [...new Set(programs.flatMap(({ objectives }) => [...objectives.keys()]))].sort((a, b) => b - a);
}

/** Whether it has `&diff`, and not just `#edge`. */
export function hasValues(program: GroundProgram): boolean {
  const graph = differencesOf(program);
  return graph?.edges.some(({ from }) => !graph.isVertex(from)) ?? false;
}
