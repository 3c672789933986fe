/** The meaning of `#catom` in a body: one of the table's maximal cubes holds (Shen, You and Yuan 2009, Lemma 7.1). */
import { ALWAYS, type Literal } from "../../program/ground-program.js";
import { Fault, LIMITS } from "../../syntax/limits.js";
import type { Value } from "../../syntax/values/values.js";
import { NEVER } from "../emitter.js";
import type { Runtime } from "../runtime.js";
import type { Formula, Meaning, Outlook } from "./aggregate-statement.js";
import { maximalCubes } from "./cubes.js";
import type { Elements } from "./elements.js";

/** The tags of a table's groups. Each has a row and an atom as its tuple, where they apply. */
export enum Entry {
  InDomain,
  /** Its conditions say when the atom holds. */
  Truth,
  Row,
  InRow,
}

export class Tables implements Meaning {
  constructor(
    private readonly complemented: boolean,
    private readonly at: number,
    private readonly elements: Elements,
    private readonly runtime: Runtime,
  ) {}

  outlook(): Outlook {
    return "maybe";
  }

  formula(instance: number): Formula {
    const { emitter } = this.runtime;
    const { domain, rows } = this.table(instance);
    const open = [...domain.keys()].filter((atom) => domain.get(atom) !== ALWAYS && domain.get(atom) !== NEVER);
    const agreeing = rows.filter((row) =>
      [...domain].every(([atom, literal]) => literal !== (row.has(atom) ? NEVER : ALWAYS)),
    );
    const masks = agreeing.map((row) => open.reduce((mask, atom, i) => mask | (+row.has(atom) << i), 0));
    const literalsOf = (mask: number): Literal[] =>
      open.flatMap((atom, i) => ((mask >> i) & 1 ? domain.get(atom)! : []));
    const cubes = maximalCubes(masks, open.length, this.complemented, () => this.runtime.tick()).map(
      ({ present, absent }) => [...literalsOf(present), ...literalsOf(absent).map((atom) => emitter.not(atom))],
    );
    return { conjuncts: () => (cubes.length === 1 ? cubes[0] : [emitter.anyOf(cubes)]) };
  }

  /** The literal of each atom of the domain, and the allowed subsets. */
  private table(instance: number): { domain: Map<Value, Literal>; rows: Set<Value>[] } {
    const { members, conditions } = this.elements;
    const { emitter, values } = this.runtime;
    const domain = new Map<Value, Literal>();
    const rows = new Map<Value, Set<Value>>();
    for (const group of members.itemsOf(instance)) {
      const [entry, row, atom] = this.elements.columns(group);
      const kind: Entry = values.numberOf(entry);
      if (kind === Entry.Truth) domain.set(atom, emitter.anyOf(conditions.of(group)));
      else if (!conditions.isCertain(group))
        throw new Fault(
          "invalid-statement",
          "a condition in this #catom is not decided by grounding",
          "use only facts in it",
          this.at,
        );
      else if (kind === Entry.InDomain) domain.set(atom, domain.get(atom) ?? NEVER);
      else if (!rows.has(row)) rows.set(row, new Set());
      if (kind === Entry.InRow) rows.get(row)!.add(atom);
      if (domain.size > LIMITS.tableDomain) {
        const message = `the domain of this #catom has more than ${LIMITS.tableDomain} atoms`;
        throw new Fault("invalid-statement", message, "split it into smaller tables, or use an aggregate", this.at);
      }
    }
    for (const atom of [...rows.values()].flatMap((row) => [...row])) {
      if (domain.has(atom)) continue;
      const message = `${values.text(atom)} is in a subset of this #catom, but not in its domain`;
      throw new Fault("invalid-statement", message, "add it to the first set", this.at);
    }
    return { domain, rows: [...rows.values()] };
  }
}
