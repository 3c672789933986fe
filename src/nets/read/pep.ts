/** The low-level nets of the PEP tool: sections of one node or arc a line, each with fields that a letter begins. */
import { inputError } from "../../base/errors.js";
import { placeIn, type Source } from "../../syntax/source.js";
import type { Net, NetNode } from "../net.js";

/** Blocks, texts and phantom transitions, which have no part in the net's behaviour. */
const IGNORED_SECTIONS = ["BL", "TX", "PTR", "PTP", "PPT"];
const HEADER = /^(?:PEP|PTNet|PetriBox|FORMAT_N2?|D(?:BL|PL|TR|PT)\b.*)$/;
const QUOTED = /"[^"]*"|'[^']*'/g;
const NODE = new RegExp(`^(\\d*)\\s*(${QUOTED.source})(.*)$`, "s");
const ARC = /^(\d+)\s*([<>])\s*(\d+)(.*)$/s;
/** A quoted text may go over several lines. */
const ENTRY = /%.*|(?=\S)(?:"[^"]*"|.)+/g;

type Kind = "place" | "transition";

class PepReader {
  private readonly net: Net = { places: [], transitions: [] };
  /** The indexes in the net, by the numbers in the file. */
  private readonly indexes = { place: new Map<number, number>(), transition: new Map<number, number>() };
  private readonly sections = new Set<string>();
  private readonly defaults = { DPL: "", DPT: "" };
  private section = "";
  private lastNumber = 0;
  private offset = 0;

  constructor(private readonly source: Source) {}

  read(): Net {
    for (const { 0: entry, index } of this.source.text.matchAll(ENTRY)) {
      this.offset = index;
      if (entry[0] !== "%") this.readEntry(entry.trimEnd());
    }
    const missing = ["PL", "TR", "TP", "PT"].find((section) => !this.sections.has(section));
    if (missing) this.fail(`the file ends without a section ${missing}`, "it may be cut short; save the net again");
    tellApart(this.net.places, this.indexes.place);
    tellApart(this.net.transitions, this.indexes.transition);
    return this.net;
  }

  private readEntry(entry: string): void {
    const { section } = this;
    if (section === "" && HEADER.test(entry)) {
      const word = entry.slice(0, 3);
      if (word === "DPL" || word === "DPT") this.defaults[word] = entry.slice(3);
    } else if (/^[A-Z]{2,3}$/.test(entry)) {
      this.sections.add((this.section = entry));
      this.lastNumber = 0;
    } else if (section === "") {
      const hint = "only low-level nets (PTNet or PetriBox) are supported; unfold a coloured net first";
      this.fail("this line does not belong to the head of an ll_net file", hint);
    } else if (section === "PL") this.addNode("place", entry);
    else if (section === "TR") this.addNode("transition", entry);
    else if (section === "TP" || section === "PT" || section === "RA") this.addArc(entry);
    else if (!IGNORED_SECTIONS.includes(section))
      this.fail(`the section ${section} is not supported`, "only places, transitions, and ordinary or read arcs are");
  }

  private addNode(kind: Kind, entry: string): void {
    const { source, offset, net } = this;
    const [, digits, quoted, fields] = NODE.exec(entry) ?? this.fail(`expected a ${kind}`, 'write it as 1"name"');
    const number = (this.lastNumber = digits ? Number(digits) : this.lastNumber + 1);
    const indexes = this.indexes[kind];
    if (indexes.has(number)) this.fail(`two ${kind}s have the number ${number}`, "give each a number of its own");
    indexes.set(number, indexes.size);
    const node = { name: quoted.slice(1, -1), label: undefined };
    if (kind === "transition") net.transitions.push({ ...node, takes: new Map(), gives: new Map() });
    else {
      const tokens = field("M", fields, this.defaults.DPL) ?? 0;
      net.places.push({ ...node, tokens, position: () => placeIn(source, offset) });
    }
  }

  private addArc(entry: string): void {
    const { section } = this;
    const match = ARC.exec(entry);
    if (!match || section === (match[2] === "<" ? "PT" : "TP"))
      this.fail(
        "expected an arc",
        `write it as ${section === "PT" ? "place>transition" : "transition<place"}, by number`,
      );
    const [, left, sign, right, fields] = match;
    const place = this.indexOf("place", sign === ">" ? left : right);
    const { takes, gives } = this.net.transitions[this.indexOf("transition", sign === ">" ? right : left)];
    const weight = field("w", fields, this.defaults.DPT) ?? 1;
    if (weight === 0) this.fail("this arc has the weight 0", "remove it, or give it the weight 1");
    // A read arc takes the token and gives it back.
    if (section !== "TP") takes.set(place, weight);
    if (section !== "PT") gives.set(place, weight);
  }

  private indexOf(kind: Kind, digits: string): number {
    const hint = `declare it in the section ${kind === "place" ? "PL" : "TR"}, before the arcs`;
    return this.indexes[kind].get(Number(digits)) ?? this.fail(`no ${kind} has the number ${digits}`, hint);
  }

  private fail(message: string, hint: string): never {
    throw inputError("invalid-net", message, hint, placeIn(this.source, this.offset));
  }
}

function field(letter: string, fields: string, defaults: string): number | undefined {
  const digits = new RegExp(`${letter}\\s*(\\d+)`).exec(`${fields} ${defaults}`.replace(QUOTED, '""'))?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** Nodes that share a name, or have none, get their numbers added to it. */
function tellApart(nodes: readonly NetNode[], indexes: ReadonlyMap<number, number>): void {
  const uses = new Map([["", 1]]);
  for (const { name } of nodes) uses.set(name, (uses.get(name) ?? 0) + 1);
  for (const [number, index] of indexes) {
    const node = nodes[index];
    if (uses.get(node.name) === 1) continue;
    node.label = node.name || undefined;
    do node.name += `#${number}`;
    while (uses.has(node.name));
  }
}

export function readPep(source: Source): Net {
  return new PepReader(source).read();
}
