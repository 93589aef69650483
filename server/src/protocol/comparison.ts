// A comparison of two contracts, as the command prints it and the editor shows it. Its texts come from contracts, so
// they are never markup.

/** Lines and columns count from 1. */
export interface ChangePlace {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

export interface ReportedChange {
  readonly verdict: "breaking" | "risky" | "compatible";
  readonly code: string;
  /** What `accepted` in castile.json calls it. */
  readonly id: string;
  readonly message: string;
  readonly operations: readonly string[];
  readonly direction?: "request" | "response";
  readonly old?: ChangePlace;
  readonly new?: ChangePlace;
  readonly witness?: string;
  /** The reason that castile.json gives for accepting it. */
  readonly accepted?: string;
}

export interface ComparisonReport {
  /** The gravest first. */
  readonly changes: readonly ReportedChange[];
  /** What the comparison could not see. */
  readonly warnings: readonly string[];
}

/** A file as it is in the editor, or at a git revision; or a URL, which is fetched anew. */
export interface ComparedSide {
  readonly uri: string;
  readonly revision?: string;
}

export interface CompareParams {
  readonly old: ComparedSide;
  readonly new: ComparedSide;
  /** For warnings while typing: a schema stands for the contract that has it, and there are no witnesses or texts. */
  readonly quick?: boolean;
}

export interface Compared extends ComparisonReport {
  /** By URI, for a side that no editor can open: the documents in which it has places. */
  readonly texts: Readonly<Record<"old" | "new", Readonly<Record<string, string>>>>;
}

export interface Revision {
  readonly name: string;
  readonly description: string;
}
