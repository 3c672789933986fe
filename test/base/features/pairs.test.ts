/** Walks every pair of features through the command, the library and a session. */
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, it, vi } from "vitest";
import * as library from "../../../dist/index.js";
import { UNLIMITED } from "../../../src/base/control.js";
import { Features } from "../../../src/base/features/features.js";
import type { Feature } from "../../../src/base/features/names.js";
import { commandFor } from "../../../src/cli/commands/table.js";
import { stdout } from "../../../src/cli/output/stdout.js";
import { BASE, described, expectedAnswers, hasCosts, modelsOf, RECIPES, type Recipe } from "./recipes.js";

// A process for each of a thousand pairs would take minutes.
const printed = vi.hoisted(() => ({ text: "" }));
vi.mock("../../../src/cli/output/descriptor.js", () => ({
  writeAll: (descriptor, bytes) => void (descriptor === 1 && (printed.text += Buffer.from(bytes).toString())),
}));
vi.mock("../../../src/cli/options/limits.js", async (original) => ({
  ...(await original<object>()),
  processControl: () => UNLIMITED,
}));
vi.mock("../../../src/platform/search-thread.js", () => import("../../support/inline-thread.js"));

const folder = mkdtempSync(join(tmpdir(), "wasmodels-pairs-"));
afterAll(() => rmSync(folder, { recursive: true }));

const ASKED = (Object.keys(RECIPES) as Feature[]).filter((feature) => RECIPES[feature]);
const REFUSED = "refused: incompatible";
const LIBRARY_CALLS = { equiv: "equivalent" };

interface Case {
  features: Set<Feature>;
  work: string | undefined;
  files: string[];
  args: string[] | undefined;
  options: object | undefined;
}

/** Undefined if no user could ask for both at once. */
async function caseOf(pair: Feature[]): Promise<Case | undefined> {
  const features = new Set(pair);
  for (const feature of features) for (const implied of RECIPES[feature]!.implies ?? []) features.add(implied);
  const own = [...features].filter(
    (each) => !pair.some((other) => RECIPES[other]!.implies?.includes(each) && isCase(other)),
  );
  const recipes: Recipe[] = own.map((feature) => RECIPES[feature]!);
  const [works, forms] = [
    recipes.flatMap(({ work }) => work ?? []),
    [...new Set(recipes.flatMap(({ form }) => form ?? []))],
  ];
  const flags = recipes.flatMap(({ args = [] }) => args.map((arg) => arg.split("=")[0]));
  const text = recipes.flatMap(({ text }) => text ?? []).join("\n");
  if (works.length + +(features.has("solve") || recipes.some(({ isSearch }) => isSearch)) > 1) return undefined;
  if (forms.length > 1 || new Set(flags).size < flags.length || (text && /lparse|formula/.test(forms[0])))
    return undefined;
  const files = await filesOf(forms[0], text, features);
  if (!forms.some((form) => /aspif|formula/.test(form))) features.add("source");
  if (works.length === 0) features.add("solve");
  if (features.has("formula")) recipes.forEach((recipe, i) => (recipes[i] = inFormula(recipe)));
  return (
    files && {
      features,
      work: works[0],
      files,
      args: recipes.some(({ args, options }) => options && !args)
        ? undefined
        : recipes.flatMap(({ args = [] }) => args),
      options: recipes.some(({ args, options }) => args && !options)
        ? undefined
        : Object.assign({}, ...recipes.map(({ options }) => options)),
    }
  );
}

