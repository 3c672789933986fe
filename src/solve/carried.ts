import type { Domain, Growth } from "../ground/store/domain.js";
import type { Predicate } from "../ground/store/predicate.js";

/** The first step follows `base`, so only the second shows what a step takes from the one before. */
const STEPS_TO_WATCH = 2;

/** Foresees which atoms later steps will use: those of the predicates that a step has taken from the one before. */
export class CarriedAtoms {
  private readonly predicates = new Set<Predicate>();
  private latest: Growth[] = [];
  private groundings = 0;
  private steps = 0;

  constructor(private readonly domain: Domain | undefined) {}

  /** Call after each translation, with the earlier atoms that it mentioned. Undefined means any new atom. */
  next(mentioned: ReadonlyMap<number, unknown>): number[] | undefined {
    const { domain, predicates } = this;
    if (!domain || domain.steps.length === this.groundings) return undefined;
    for (const growth of this.latest) {
      if (atomsOf(growth).some((atom) => mentioned.has(atom))) predicates.add(growth.predicate);
    }
    this.latest = domain.steps.slice(this.groundings).flatMap(({ grown }) => grown);
    this.groundings = domain.steps.length;
    if (this.steps++ < STEPS_TO_WATCH) return undefined;
    return this.latest.filter(({ predicate }) => predicates.has(predicate)).flatMap(atomsOf);
  }
}

function atomsOf({ predicate, from, to }: Growth): number[] {
  const atoms: number[] = [];
  for (let row = from; row < to; row++) atoms.push(predicate.state(row));
  return atoms;
}
