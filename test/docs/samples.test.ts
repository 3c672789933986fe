/**
 * Runs the samples in the manual. A block that begins with its name is saved; the lines of an `sh` block must
 * succeed; a `console` block must print what it shows, where "..." is any lines; a `js` block must print its comments.
 */
import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { expect, it } from "vitest";
import { MAIN } from "../support/processes/backend-cli.js";
import { workspace } from "../support/processes/batch-cli.js";
import { needProgram } from "../support/processes/installed.js";

const RUNNABLE = [
  "README.md",
  ...[
    "tutorial",
    "abstraction",
    "debugging",
    "equivalence",
    "inspection",
    "library",
    "nets",
    "preferences",
    "scheduling",
    "scripts",
  ].map((name) => `docs/${name}.md`),
];

function patternOf(shown: string) {
  const lines = shown
    .split(/(?<=\n)/)
    .map((line) => (line === "...\n" ? "(.*\\n)*" : line.replace(/[^\w\s]/g, "\\$&")));
  return new RegExp(`^${lines.join("")}$`);
}

it.for(RUNNABLE)("the samples of %s work", (page, context) => {
  needProgram(context, "bash");
  const { folder, path, write } = workspace({ "bin/wasmodels": '#!/bin/sh\nexec "$NODE" "$MAIN" "$@"\n' });
  chmodSync(path("bin/wasmodels"), 0o755);
  mkdirSync(path("node_modules"));
  symlinkSync(resolve("."), path("node_modules/wasmodels"));
  symlinkSync(resolve("examples"), path("examples"));
  const env = {
    ...process.env,
    NODE: process.execPath,
    MAIN,
    PATH: `${path("bin")}:${process.env.PATH}`,
    NO_COLOR: "1",
  };
  const shell = (command: string) => spawnSync("bash", ["-c", command], { cwd: folder, env, encoding: "utf8" });
  expect.hasAssertions();
  for (const [, language, code] of readFileSync(page, "utf8").matchAll(/^```(\w*)\n([^]*?)^```/gm)) {
    if (language === "prolog") write(/^% (\S+)/.exec(code)![1], code);
    // Continuous integration runs the npm commands itself; one of them is this test.
    for (const line of language === "sh" ? code.split("\n").filter((each) => each && !each.startsWith("npm ")) : []) {
      expect(shell(line), line).toMatchObject({ status: expect.toBeOneOf([0, 10, 20, 30]), stderr: "" });
    }
    for (const [, command, shown] of language === "console" ? code.matchAll(/^\$ (.*)\n((?:[^$].*\n)*)/gm) : []) {
      expect(shell(command), command).toMatchObject({ stdout: expect.stringMatching(patternOf(shown)), stderr: "" });
    }
    if (language !== "js") continue;
    write("sample.mjs", code);
    const [, name] = /^\/\/ (\S+\.mjs)/.exec(code) ?? [];
    if (name) write(name, code);
    const { stdout, stderr, status } = shell('"$NODE" sample.mjs');
    expect([status, stderr]).toEqual([0, ""]);
    for (const [, comment] of code.matchAll(/console\.log.*\/\/ (.*)/g)) expect(stdout.split("\n")).toContain(comment);
  }
});

it("every link in the manual leads to a file and a heading", () => {
  for (const page of [
    "README.md",
    "benchmarks/README.md",
    ...readdirSync("docs")
      .filter((name) => name.endsWith(".md"))
      .map((name) => `docs/${name}`),
  ]) {
    for (const [link, file, anchor] of readFileSync(page, "utf8").matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)) {
      const target = file ? join(dirname(page), file) : page;
      expect(existsSync(target), `${page}: ${link}`).toBe(true);
      const headings = readFileSync(target, "utf8")
        .match(/(?<=^#+ ).*/gm)
        ?.map((heading) =>
          heading
            .toLowerCase()
            .replace(/[^\w -]/g, "")
            .replaceAll(" ", "-"),
        );
      if (anchor) expect(headings, `${page}: ${link}`).toContain(anchor);
    }
  }
});
