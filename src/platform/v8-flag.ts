/** Does the work with one of V8's flags changed. The flag holds for the whole process. */
export function withV8Flag<T>(name: string, during: number, afterwards: number, work: () => T): T {
  const { setFlagsFromString } = process.getBuiltinModule("node:v8");
  setFlagsFromString(`--${name}=${during}`);
  try {
    return work();
  } finally {
    setFlagsFromString(`--${name}=${afterwards}`);
  }
}
