/** Builds the package after `npm ci`, and when npm installs it from git. It is plain JavaScript, as no tool may be there yet. */
import { execFileSync } from "node:child_process";
import { existsSync, lstatSync, mkdirSync, readdirSync, realpathSync, renameSync, unlinkSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";

const LOCAL = { npm_config_global: "false", npm_config_location: "project", npm_config_dry_run: "false" };

function npm(...args) {
  execFileSync(process.execPath, [process.env.npm_execpath, ...args], {
    env: { ...process.env, ...LOCAL },
    stdio: ["ignore", 2, 2],
  });
}

/**
 * To prepare a clone, `npm install -g git+...` runs a second npm, which inherits -g. That one moves the package's folder
 * aside and links the temporary clone in its place, so the installation would vanish with the clone. This undoes it.
 */
function restoreGlobalFolder() {
  const { _PACOTE_NO_PREPARE_: isClone, npm_config_global_prefix: prefix, npm_package_name: name } = process.env;
  if (!isClone || !prefix) return;
  const modules = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules");
  const folder = join(modules, name);
  if (!existsSync(folder) || !lstatSync(folder).isSymbolicLink() || realpathSync(folder) !== realpathSync(".")) return;
  unlinkSync(folder);
  const aside = readdirSync(modules).find((entry) => entry.startsWith(`.${name}-`));
  if (aside) renameSync(join(modules, aside), folder);
  else mkdirSync(folder);
}

restoreGlobalFolder();
// With -g, npm has not installed the build's tools either.
if (!existsSync("node_modules/esbuild"))
  npm("ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund", "--prefix=.");
npm("run", "--silent", "build");
