import { IntList } from "../base/lists.js";
import { TRUE } from "./theory.js";

/** Classes of equivalent signed nodes, by union-find. The least node represents its class, so TRUE does. */
export class Equivalences {
  /** Some node is equivalent to its own negation. */
  contradictory = false;
  private readonly parent: IntList;

  constructor(nodes: number) {
    this.parent = new IntList(nodes + 1);
    for (let node = 0; node <= Math.max(nodes, TRUE); node++) this.parent.push(node);
  }

  get nodeCount(): number {
    return this.parent.length - 1;
  }

  newNode(): number {
    this.parent.push(this.parent.length);
    return this.nodeCount;
  }

  find(signed: number): number {
    const parent = this.parent.data;
    for (;;) {
      const node = signed < 0 ? -signed : signed;
      const above = parent[node];
      if (above === node) return signed;
      const skipped = (parent[node] = above < 0 ? -parent[-above] : parent[above]);
      signed = signed < 0 ? -skipped : skipped;
    }
  }

  /** Returns whether the two were apart. */
  merge(a: number, b: number): boolean {
    a = this.find(a);
    b = this.find(b);
    if (a === -b) this.contradictory = true;
    if (a === b || a === -b) return false;
    if (Math.abs(a) > Math.abs(b)) this.parent.data[Math.abs(a)] = a < 0 ? -b : b;
    else this.parent.data[Math.abs(b)] = b < 0 ? -a : a;
    return true;
  }
}
