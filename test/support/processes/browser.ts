import { spawn, spawnSync } from "node:child_process";
import { chromium } from "playwright-core";
import { onTestFinished, type TestContext } from "vitest";
import { needProgram } from "./installed.js";

/** A page of Debian's Chromium that lasts for one test. */
export async function newPage(context: TestContext, options = {}) {
  needProgram(context, "chromium");
  const executablePath = spawnSync("sh", ["-c", "command -v chromium"]).stdout.toString().trim();
  const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
  onTestFinished(() => browser.close());
  return browser.newPage(options);
}

/** Starts a Node server for one test, and gives the address on this machine that it prints. */
export function serve(args: string[], cwd?: string) {
  const server = spawn(process.execPath, args, {
    cwd,
    env: { ...process.env, NO_COLOR: "1" },
    stdio: ["pipe", "pipe", "inherit"],
  });
  onTestFinished(() => void server.kill());
  return new Promise<string>((resolve, reject) => {
    server.stdout.on("data", (data) => /http:\/\/127\.0\.0\.1:\d+\//.exec(data)?.forEach(resolve));
    server.on("exit", () => reject(new Error("the server has ended")));
  });
}
