// The diagram as the client gets it. All its strings are plain text on one line, but for documentation's paragraphs.

export type DiagramKind =
  | "service"
  | "port"
  | "binding"
  | "portType"
  | "operation"
  | "input"
  | "output"
  | "fault"
  | "part"
  | "element"
  | "attribute"
  | "text"
  | "wildcard"
  | "sequence"
  | "choice"
  | "all"
  | "type"
  | "value"
  | "list"
  | "problem";

export interface DiagramLabel {
  readonly kind: DiagramKind;
  readonly name: string;
  /** What stands beside the name: mostly its type. */
  readonly detail?: string;
  /** Facts for which the drawing has no room. */
  readonly notes?: readonly string[];
  readonly documentation?: string;
}

export interface DiagramCard extends DiagramLabel {
  /** That of the row which opens it, if one does. */
  readonly path: string;
  readonly rows: readonly DiagramRow[];
}

export interface DiagramRow extends DiagramLabel {
  /** Its card's path, a slash and a key. It is made of names, so it outlasts edits to anything else. */
  readonly path: string;
  /** A row belongs to the nearest one above it that has less. */
  readonly indent: number;
  /** `1`, `0..1`, `1..*` and so on. */
  readonly occurs?: string;
  readonly opens: boolean;
  /** Present while it is open. */
  readonly card?: DiagramCard;
}

export interface Diagram {
  readonly cards: readonly DiagramCard[];
  /** The paths that were asked for, or those that were chosen for a first look. */
  readonly open: readonly string[];
}

export interface DiagramMatch extends Pick<DiagramRow, "kind" | "name" | "detail" | "path"> {
  /** The names on the way to it. */
  readonly trail: readonly string[];
}

export interface DiagramMatches {
  /** The best ones. */
  readonly matches: readonly DiagramMatch[];
  readonly total: number;
}
