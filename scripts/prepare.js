/**
 * Builds the package after `npm ci`, and when npm installs it from git. With `npm install -g`, npm has not installed
 * the build's tools beside the sources, so this does. It is plain JavaScript for the same reason.
 */
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import process from "node:process";

const env = { ...process.env, npm_config_global: "false", npm_config_location: "project", npm_config_dry_run: "false" };
const npm = (...args) =>
  execFileSync(process.execPath, [process.env.npm_execpath, ...args], { env, stdio: ["ignore", 2, 2] });

if (!existsSync("node_modules/esbuild"))
  npm("ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund", "--prefix=.");
npm("run", "--silent", "build");
