/** The instances of one folder form a family. */
import { existsSync } from "node:fs";
import { basename, dirname, normalize, resolve, sep } from "node:path";

const PLACEHOLDER = /\{(folder|family)\}/g;

/** Whether the path stands for a different file in each family. */
export const isPerFamily = (path: string): boolean => path.search(PLACEHOLDER) >= 0 && !existsSync(path);

/** `{folder}` becomes the path of the instance's folder, and `{family}` its name. */
export function forInstance(path: string, instance: string): string {
  if (!isPerFamily(path)) return path;
  const folder = dirname(instance);
  return normalize(path.replace(PLACEHOLDER, (_, word) => (word === "folder" ? folder : basename(resolve(folder)))));
}

/** Gives each instance's family by its folder, without the part that all the folders share. */
export function familyNamer(instances: readonly string[]): (instance: string) => string {
  const [first = [], ...others] = [...new Set(instances.map(dirname))].map((folder) => folder.split(sep));
  let shared = 0;
  const isShared = (parts: string[]): boolean => shared < parts.length - 1 && parts[shared] === first[shared];
  while (isShared(first) && others.every(isShared)) shared++;
  return (instance) => dirname(instance).split(sep).slice(shared).join(sep);
}
