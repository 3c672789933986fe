/** A source rule, and one of its instances. */
export interface Citation {
  /** Absent for a rule that no file has. */
  place?: { file: string; line: number; column: number };
  /** What has made a rule without a place, unless it keeps an atom and its classical negation apart. */
  origin?: "partial models" | "ground program";
  /** As it is written, on one line. */
  rule: string;
  variables: Record<string, string>;
  /** The rule with those values in it. */
  instance: string;
}
