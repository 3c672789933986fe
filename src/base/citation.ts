/** A source rule, and one of its instances. */
export interface Citation {
  /** Absent for the constraint that keeps an atom and its classical negation apart. */
  place?: { file: string; line: number; column: number };
  /** As it is written, on one line. */
  rule: string;
  variables: Record<string, string>;
  /** The rule with those values in it. */
  instance: string;
}
