/** Without the members that are undefined, which a spread would put in the place of defaults. */
export function definedIn<T extends object>(object: T): T {
  const defined = {} as T;
  for (const key in object) if (object[key] !== undefined) defined[key] = object[key];
  return defined;
}
