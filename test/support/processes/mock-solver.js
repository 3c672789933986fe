/** A SAT solver that misbehaves as its first argument says. The formula's file comes last. */
import { spawn } from "node:child_process";
import { readFileSync, writeFileSync, writeSync } from "node:fs";
import process from "node:process";
import { setInterval } from "node:timers";

const [behaviour, detail, exitCode] = process.argv.slice(2, -1);

if (behaviour === "print") {
  writeSync(1, `${detail.replaceAll("|", "\n")}\n`);
  process.exit(Number(exitCode ?? 0));
}
if (behaviour === "complain") {
  writeSync(2, `${detail}\n`);
  process.exit(3);
}
if (behaviour === "strict") {
  const isRead = /^\* #variable= \d+ #constraint= \d+ #equal= 0 intsize= \d+\n/.test(
    readFileSync(process.argv.at(-1), "utf8"),
  );
  writeSync(1, isRead ? "s UNSATISFIABLE\n" : "invalid header\n");
  process.exit(isRead ? 20 : 1);
}
if (behaviour === "crash") process.kill(process.pid, "SIGKILL");
if (behaviour === "hang") {
  const helper = spawn(process.execPath, ["-e", "setInterval(() => {}, 1000)"], { stdio: "inherit" });
  writeFileSync(detail, `${process.pid} ${helper.pid}\n`);
  setInterval(() => undefined, 1000);
}
