/**
 * Why a program has no answer set. Leaving rules out can remove answer sets as well as add them, so a conflict is a
 * strongly inconsistent set (Brewka, Thimm and Ulbricht 2019): one that has no answer set with any of the other rules.
 */
import type { Control } from "../../base/control.js";
import { Interrupted } from "../../base/errors.js";
import type { Instance, Provenance } from "../provenance/provenance.js";
import { GroundProgram } from "../../program/ground-program.js";
import { minimalBlocker } from "./blocker.js";
import { Rotation } from "./rotation.js";
import { grouped } from "../wording.js";
import { NOWHERE } from "../provenance/citer.js";
import { Prover } from "../prover.js";
import type { Conflict } from "../results.js";

/** Instance `i` applies if the atom `first + i` is chosen, and a constraint only if `strict` is too. */
function switchable({ program, instances, instanceOf }: Provenance): {
  result: GroundProgram;
  first: number;
  strict: number;
} {
  const result = new GroundProgram();
  const first = program.atomCount + 1;
  const strict = (result.atomCount = first + instances.length);
  for (let atom = first; atom <= strict; atom++) result.addRule(true, [atom], []);
  for (let rule = 0; rule < program.ruleCount; rule++) {
    if (!instanceOf[rule]) result.addWithBodyOf(program.isChoice(rule), program.headOf(rule), program, rule);
  }
  for (const [i, { rules }] of instances.entries()) {
    for (const rule of rules) {
      const head = program.headOf(rule);
      result.addRule(program.isChoice(rule), head, [
        ...program.bodyOf(rule),
        first + i,
        ...(head.length > 0 ? [] : [strict]),
      ]);
    }
  }
  return { result, first, strict };
}

class ConflictSearch {
  /** The switches of the smallest conflict so far. */
  members: number[];
  private isMember = new Set<Instance>();
  private readonly prover: Prover;
  private readonly first: number;
  private strict: number;
  readonly rotation: Rotation;

  constructor(
    private readonly provenance: Provenance,
    control: Control,
  ) {
    const { result, first, strict } = switchable(provenance);
    [this.first, this.strict] = [first, strict];
    this.members = provenance.instances.map((_, i) => first + i);
    this.prover = new Prover(result, control, [...this.members, strict]);
    this.rotation = new Rotation(provenance, control);
  }

  instanceOf(member: number): Instance {
    return this.provenance.instances[member - this.first];
  }

  /** Whether the rules clash without any constraint. If so, the search goes on without them. */
  async isOddLoop(): Promise<boolean> {
    this.strict = -this.strict;
    if (await this.narrowTo(this.members)) return true;
    this.strict = -this.strict;
    return false;
  }

  /** Whole source rules go first, then facts, then instances, which keeps the conflict to few rules and objects. */
  async minimise(): Promise<void> {
    if (!(await this.narrowTo(this.members))) throw new Error("the tagged program has an answer set");
    const isFact = (member: number): boolean => this.instanceOf(member).isFact;
    const sourceOf = (member: number): unknown => this.instanceOf(member).at;
    const withoutFacts = (): number[] => this.members.filter((member) => !isFact(member));
    for (const group of grouped(withoutFacts(), sourceOf)) await this.tryWithout(group);
    for (const member of [...this.leastUsedFirst(this.members.filter(isFact)), ...withoutFacts().reverse()])
      await this.tryWithout([member]);
  }

  private async tryWithout(group: readonly number[]): Promise<void> {
    const { rotation, prover } = this;
    const dropped = new Set(group.filter((member) => this.isMember.has(this.instanceOf(member))));
    if (dropped.size === 0 || group.some((member) => rotation.needed.has(this.instanceOf(member)))) return;
    if (await this.narrowTo(this.members.filter((member) => !dropped.has(member)))) return;
    rotation.from((literal) => prover.holds(literal), this.isMember, this.strict > 0);
  }

  /** A fact whose arguments few others share is likely to be at the edge of the conflict. */
  private leastUsedFirst(facts: number[]): number[] {
    const { program, termOf, runtime } = this.provenance;
    const argumentsOf = (member: number): number[] => {
      const [atom] = program.headOf(this.instanceOf(member).rules[0]);
      return this.provenance.isNamed(atom) ? runtime.values.argumentsOf(termOf[atom]) : [];
    };
    const uses = new Map<number, number>();
    for (const value of facts.flatMap(argumentsOf)) uses.set(value, (uses.get(value) ?? 0) + 1);
    const rank = new Map(
      facts.map((fact) => [fact, Math.min(facts.length, ...argumentsOf(fact).map((value) => uses.get(value)!))]),
    );
    return facts.sort((a, b) => rank.get(a)! - rank.get(b)!);
  }

  private async narrowTo(members: number[]): Promise<boolean> {
    if (await this.prover.allows([this.strict, ...members])) return false;
    this.members = this.prover.needed(members);
    this.isMember = new Set(this.members.map((member) => this.instanceOf(member)));
    return true;
  }
}

/** The atoms of these instances, and all that those depend on. */
function dependencies(provenance: Provenance, instances: readonly Instance[]): Set<number> {
  const { program } = provenance;
  const atomsOf = (rule: number): number[] => [...program.headOf(rule), ...program.bodyOf(rule).map(Math.abs)];
  const atoms = new Set(instances.flatMap(({ rules }) => rules.flatMap(atomsOf)));
  for (const atom of atoms)
    for (const rule of provenance.rulesFor(atom)) for (const other of atomsOf(rule)) atoms.add(other);
  return atoms;
}

/** Pre: the program has no answer set. */
export async function minimalConflict(provenance: Provenance, control: Control): Promise<Conflict> {
  const search = new ConflictSearch(provenance, control);
  const members = (): Instance[] => search.members.map((member) => search.instanceOf(member));
  let blocker: number[] | undefined;
  let minimal = false;
  try {
    const isOddLoop = await search.isOddLoop();
    if (isOddLoop) blocker = [...dependencies(provenance, members())];
    await search.minimise();
    if (isOddLoop) {
      blocker = [...dependencies(provenance, members())];
      await minimalBlocker(
        provenance.program,
        blocker,
        (atom) => provenance.isNamed(atom),
        search.rotation.blocking,
        control,
        (atoms) => (blocker = atoms),
      );
    }
    minimal = true;
  } catch (error) {
    if (!(error instanceof Interrupted)) throw error;
  }
  const position = ({ at }: Instance): number => (at === NOWHERE ? Number.MAX_SAFE_INTEGER : at);
  const instances = members().sort((a, b) => position(a) - position(b));
  const cited = new Set(instances.map(position));
  const definitions = [...dependencies(provenance, instances)]
    .flatMap((atom) => [...provenance.rulesFor(atom)].flatMap((rule) => provenance.instanceOf[rule] ?? []))
    .filter(
      (instance) =>
        !instance.isFact && instance.at !== NOWHERE && !cited.has(position(instance)) && cited.add(position(instance)),
    )
    .sort((a, b) => position(a) - position(b));
  return {
    rules: instances.map((instance) => instance.cite()),
    definitions: definitions.map(({ statement, cite }) => (statement ? provenance.citeRule(statement) : cite())),
    ...(blocker && {
      blocker: blocker
        .filter((atom) => provenance.isNamed(atom))
        .map((atom) => provenance.nameOf(atom))
        .sort(),
    }),
    minimal,
  };
}
