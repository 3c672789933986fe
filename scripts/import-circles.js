import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import ts from "typescript";

const importsByFile = new Map();

/** The project's own modules that a text imports, each with the offset of its name. */
function importsIn(text, file) {
  return ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => fileName.startsWith("."))
    .map(({ fileName, pos }) => ({ target: resolve(dirname(file), fileName).replace(/\.js$/, ".ts"), pos }))
    .filter(({ target }) => existsSync(target));
}

function importsOf(file) {
  if (!importsByFile.has(file)) importsByFile.set(file, importsIn(readFileSync(file, "utf8"), file));
  return importsByFile.get(file);
}

/** The shortest chain of imports between two files, or undefined. */
function chain(from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [file, path] of chains) {
    for (const { target } of importsOf(file)) if (!chains.has(target)) chains.set(target, [...path, target]);
  }
  return chains.get(to);
}

/** An ESLint rule. Unlike the usual plugins' it counts imports of types too, since a reader has to follow those. */
export const noImportCircles = {
  create: ({ filename, sourceCode, report }) => ({
    Program() {
      for (const { target, pos } of importsIn(sourceCode.text, filename)) {
        const names = chain(target, filename)?.map((file) => basename(file));
        if (names) report({ loc: sourceCode.getLocFromIndex(pos), message: `import circle: ${names.join(" > ")}` });
      }
    },
  }),
};
