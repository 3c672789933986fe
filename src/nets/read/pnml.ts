/** Place/transition nets in PNML (ISO/IEC 15909-2), and the older forms that editors still write. */
import { inputError } from "../../base/errors.js";
import { nearest } from "../../base/spelling.js";
import { placeIn, type Source } from "../../syntax/source.js";
import type { Net, NetNode } from "../net.js";
import type { XmlElement } from "./xml.js";

const NODES = ["place", "transition", "referencePlace", "referenceTransition"];
const COLOURED_TYPE = /symmetricnet|highlevel|hlpn|colou?red/i;
const COLOURED_LABELS = ["hlinitialMarking", "hlinscription"];
const PLAIN_ONLY = "only places, transitions and ordinary arcs are supported";

function child(element: XmlElement | undefined, tag: string): XmlElement | undefined {
  return element?.children.find((each) => each.tag === tag);
}

/** The standard has <label><text>. Editors also write <label><value>, <label value>, bare text, or an attribute. */
function labelOf(element: XmlElement, tag: string): string | undefined {
  const label = child(element, tag);
  const written = (child(label, "text") ?? child(label, "value"))?.text ?? label?.attributes.value ?? label?.text;
  return (written ?? element.attributes[tag])?.trim() || undefined;
}

class PnmlReader {
  private readonly net: Net = { places: [], transitions: [] };
  private readonly nodes = new Map<string, XmlElement>();
  /** For each place and transition, its index in the net. */
  private readonly indexes = new Map<XmlElement, number>();
  private readonly priorities = new Set<string>();
  /** For each transition so far, whether PIPE calls it timed. */
  private readonly timings = new Set<boolean>();

  constructor(private readonly source: Source) {}

  read(root: XmlElement): Net {
    const [net, second] = root.children.filter(({ tag }) => tag === "net");
    if (!net) this.fail(root, "the file has no <net>", "export the net again as PNML");
    if (second) this.refuse(second, "the file has more than one net", "put each in a file of its own");
    if (COLOURED_TYPE.test(net.attributes.type ?? "")) this.refuseColours(net);
    const arcs: XmlElement[] = [];
    const pages = [net];
    for (const page of pages) {
      for (const element of page.children) {
        const { tag, attributes, children } = element;
        if (children.some((label) => COLOURED_LABELS.includes(label.tag))) this.refuseColours(element);
        if (tag === "page") pages.push(element);
        else if (tag === "arc") arcs.push(element);
        else if (NODES.includes(tag)) this.addNode(element);
        else if (tag === "net" || tag === "instance" || attributes.source !== undefined)
          this.refuse(element, `<${tag}> is not supported here`, PLAIN_ONLY);
      }
    }
    for (const arc of arcs) this.addArc(arc);
    return this.net;
  }

  private addNode(element: XmlElement): void {
    const { places, transitions } = this.net;
    const name = this.attribute(element, "id");
    if (this.nodes.has(name)) this.fail(element, `two nodes have the id ${name}`, "give each an id of its own");
    this.nodes.set(name, element);
    const label = labelOf(element, "name")?.replace(/\s+/g, " ");
    const node: NetNode = { name, label: label === name ? undefined : label };
    if (element.tag === "place") {
      if (labelOf(element, "capacity") === "1")
        this.refuse(element, "capacities of places are not supported", "remove it, or add a place for the free room");
      const [{ source }, { offset }] = [this, element];
      const tokens = this.count(element, "initialMarking") ?? 0;
      this.indexes.set(element, places.push({ ...node, tokens, position: () => placeIn(source, offset) }) - 1);
    } else if (element.tag === "transition") {
      if (child(element, "delay")) this.refuse(element, `the transition ${name} has a time interval`, PLAIN_ONLY);
      if (element.children.some((each) => each.tag === "toolspecific" && labelOf(each, "subprocess") === "true"))
        this.refuse(
          element,
          `the transition ${name} is a subprocess`,
          "put the places and transitions of its page in its stead",
        );
      if (this.timings.add(labelOf(element, "timed") === "true").size > 1) {
        const message =
          "the net has both immediate and timed transitions, and the priority of the immediate ones is not supported";
        this.refuse(element, message, "make all of one kind, which allows more runs");
      }
      if (this.priorities.add(labelOf(element, "priority") ?? "1").size > 1)
        this.refuse(element, "priorities between transitions are not supported", "give all the same priority");
      this.indexes.set(element, transitions.push({ ...node, takes: new Map(), gives: new Map() }) - 1);
    }
  }

  private addArc(arc: XmlElement): void {
    const kind = labelOf(arc, "type") ?? labelOf(arc, "arctype") ?? "normal";
    if (kind !== "normal") this.refuse(arc, `arcs of the type '${kind}' are not supported`, PLAIN_ONLY);
    const [from, to] = [this.target(arc, "source"), this.target(arc, "target")];
    if (from.tag === to.tag) this.fail(arc, `this arc joins two ${from.tag}s`, "an arc joins a place and a transition");
    const [place, transition] = (from.tag === "place" ? [from, to] : [to, from]).map((end) => this.indexes.get(end)!);
    const arcs = this.net.transitions[transition][from.tag === "place" ? "takes" : "gives"];
    const weight = this.count(arc, "inscription") ?? 1;
    if (weight === 0) this.fail(arc, "this arc has the weight 0", "remove it, or give it the weight 1");
    arcs.set(place, (arcs.get(place) ?? 0) + weight);
  }

  /** The place or transition that the attribute names, through any references. */
  private target(start: XmlElement, attribute: string): XmlElement {
    const passed = new Set<XmlElement>();
    for (let element = start; ; attribute = "ref") {
      const id = this.attribute(element, attribute);
      const node = this.nodes.get(id);
      if (!node) {
        const near = nearest(id, this.nodes.keys());
        this.fail(element, `no place or transition has the id ${id}`, near ? `did you mean ${near}?` : "declare it");
      }
      if (element !== start && element.tag.endsWith("lace") !== node.tag.endsWith("lace"))
        this.fail(element, `this <${element.tag}> refers to a <${node.tag}>`, "refer to a node of its own kind");
      if (this.indexes.has(node)) return node;
      if (passed.has(node)) this.fail(node, "these references go in a circle", "refer to a place or a transition");
      passed.add((element = node));
    }
  }

  private count(element: XmlElement, tag: string): number | undefined {
    const written = labelOf(element, tag);
    if (written === undefined) return undefined;
    // PIPE names the colour of its plain tokens.
    const digits = /^(?:Default,)?\+?(\d+)$/.exec(written)?.[1];
    if (digits !== undefined) return Number(digits);
    const hint = "give a whole number; coloured tokens and parameters are not supported";
    return this.fail(child(element, tag) ?? element, `the ${tag} '${written}' is no number of tokens`, hint);
  }

  private attribute(element: XmlElement, name: string): string {
    return element.attributes[name] || this.fail(element, `this <${element.tag}> has no ${name}`, `add ${name}="..."`);
  }

  private refuseColours(element: XmlElement): never {
    this.refuse(element, "coloured nets are not supported", "unfold the colours into a place/transition net first");
  }

  /** For what is valid, but more than a plain net. */
  private refuse({ offset }: XmlElement, message: string, hint: string): never {
    throw inputError("unsupported-net", message, hint, placeIn(this.source, offset));
  }

  private fail({ offset }: XmlElement, message: string, hint: string): never {
    throw inputError("invalid-net", message, hint, placeIn(this.source, offset));
  }
}

export function readPnml(root: XmlElement, source: Source): Net {
  return new PnmlReader(source).read(root);
}
