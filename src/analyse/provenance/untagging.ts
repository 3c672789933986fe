/** Reads from a tagged grounding where each rule came from, and takes the tags out. */
import type { Citation } from "../../base/citation.js";
import type { Runtime } from "../../ground/runtime.js";
import { GroundProgram, type Literal } from "../../program/ground-program.js";
import { copyTheoryAtoms } from "../../program/theory-atoms.js";
import { NO_VALUE, type Value } from "../../syntax/values/values.js";
import { Citer, NOWHERE, placeless } from "./citer.js";
import { isFactRule, Provenance, variablesOf, type Instance } from "./provenance.js";
import { atomValues, type StepRule } from "./regrounding.js";

export const TAG = "#tag";

export interface TaggedRule {
  rule: StepRule;
  /** Their values follow the rule's number in its tags. */
  variables: string[];
}

export function untagged(runtime: Runtime, statements: readonly TaggedRule[]): Provenance {
  const { values } = runtime;
  const source = runtime.emitter.program;
  const { atomCount, outputName, outputCondition, nameOf } = source;
  const program = Object.assign(new GroundProgram(), { atomCount, outputName, outputCondition, nameOf });
  const termOf = atomValues(runtime);
  const tagFunctor = values.functor(TAG);
  const tagOf = termOf.map((term) => (term !== NO_VALUE && values.functorOf(term) === tagFunctor ? term : NO_VALUE));
  const isMarker = (literal: Literal): boolean => literal < 0 && tagOf[-literal] !== NO_VALUE;
  const citer = new Citer(runtime);
  const byTag = new Map<Value, Instance>();
  const instances: Instance[] = [];

  function instanceFor(marker: Literal): Instance {
    const tag = tagOf[-marker];
    if (byTag.has(tag)) return byTag.get(tag)!;
    const { rule, variables } = statements[values.numberOf(values.argument(tag, 0))];
    const cite = (): Citation => {
      const bindings = variables.map((name, i): [string, Value] => [name, values.argument(tag, i + 1)]);
      const citation = citer.cite(rule.at, variablesOf(rule, bindings, runtime));
      const [atom] = program.headOf(instance.rules[0]);
      return instance.isFact ? { ...citation, instance: `${values.text(termOf[atom])}.` } : citation;
    };
    const instance: Instance = { at: rule.at, statement: rule, rules: [], isFact: false, cite };
    byTag.set(tag, instance);
    instances.push(instance);
    return instance;
  }

  /** An ordered rule passes its body on through auxiliary atoms, whose users belong to it too. */
  const owners = new Map<Literal, Instance>();
  for (let rule = 0; rule < source.ruleCount; rule++) {
    const [head, body] = [source.headOf(rule), source.bodyOf(rule)];
    const marker = body.find(isMarker);
    if (marker)
      program.addRule(
        source.isChoice(rule),
        head,
        body.filter((literal) => literal !== marker),
      );
    else program.addRuleOf(source, rule);
    const instance = marker ? instanceFor(marker) : owners.get(body[0]);
    instance?.rules.push(rule);
    const written = instance?.statement!.head;
    if (written?.kind === "disjunction" && written.ordered && termOf[head[0]] === NO_VALUE)
      owners.set(head[0], instance!);
    if (instance || head.length > 0 || body.length !== 2 || !body.every((atom) => termOf[atom] > 0)) continue;
    const cite = (): Citation => placeless(`:- ${values.text(termOf[body[0]])}, ${values.text(termOf[body[1]])}.`);
    instances.push({ at: NOWHERE, rules: [rule], isFact: false, cite });
  }
  // The condition of an edge may be its marker alone. The tag's atom then becomes a fact of that instance.
  copyTheoryAtoms(source, program, (literal) => {
    if (!isMarker(literal)) return literal;
    instanceFor(literal).rules.push(program.ruleCount);
    program.addRule(false, [-literal], []);
    return -literal;
  });
  for (let atom = 1; atom <= atomCount; atom++) if (tagOf[atom] !== NO_VALUE) termOf[atom] = NO_VALUE;
  for (const instance of instances) {
    const [rule, another] = instance.rules;
    instance.isFact =
      another === undefined && isFactRule(program, rule) && termOf[program.headOf(rule)[0]] !== NO_VALUE;
  }
  return new Provenance(
    runtime,
    program,
    termOf,
    instances,
    statements.map(({ rule }) => rule),
  );
}
