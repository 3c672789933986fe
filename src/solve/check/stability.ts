import { adjacency, stronglyConnected } from "../../base/graph.js";
import { Reduct } from "../../program/reduct.js";
import { translated, type Translation } from "../../translate/completion.js";

/** Finds the loops that keep a model of the completion from being stable, head cycles aside. */
export class StabilityTest {
  private readonly reduct: Reduct;

  constructor(private readonly translation: Translation) {
    this.reduct = new Reduct(translation.rules, translation.component);
  }

  /** The components of the underived atoms that depend on no other (Liu 2006, section 3.5). */
  terminatingLoops(holds: (literal: number) => boolean): number[][] {
    const { rules, byHead, component, literalOf, bodyLiteralOf } = this.translation;
    const atoms = this.reduct.underived((literal) => holds(translated(literalOf, literal)));
    if (atoms.length === 0) return [];
    const nodeOf = new Map(atoms.map((atom, node) => [atom, node]));
    const graph = adjacency(atoms.length, (add) => {
      for (const [node, atom] of atoms.entries()) {
        for (const rule of byHead.items.subarray(byHead.start[atom], byHead.start[atom + 1])) {
          if (!holds(bodyLiteralOf[rule])) continue;
          for (const needed of rules.bodyOf(rule)) {
            if (nodeOf.has(needed) && component[needed] === component[atom]) add(node, nodeOf.get(needed)!);
          }
        }
      }
    });
    const { count, of } = stronglyConnected(graph);
    const loops = Array.from({ length: count }, (): number[] => []);
    const dependent = new Uint8Array(count);
    for (const [node, atom] of atoms.entries()) {
      loops[of[node]].push(atom);
      for (let i = graph.start[node]; i < graph.start[node + 1]; i++) {
        if (of[graph.items[i]] !== of[node]) dependent[of[node]] = 1;
      }
    }
    return loops.filter((_, index) => dependent[index] === 0);
  }
}
