/** SCIP as a command: [OPTION...] NAME.lp solves the twin NAME.opb, with clingo's JSON on standard output. */
import { spawn } from "node:child_process";
import { writeFileSync } from "node:fs";
import process from "node:process";
import { text } from "node:stream/consumers";

const twin = process.argv.at(-1).replace(/\.lp$/, ".opb");
const scip = spawn(process.env.WASMODELS_SCIP ?? "scip", ["-f", twin], { stdio: ["ignore", "pipe", "inherit"] });
const log = await text(scip.stdout);
const Costs = [Math.round(Number(/^Primal Bound *: (\S+)/m.exec(log)?.[1]))];
if (log.includes("[optimal solution found]")) {
  writeFileSync(
    1,
    JSON.stringify({ Result: "OPTIMUM FOUND", Models: { Number: 1, More: "no", Optimum: "yes", Costs } }),
  );
} else if (log.includes("[infeasible]")) {
  writeFileSync(1, JSON.stringify({ Result: "UNSATISFIABLE", Models: { Number: 0, More: "no" } }));
} else writeFileSync(2, log.slice(-500));
