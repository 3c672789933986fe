/** Numbers the names of a program. Unlike a `Map`, it finds a piece of a text without making a string of it. */
export class Names {
  readonly texts: string[] = [];
  /** For each slot: a name's hash, and its number plus one. */
  private slots = new Int32Array(128);

  has(name: string): boolean {
    return this.slots[this.slotOf(name, 0, name.length, hashOf(name, 0, name.length)) + 1] !== 0;
  }

  /** The number of the name `text[start .. end)`, which is added if it is new. */
  numberOf(text: string, start: number, end: number): number {
    const { slots, texts } = this;
    const hash = hashOf(text, start, end);
    const slot = this.slotOf(text, start, end, hash);
    if (slots[slot + 1] !== 0) return slots[slot + 1] - 1;
    slots[slot] = hash;
    slots[slot + 1] = texts.push(text.slice(start, end));
    if (4 * texts.length > slots.length) this.grow();
    return texts.length - 1;
  }

  private slotOf(text: string, start: number, end: number, hash: number): number {
    const { slots, texts } = this;
    const mask = slots.length - 2;
    for (let slot = hash & mask; ; slot = (slot + 2) & mask) {
      if (slots[slot + 1] === 0) return slot;
      if (slots[slot] !== hash) continue;
      const known = texts[slots[slot + 1] - 1];
      if (known.length === end - start && text.startsWith(known, start)) return slot;
    }
  }

  private grow(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(2 * old.length));
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = old[from] & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
  }
}

function hashOf(text: string, start: number, end: number): number {
  let hash = 0x2545f491;
  for (let i = start; i < end; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash ^ (hash >>> 15);
}
