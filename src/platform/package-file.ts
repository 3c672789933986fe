import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** A path within the installed package. This folder is as deep as dist/cli, so it holds in source and bundle alike. */
export function packageFile(path: string): string {
  return fileURLToPath(new URL(`../../${path}`, import.meta.url));
}

export function readPackageFile(path: string): Buffer<ArrayBuffer> {
  return readFileSync(packageFile(path));
}
