/** What the command and the library can ask of `abstract`. */

/** If it names nothing, every atom is omitted. */
export interface OmissionRequest {
  /** Atoms and `name/arity`, between spaces. */
  omit?: string;
  /** Terms or ranges. The atoms that have one in them are omitted. */
  omitAbout?: string;
  /** With it, they count only as its elements. */
  sort?: string;
}

/** A name, and terms or ranges such as `4..9` with commas between them. */
export type WrittenCluster = readonly [name: string, members: string];

export interface DomainRequest {
  /** As `name/1`. The default is the smallest such predicate that has all members of the clusters. */
  sort?: string;
  /** The default is one for the whole sort. */
  clusters?: readonly WrittenCluster[];
  /** As `cell/2`, `cell/1` or `row/1,column/1`. */
  grid?: string;
}

export interface AbstractionRequest extends OmissionRequest, DomainRequest {
  refine?: boolean;
  /** The default is 1, and 0 is all. */
  maxAnswers?: number;
  why?: boolean;
  program?: boolean;
}

/** The checks ask only which options are given, so they serve the library's forms too. */
type Given = Partial<Record<keyof AbstractionRequest, unknown>>;

export const hasClusters = ({ omitAbout, sort, clusters, grid }: Given): boolean =>
  (clusters ?? grid ?? (omitAbout === undefined ? sort : undefined)) !== undefined;

export const refines = ({ refine, grid }: Given): boolean => refine === true || grid !== undefined;

/** The cause and the remedy, if the options do not go together. */
export function faultIn(request: Given): [message: string, hint: string] | undefined {
  const { omit, omitAbout, sort, clusters, grid, program, why, maxAnswers } = request;
  const omits = (omit ?? omitAbout) !== undefined;
  if (omits && hasClusters(request))
    return ["atoms cannot be omitted while elements are clustered", "do one at a time"];
  if (grid !== undefined && (sort ?? clusters) !== undefined)
    return ["a grid makes its own sort and clusters", "leave them out"];
  if (program && (why || maxAnswers !== undefined))
    return ["the abstract program comes without answers", "ask for one or the other"];
  if (why && refines(request) && (maxAnswers ?? 1) === 1)
    return ["refinement ends with no spurious answer to explain", "ask for more answers, or do not ask why"];
  if (omits || hasClusters(request) || refines(request)) return undefined;
  return ["nothing says what to abstract", "give atoms to omit, a sort, clusters or a grid, or ask to refine"];
}
