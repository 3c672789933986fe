/** Has the command save its bytecode for this Node, after a build or an installation. It works without, so this never fails. */
import { spawnSync } from "node:child_process";
import process from "node:process";

/** Uses most of the grounder and the solver, so that the saved bytecode covers what a typical run needs. */
const WARM_UP = `#const n = 3. v(1..n). e(1,2). e(X,X+1) :- v(X), X < n. 1 { on(X) : v(X) } 2.
  r(1). r(Y) :- r(X), e(X,Y), on(Y), not off(X). off(X) :- v(X), not on(X). r(X) :- r(Y), e(X,Y).
  :- #sum { X : on(X) } > 4. #minimize { X : on(X) }. #show on/1.`;

spawnSync(process.execPath, ["dist/cli/main.cjs"], {
  input: WARM_UP,
  env: { ...process.env, WASMODELS_SAVE_BYTECODE: "1" },
});
