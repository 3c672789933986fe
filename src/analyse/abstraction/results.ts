/** What `abstract` finds. The library returns it, and the command prints it as JSON. */
import type { Citation } from "../../base/citation.js";

/** A liberty that the program would have to take to give a spurious answer. */
export interface Liberty {
  /**
   * "violated": a rule is switched off. "unsupported": an atom holds although no rule for it applies. "loop": an atom
   * supports itself, or omitted atoms contradict themselves.
   */
  kind: "violated" | "unsupported" | "loop";
  /** One of these two is present. */
  rule?: Citation;
  atom?: string;
  /** The omitted atoms or clustered elements that hide it. */
  hiddenBy: string[];
}

export interface AbstractAnswer {
  atoms: string[];
  /** No answer set of the program shows atoms that come to these. */
  spurious: boolean;
  /** For a spurious answer of an omission: a minimal set of omitted atoms whose return removes it. */
  putBack?: string[];
  /** For a spurious answer, with `why`. */
  liberties?: Liberty[];
}

export interface Cluster {
  name: string;
  members: string[];
}

export interface Refinement {
  /** How many abstractions led to this one. */
  rounds: number;
  /** The atoms that were put back, or the elements that were told apart. With no answers, they conflict. */
  needed: string[];
  /** With no answers: the clusters that take part in the conflict too, each as a whole. */
  involved?: string[];
  /** With no answers: the program's facts about only the elements that take part. */
  facts?: string[];
  /** With no answers: false if time ran out before each was shown to be needed. */
  minimal?: boolean;
}

export interface Abstraction {
  answers: AbstractAnswer[];
  /** Whether no answer is spurious; null if not all were listed. */
  faithful: boolean | null;
  /** Of an omission. */
  omitted?: string[];
  /** Of a domain abstraction. The other elements stand for themselves. */
  clusters?: Cluster[];
  /** The predicate whose elements are clustered, unless they are the cells of a grid. */
  sort?: string;
  /** How many elements the sort or the grid has. */
  size?: number;
  /** Of a grid: the coordinates, and for each second one a row with the cluster or cell at each first one. */
  grid?: { across: string[]; down: string[]; rows: (string | null)[][] };
  refinement?: Refinement;
  /** With `program`: the abstract program, ground and in gringo's language. Answers are then not sought. */
  program?: string;
}