/** A formula's atoms are called x1 and x2. */
const inFormula = (recipe: Recipe): Recipe =>
  JSON.parse(JSON.stringify(recipe).replace(/(?<=[="])[ab]"/g, (name) => (name[0] === "a" ? 'x1"' : 'x2"')));

/** Whether it is a case of what it implies, and so takes the place of that recipe. */
const isCase = (feature: Feature) => /^(wsat|formula)$/.test(feature) || RECIPES[feature]!.work !== undefined;

async function filesOf(form: Recipe["form"], text: string, features: Set<Feature>): Promise<string[] | undefined> {
  if (form === "lparse" || form === "formula") return [BASE[form]];
  const source = `${BASE.gringo} #defined given/1.\n${text}`;
  if (form === "joined") return ["asp 1 0 0\n1 0 1 1 0 0\n0\n", source];
  if (!form) return [source];
  // Grounding leaves no trace of these.
  const dissolved: Feature[] = [
    "incremental",
    "main",
    "integers",
    "constraintAtoms",
    "nonConvexRecursion",
    "openDisjunct",
    "clusters",
  ];
  if (dissolved.some((feature) => features.has(feature))) return undefined;
  return [await library.ground(source.replace(RECIPES.preference!.text!, ""), { format: "aspif" })];
}

function tableSays(features: Iterable<Feature>): typeof REFUSED | undefined {
  try {
    Features.NONE.with(Object.fromEntries([...features].map((feature) => [feature, true])));
    return undefined;
  } catch {
    return REFUSED;
  }
}

function answerText(atoms: string[], undefinedAtoms: string[] = []): string {
  const valueOf = (atom: string, name: string) =>
    [atom, name].some((each) => atoms.includes(each)) ? 2 : +undefinedAtoms.includes(atom);
  return described({ a: valueOf("a", "x1"), b: valueOf("b", "x2"), c: valueOf("c", "x3") });
}

async function byCommand({ work, files, args, features }: Case) {
  const paths = files.map((text, i) => (writeFileSync(join(folder, `${i}.lp`), text), join(folder, `${i}.lp`)));
  const inputs =
    work === "equiv" ? [paths.at(-1)!, paths.at(-1)!, ...paths.slice(0, -1).map((path) => `--with=${path}`)] : paths;
  const hasMode = args!.some((arg) => arg.startsWith("--opt-mode"));
  const solving = work === undefined ? ["0", "--outf=2", ...(hasMode ? [] : ["--opt-mode=optN"])] : [];
  printed.text = "";
  let exitCode: number;
  try {
    exitCode = await (await commandFor(work ?? "")).run([...inputs, ...args!, ...solving]);
  } finally {
    stdout.flush();
  }
  if (work !== undefined) return work === "ground" && !features.has("jsonOutput") ? printed.text : exitCode === 0;
  const { Call, Models } = JSON.parse(printed.text);
  const answers = Call.at(-1).Witnesses.map(({ Value, Undefined }) => answerText(Value, Undefined));
  return features.has("consequences")
    ? answers.slice(-1)
    : hasCosts(features)
      ? answers.slice(-(Models.Optimal || 1))
      : answers;
}

const allAnswers = ({ features, options }: Case) => ({
  optMode: "optN",
  ...(!features.has("consequences") && { maxAnswers: 0 }),
  ...options,
});
const answersIn = ({ answerSets }) => answerSets.map((answer) => answerText(answer.atoms, answer.undefined));

async function byLibrary(given: Case) {
  const { work, files, options } = given;
  if (!work) return answersIn(await library.solve(files, allAnswers(given)));
  const result = await library[LIBRARY_CALLS[work] ?? work](
    files,
    ...({ check: [given.features.has("formula") ? "x2" : "b"], equiv: [files] }[work] ?? []),
    options,
  );
  if (work === "ground") return result;
  return { check: result.isAnswerSet, equiv: result.equivalent, explain: result.kind === "derivation" }[work] ?? true;
}

async function bySession(given: Case) {
  const { maxAnswers, optMode, enumMode, project, minimizeVariable, ...options } = allAnswers(given) as never;
  const session = await library.createSession(given.files, options);
  try {
    return answersIn(await session.solve({ maxAnswers, optMode, enumMode, project, minimizeVariable }));
  } finally {
    session.close();
  }
}

/** What is wrong with the outcome, if anything. */
async function faultIn(
  run: () => Promise<unknown>,
  features: Set<Feature>,
  work: string | undefined,
): Promise<unknown> {
  const outcome = await run().catch((error) => `refused: ${error.diagnostics?.[0].code}|${error.message}`);
  const refusal = typeof outcome === "string" && outcome.startsWith("refused: ") ? outcome.split("|")[0] : undefined;
  if (refusal || tableSays(features)) return refusal === tableSays(features) ? undefined : outcome;
  if (work === "ground" && typeof outcome === "string") {
    if (features.has("clingcon")) return outcome.includes("distinct") ? undefined : outcome;
    // The twins of a partial model are atoms of their own there.
    const written = new Set([...features].filter((feature) => feature !== "objective"));
    const { answerSets } = await library.solve(outcome, { maxAnswers: 0, optMode: "ignore" });
    const twins = (atoms: string[]) => atoms.filter((atom) => atom.endsWith("'")).map((atom) => atom[0]);
    const answers = answerSets.map(({ atoms }) => answerText(atoms, twins(atoms))).sort();
    return `${answers}` === `${expectedAnswers(written)}` ? undefined : answers;
  }
  if (work !== undefined) {
    const hasAnswer = modelsOf(features).some(({ a, b }) => a === 0 && b === 2);
    return outcome === (hasAnswer || !/check|explain/.test(work)) ? undefined : outcome;
  }
  const [expected, found] = [expectedAnswers(features), (outcome as string[]).sort()];
  const answers = features.has("domRec")
    ? [...new Set(found.map((text) => text.replace(/ ?\w\? ?/g, "")))].sort()
    : found;
  const isSample = features.has("wsat") || (features.has("optimum") && hasCosts(features));
  const isRight = isSample
    ? answers.length > 0 && answers.every((answer) => expected.includes(answer))
    : `${answers}` === `${expected}`;
  return isRight ? undefined : { answers, expected };
}

it.each(ASKED)("%s works with each feature, or is refused alike everywhere", async (first) => {
  const faults = {};
  for (const second of ASKED.slice(ASKED.indexOf(first))) {
    const given = await caseOf([first, second]);
    if (!given) continue;
    const { features, work, args, options } = given;
    if (args) faults[`command, ${second}`] = await faultIn(() => byCommand(given), features, work);
    if (options) faults[`library, ${second}`] = await faultIn(() => byLibrary(given), features, work);
    if (options && !work)
      faults[`session, ${second}`] = await faultIn(() => bySession(given), new Set([...features, "session"]), work);
  }
  expect(Object.keys(faults)).not.toEqual([]);
  expect(Object.entries(faults).filter(([, fault]) => fault !== undefined)).toEqual([]);
});
