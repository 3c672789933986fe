import type { Control } from "../../base/control.js";
import { inputError } from "../../base/errors.js";
import { Companion } from "../../platform/companion.js";
import { packageFile } from "../../platform/package-file.js";
import { Misuse, type Interpreter, type Order, type Report, type Request, type Serve } from "../interpreter.js";

export interface Output {
  /** Where the script's standard output goes. */
  descriptor: number;
  /** Writes what must come before anything that the script may print. */
  flush(): void;
  /** Nobody reads the script's output any more. What this throws ends the script. */
  onClosed(): void;
}

/** The user's `python3`, which runs host.py. Each message is a line of JSON. */
export class Python implements Interpreter {
  private readonly process: Companion;

  constructor(
    control: Control,
    private readonly output: Output,
    private readonly serve: Serve,
  ) {
    this.process = new Companion(
      ["python3", "-B", packageFile("dist/extend/python/host.py")],
      output.descriptor,
      JSON.stringify(["end"]),
      control,
    );
    if (this.process.hasStarted) return;
    this.close();
    throw new Misuse("cannot start python3", "install Python 3, and put it on the PATH");
  }

  obey(order: Order): Report {
    for (let message: unknown[] = order; ;) {
      this.output.flush();
      const line = this.process.exchange(JSON.stringify(message));
      if (line === undefined)
        throw inputError("script-failed", "python3 has ended in the middle of a script", "see what it has printed");
      const [kind, ...rest] = (JSON.parse(line) as unknown[]).map((part) => part ?? undefined);
      if (kind !== "ask" && kind !== "closed") return [kind, ...rest] as Report;
      message = ["resume", kind === "ask" ? this.serve(rest as Request) : this.output.onClosed()];
    }
  }

  close(): void {
    this.process.end();
  }
}
