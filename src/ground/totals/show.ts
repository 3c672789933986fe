import type { SumOutput } from "../../program/ground-program.js";
import type { Runtime } from "../runtime.js";
import type { Total } from "./total.js";

/** Has each answer show the atoms that the totals would have had. Call when the program is ground. */
export function showTotals(totals: readonly Total[], { domain, values, emitter }: Runtime): void {
  for (const { atom, position, scope, member } of totals) {
    const width = atom.args.length - 1;
    const [scopes, members] = [domain.predicate(scope, width), domain.predicate(member, width + 2)];
    const outputs = Array.from({ length: scopes.count }, (_, row): SumOutput => {
      const text = (sum: number): string => {
        const key = scopes.cells.subarray(scopes.start(row), scopes.start(row) + width);
        const args = Array.from(key, (value) => values.text(value)).toSpliced(position, 0, String(sum));
        return `${values.nameOf(atom.functor)}(${args.join()})`;
      };
      return { condition: scopes.state(row), terms: [], text };
    });
    for (let row = 0; row < members.count; row++) {
      const weight = values.numberOf(members.cells[members.start(row) + width]);
      if (weight) outputs[scopes.find(members.cells, members.start(row))].terms.push([weight, members.state(row)]);
    }
    for (const output of outputs) emitter.program.sumOutputs.push(output);
  }
}
