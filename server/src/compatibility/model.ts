// The terms of a comparison. A `Difference` is a fact about two declarations; a `Change` is what it means to a client.
import type { Direction } from "../soap/envelope";
import type { SymbolTable } from "../symbols/table";
import type { ValueDraft } from "../xml/draft";
import type { QName } from "../xml/names";
import type { XmlDocument, XmlElement } from "../xml/tree";
import type { ElementDeclaration, TypeDefinition } from "../xsd/model";
import type { Code } from "./codes";

export type Side = "old" | "new";
export type Both<Thing> = Readonly<Record<Side, Thing>>;

export const SIDES: readonly Side[] = ["old", "new"];

export function otherThan(side: Side): Side {
  return side === "old" ? "new" : "old";
}

export function both<Thing>(make: (side: Side) => Thing): Both<Thing> {
  return { old: make("old"), new: make("new") };
}

/** Who writes a message: an old client the request, the new service the response. */
export function senderOf(direction: Direction): Side {
  return direction === "request" ? "old" : "new";
}

/** One side's contract. */
export interface Version {
  readonly symbols: SymbolTable;
  readonly documents: readonly XmlDocument[];
}

export type Verdict = "breaking" | "risky" | "compatible";

export const VERDICTS: readonly Verdict[] = ["breaking", "risky", "compatible"];

export interface Finding {
  readonly code: Code;
  /** What has changed, such as `Order/note`. */
  readonly subject: string;
  /** Tells this change of its subject from a later one of the same kind. */
  readonly detail?: string;
  /** Findings with the same code and message have one cause. */
  readonly message: string;
  /** Where a side lacks the subject, what would hold it. */
  readonly nodes: Both<XmlElement | undefined>;
}

export interface Change extends Finding {
  readonly verdict: Verdict;
  readonly operations: readonly string[];
  readonly direction?: Direction;
  readonly witness?: string;
  /** The declarations and types of OLD in whose elements it shows. */
  readonly hosts?: ReadonlySet<ElementDeclaration | TypeDefinition>;
  /** The local name of a child or attribute that a message must have, to be touched by it. */
  readonly needs?: string | undefined;
}

export interface Difference extends Finding {
  /** What one side allows and the other does not. */
  readonly only: Partial<Both<Gap | undefined>>;
  readonly needs?: string | undefined;
}

export interface Gap {
  readonly example?: () => Example | undefined;
  /** A client that skips what it does not know can take it in a response. */
  readonly tolerable?: boolean;
  /** Why it cannot be said whether any message is refused. */
  readonly doubt?: string;
}

/** What an element of a witness holds. All that is not said is the least that its type requires. */
export interface Example {
  /** In place of the declared one. */
  readonly type?: TypeDefinition | undefined;
  readonly children?: readonly Slot[] | undefined;
  /** The child in which the witness goes on. */
  readonly at?: number;
  readonly text?: ValueDraft;
  /** Without a value, it is left out. */
  readonly attribute?: { readonly name: QName; readonly value: ValueDraft | undefined };
  readonly nil?: boolean;
}

/** An element that may stand somewhere. */
export interface Slot {
  readonly name: QName;
  readonly declaration?: ElementDeclaration | undefined;
  readonly type: TypeDefinition | undefined;
  /** Where one without a declaration is described. */
  readonly node?: XmlElement | undefined;
  /** For one that is made up for a wildcard. */
  readonly example?: Example;
}

/** Two elements in the same place, or the two types of such elements. */
export type Subject =
  | { readonly kind: "elements"; readonly slots: Both<Slot> }
  | { readonly kind: "types"; readonly types: Both<TypeDefinition> };

/** What a comparison of two things finds, and what it leaves to compare. */
export interface Outcome {
  readonly differences: Difference[];
  readonly next: { readonly subject: Subject; readonly way: (side: Side) => Example | undefined }[];
}
