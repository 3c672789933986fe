import { load } from "./ground.js";
import { toGround, type Program, type Rule } from "./oracle.js";

const isConstraint = ({ choice, head }: Rule) => !choice && head.length === 0;

/** The program with every constraint lazy. A weight body gets an atom, since aggregates are always ground. */
export function withLazyConstraints(program: Program, givesUp: boolean) {
  const rules = program.rules.filter((rule) => !isConstraint(rule));
  let { atoms } = program;
  const lines = program.rules.filter(isConstraint).map((rule) => {
    if (rule.weights) rules.push({ ...rule, head: [++atoms] });
    const body = rule.weights ? [atoms] : rule.body;
    return `:- ${body.map((literal, i) => `${literal < 0 ? "not " : ""}a(X${i}), X${i} = ${Math.abs(literal)}`)}.`;
  });
  const laziness = { instances: 0, givesUp };
  const { grounder } = load([`{ a(1..${atoms}) }.`, ...lines].join("\n"), { dialect: "gringo", laziness });
  if (grounder!.lazy.length !== lines.length) throw new Error("a constraint is not lazy");
  return { program: toGround({ ...program, atoms, rules }), grounder };
}
