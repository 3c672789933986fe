/** clasp's exit codes, which add up: 30 is an answer found and the search complete. 70 and 74 are from sysexits.h. */
export const EXIT = {
  interrupted: 1,
  /** Not an answer set, not equivalent, or encodings that disagree. */
  negativeVerdict: 1,
  /** An analysis, such as check or mc, was interrupted, which a script must not take for that. */
  noVerdict: 2,
  answerFound: 10,
  searchComplete: 20,
  outOfMemory: 33,
  badInput: 65,
  fault: 70,
  cannotWrite: 74,
} as const;
