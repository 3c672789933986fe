import { integers } from "../base/arrays.js";
import { IntList } from "../base/lists.js";
import type { GroundProgram, Literal } from "../program/ground-program.js";
import type { Equivalences } from "./equivalences.js";
import { FALSE, TRUE } from "./theory.js";

/** Node 1 is TRUE, and the atoms follow. */
export function nodeOf(literal: Literal): number {
  return literal > 0 ? literal + 1 : literal - 1;
}

/** Gives each body a node. Bodies that are equal, up to the equivalences known so far, share one. */
export class Bodies {
  /** For each distinct body with a node of its own, the first rule that has it. */
  readonly rules = new IntList();
  readonly nodes = new IntList();
  private readonly keys = new IntList();
  private readonly keyStart = new IntList();
  /** Open addressing; a slot holds an index in `rules`, plus one, below the high bits of the body's hash. */
  private readonly slots: Int32Array;

  constructor(
    private readonly program: GroundProgram,
    private readonly equivalences: Equivalences,
  ) {
    this.slots = integers(2 ** Math.ceil(Math.log2(1.5 * program.ruleCount + 2)));
    this.keyStart.push(0);
  }

  nodeFor(rule: number): number {
    const { program, keys } = this;
    const first = keys.length;
    const weighted = program.weightStart(rule) !== 0;
    for (let i = program.bodyStart.data[rule]; i < program.start.data[rule + 1]; i++) {
      const node = this.equivalences.find(nodeOf(program.literals.data[i]));
      if (weighted || node !== TRUE) keys.push(node);
    }
    const simple = weighted ? 0 : this.sortConjunction(first);
    const node = simple || this.intern(rule, first);
    keys.length = this.keyStart.data[this.rules.length];
    return node;
  }

  /** Sorts the key and drops repeats. Returns the conjunction's node if it needs no new one, else 0. */
  private sortConjunction(first: number): number {
    const { data, length } = this.keys;
    if (length === first) return TRUE;
    if (length - first > 16) data.subarray(first, length).sort();
    let end = first;
    for (let i = first; i < length; i++) {
      const node = data[i];
      if (node === FALSE) return FALSE;
      let place = end;
      while (place > first && data[place - 1] > node) place--;
      if (place > first && data[place - 1] === node) continue;
      for (let j = end++; j > place; j--) data[j] = data[j - 1];
      data[place] = node;
    }
    this.keys.length = end;
    return end === first + 1 ? data[first] : 0;
  }

  private intern(rule: number, first: number): number {
    const { keys, slots } = this;
    let hash = this.program.weightStart(rule) === 0 ? 0 : this.program.bound(rule) | 0;
    for (let i = first; i < keys.length; i++) hash = Math.imul(hash ^ (hash >>> 15) ^ keys.data[i], 0x9e3779b1);
    const mask = slots.length - 1;
    let slot = (hash ^ (hash >>> 15)) & mask;
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const body = (slots[slot] & mask) - 1;
      if (((slots[slot] ^ hash) & ~mask) === 0 && this.isSame(body, rule, first)) return this.nodes.data[body];
    }
    this.rules.push(rule);
    this.nodes.push(this.equivalences.newNode());
    this.keyStart.push(keys.length);
    slots[slot] = (hash & ~mask) | this.rules.length;
    return this.equivalences.nodeCount;
  }

  private isSame(body: number, rule: number, first: number): boolean {
    const { program, keys } = this;
    const start = this.keyStart.data[body];
    const size = keys.length - first;
    if (this.keyStart.data[body + 1] - start !== size) return false;
    for (let i = 0; i < size; i++) if (keys.data[start + i] !== keys.data[first + i]) return false;
    const [ours, theirs] = [program.weightStart(rule), program.weightStart(this.rules.data[body])];
    if (ours === 0 || theirs === 0) return ours === theirs;
    const weights = program.weights.data;
    for (let i = -1; i < size; i++) if (weights[ours + i] !== weights[theirs + i]) return false;
    return true;
  }
}
