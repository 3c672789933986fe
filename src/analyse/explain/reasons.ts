/** Reads from a derivation which ground rules and earlier atoms each of its steps has used. */
import type { Literal } from "../../program/ground-program.js";
import { Way, type Derivation, type Setting } from "./derivation.js";

export interface Use {
  rule: number;
  causes: number[];
}

export function usesOf(setting: Setting, derivation: Derivation, atom: number): Use[] {
  const { provenance } = setting;
  const { program } = provenance;
  const { time, way, via, loops } = derivation;
  const loop = new Set(way[atom] === Way.Unfounded ? loops[via[atom]] : []);
  const [first = atom] = loop;
  const isEarlier = (literal: Literal): boolean => time[Math.abs(literal)] > 0 && time[Math.abs(literal)] < time[first];

  /** The earliest body atoms whose literals have this value, up to this weight; undefined if they do not reach it. */
  const earliest = (rule: number, value: boolean, weight: number): number[] | undefined => {
    const known = Array.from(program.bodyOf(rule), (literal, i) => ({
      literal,
      weight: program.weight(rule, program.bodyStart.data[rule] + i),
    }))
      .filter(({ literal }) => isEarlier(literal) && setting.holds(literal) === value)
      .map((term, place) => ({ ...term, place, atom: Math.abs(term.literal) }))
      .sort((a, b) => time[a.atom] - time[b.atom]);
    let count = 0;
    for (; weight > 0 && count < known.length; count++) weight -= known[count].weight;
    return weight > 0
      ? undefined
      : known
          .slice(0, count)
          .sort((a, b) => a.place - b.place)
          .map((term) => term.atom);
  };
  const blocker = (rule: number): number[] | undefined => {
    const rival = program.isChoice(rule)
      ? undefined
      : program.headOf(rule).find((other) => isEarlier(other) && setting.holds(other));
    return (
      earliest(rule, false, program.surplus(rule, (literal) => !loop.has(literal)) + 1) ?? (rival ? [rival] : undefined)
    );
  };
  const blocked = (rules: Iterable<number>): Use[] =>
    [...new Set(rules)].flatMap((rule) => {
      const causes = blocker(rule);
      return causes ? { rule, causes } : [];
    });

  const rule = via[atom];
  switch (way[atom] as Way) {
    case Way.Supported: {
      const others = program.isChoice(rule) ? [] : [...program.headOf(rule)].filter((other) => other !== atom);
      const isForced = others.every((other) => isEarlier(other) && !setting.holds(other));
      return [{ rule, causes: [...earliest(rule, true, program.bound(rule))!, ...(isForced ? others : [])] }];
    }
    case Way.Unchosen:
      return [
        { rule, causes: earliest(rule, true, program.bound(rule))! },
        ...blocked(provenance.rulesFor(atom).filter((other) => !program.isChoice(other))),
      ];
    case Way.Unsupported:
      return blocked(provenance.rulesFor(atom));
    case Way.Unfounded:
      return blocked([...loop].flatMap((member) => [...provenance.rulesFor(member)]));
    case Way.Excluded:
      return [
        {
          rule,
          causes: [
            ...program.headOf(rule),
            ...earliest(rule, true, -program.surplus(rule, (literal) => literal === atom))!,
          ],
        },
      ];
    case Way.Assumed:
      return [];
  }
}

/** The atoms that the goal's value rests on, itself included. */
export function coneOf(setting: Setting, derivation: Derivation, goal: number): Set<number> {
  const cone = new Set([goal]);
  for (const atom of cone)
    for (const { causes } of usesOf(setting, derivation, atom)) for (const cause of causes) cone.add(cause);
  return cone;
}
