/** What a ground program's answers are: its answer sets, the preferred among them, or the partial models that they stand for. */
export type Semantics = { kind: "stable" } | Preferred | PartialModels;

/** A ground rule with an ordered disjunction as its head. */
export interface OrderedRule {
  /** Literals: entry `k` holds if the rule's degree is worse than `k + 1`. Degrees that cannot be exceeded have no entry. */
  worseThan: number[];
  /** Of its head. */
  text(): string;
}

/** Only those answer sets count that no other beats in this order. */
export interface Preferred {
  kind: "preferred";
  order: "pareto" | "inclusion" | "cardinality";
  showsDegrees: boolean;
  rules: OrderedRule[];
}

/** Each atom of another program has a twin, which holds unless the atom is false. */
export interface PartialModels {
  kind: "partial";
  /** By atom, twins included. */
  names: (string | undefined)[] | undefined;
  /** By the text that a twin shows, the text of its original. Absent if answers show twins as they are. */
  originals: ReadonlyMap<string, string> | undefined;
}
