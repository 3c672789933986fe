import { adjacency, stronglyConnected } from "../../base/graph.js";
import { rulesByHead } from "../../program/dependencies.js";
import type { View } from "../view.js";

/** Whether the shown atoms determine the hidden ones, by the test of Janhunen and Oikarinen 2007, section 7. */
export class HiddenPart {
  /** Atoms whose values the shown texts give. */
  readonly isVisible: Uint8Array;
  /** Hidden atoms that are false in every answer set, as `f` in `f :- body, not f`. Their rules are constraints. */
  readonly isDoomed: Uint8Array;
  /** Hidden atoms that are chosen, or lie on a cycle through negation. With the visible ones, they determine all. */
  readonly open: number[];

  constructor(readonly view: View) {
    const { program } = view;
    const byHead = rulesByHead(program);
    this.isVisible = new Uint8Array(program.atomCount + 1);
    for (const literal of view.shown.values()) this.isVisible[Math.abs(literal)] = +(Math.abs(literal) !== view.top);
    this.isDoomed = this.isVisible.map((isVisible, atom) => {
      const refutes = (rule: number): boolean =>
        program.weightStart(rule) === 0 && program.bodyOf(rule).includes(-atom);
      return +(!isVisible && byHead.items.subarray(byHead.start[atom], byHead.start[atom + 1]).every(refutes));
    });
    const open = new Set<number>();
    const edges: [head: number, literal: number][] = [];
    for (let rule = 0; rule < program.ruleCount; rule++) {
      const heads = this.hiddenHeads(rule);
      if (heads.length > 1 || program.isChoice(rule)) for (const atom of heads) open.add(atom);
      else if (heads.length === 1) for (const literal of program.bodyOf(rule)) edges.push([heads[0], literal]);
    }
    const graph = adjacency(program.atomCount + 1, (add) =>
      edges.forEach(([head, literal]) => add(head, Math.abs(literal))),
    );
    const component = stronglyConnected(graph).of;
    for (const [head, literal] of edges) if (literal < 0 && component[head] === component[-literal]) open.add(-literal);
    this.open = [...open];
  }

  get isDetermined(): boolean {
    return this.open.length === 0;
  }

  hiddenHeads(rule: number): number[] {
    return [...new Set(this.view.program.headOf(rule))].filter((atom) => !this.isVisible[atom] && !this.isDoomed[atom]);
  }
}
