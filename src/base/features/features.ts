import { advice, type Hint } from "../advice.js";
import { diagnostic, inputError, type Diagnostic, type Place } from "../errors.js";
import { FEATURE_NAMES, type Feature, type Name } from "./names.js";
import { CAUTIONS, CLASHES, NEEDS } from "./table.js";

/** Where a program uses a feature, or the user's own word for it. */
export interface Use {
  place?: Place;
  name?: Name;
}

/** Whether each feature is used, and how. */
export type Uses = Partial<Record<Feature, Use | boolean>>;

const CLASHES_OF = new Map<Feature, [first: Feature, second: Feature, reason: Hint][]>();
for (const [these, those, reason] of CLASHES) {
  for (const first of these) {
    for (const second of those) {
      for (const each of [first, second])
        CLASHES_OF.set(each, [...(CLASHES_OF.get(each) ?? []), [first, second, reason]]);
    }
  }
}

/**
 * What is known so far of a task and its program. Options come first, then the text, then the ground program and each
 * query, and a pair is checked against the table when its second member is met.
 */
export class Features {
  static readonly NONE = new Features(new Map());

  private constructor(private readonly used: ReadonlyMap<Feature, Use>) {}

  has(feature: Feature): boolean {
    return this.used.has(feature);
  }

  /** Throws if any of them does not go with the rest. */
  with(uses: Uses): Features {
    const added = (Object.keys(uses) as Feature[]).filter((feature) => uses[feature] && !this.has(feature));
    if (added.length === 0) return this;
    const used = new Map(this.used);
    for (const feature of added) used.set(feature, uses[feature] === true ? {} : (uses[feature] as Use));
    const nameOf = (feature: Feature): Name => used.get(feature)?.name ?? FEATURE_NAMES[feature];
    for (const [first, second, reason] of added.flatMap((feature) => CLASHES_OF.get(feature) ?? [])) {
      if (!used.has(first) || !used.has(second)) continue;
      const place = used.get(first)!.place ?? used.get(second)!.place;
      throw inputError("incompatible", advice`${nameOf(first)} is not supported with ${nameOf(second)}`, reason, place);
    }
    for (const [feature, needed, remedy] of NEEDS) {
      if (added.includes(feature) && !used.has(needed))
        throw inputError("incompatible", advice`${nameOf(feature)} has no effect without ${nameOf(needed)}`, remedy);
    }
    return new Features(used);
  }

  cautions(): Diagnostic[] {
    const due = CAUTIONS.filter(([all]) => all.every((feature) => this.has(feature)));
    return due.map(([, code, message, remedy]) => diagnostic("warning", code, message, remedy));
  }
}
