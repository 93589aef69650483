import type { Contract } from "../../workspace/contract";
import type { TextFile } from "../../workspace/documents";
import type { Workspace } from "../../workspace/workspace";
import { offsetAt, type Position } from "../../xml/lines";
import { type Span, touches } from "../../xml/spans";
import type { Range, Source, XmlAttribute, XmlDocument, XmlElement } from "../../xml/tree";
import type { TypeDefinition } from "../../xsd/model";
import { subjectOf } from "../subject";
import { declarationsIn, mentionsOf } from "./contracts";
import type { Component, Mention } from "./mention";

/** A stretch of a file whose names resolve in one contract: a whole contract or envelope, or one request. */
export interface Passage {
  readonly xml: XmlDocument | undefined;
  readonly contract: Contract | undefined;
  /** At least those that touch the range. */
  readonly mentionsIn: (range: Range) => readonly Mention[];
  /** In an envelope: the type of an element or attribute. */
  readonly typeOf?: (node: XmlElement | XmlAttribute) => TypeDefinition | undefined;
  /** In a request: its XPaths, which use the envelope's prefixes. */
  readonly expressions?: readonly Span[];
}

export const EVERYWHERE: Range = { start: 0, end: Infinity };

/** Those that touch the range. None for XML that is neither a contract nor an envelope. */
export async function passagesOf(workspace: Workspace, file: TextFile, within = EVERYWHERE): Promise<Passage[]> {
  if (subjectOf(file) !== "contract" || within.end < 0) return [];
  const contract = await workspace.contractFor(file.uri);
  const { xml } = file;
  return [{ xml, contract, mentionsIn: (range) => declarationsIn(contract, xml, range).flatMap(mentionsOf) }];
}

/** What stands under the cursor. */
export interface Cursor {
  readonly offset: number;
  readonly passage: Passage;
  readonly mention: Mention | undefined;
  readonly component: Component | undefined;
}

const NOTHING: Passage = { xml: undefined, contract: undefined, mentionsIn: () => [] };

export async function cursorAt(workspace: Workspace, file: TextFile, position: Position): Promise<Cursor> {
  const offset = offsetAt(sourceFor(file), position);
  const range = { start: offset, end: offset };
  const [passage = NOTHING] = await passagesOf(workspace, file, range);
  const mention = passage.mentionsIn(range).find(({ span }) => touches(span, offset));
  return { offset, passage, mention, component: mention?.resolve() };
}

/** Spans point into the tree, so counting lines there too saves a second index. */
export function sourceFor(file: TextFile): Source {
  return subjectOf(file) === "request" ? file : file.xml;
}
