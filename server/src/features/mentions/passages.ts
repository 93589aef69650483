import type { Contract } from "../../workspace/contract";
import type { TextFile } from "../../workspace/documents";
import type { Workspace } from "../../workspace/workspace";
import { offsetAt, type Position } from "../../xml/lines";
import { touches } from "../../xml/spans";
import type { Range, Source, XmlDocument } from "../../xml/tree";
import { subjectOf } from "../subject";
import { declarationsIn, mentionsOf } from "./contracts";
import type { Component, Mention } from "./mention";

/** A stretch of a file whose names resolve in one contract: a whole contract or envelope, or one request. */
export interface Passage {
  readonly xml: XmlDocument | undefined;
  readonly contract: Contract | undefined;
  /** At least those that touch the range. */
  readonly mentionsIn: (range: Range) => readonly Mention[];
}

/** None for XML that is neither a contract nor an envelope. */
export async function passagesOf(workspace: Workspace, file: TextFile): Promise<Passage[]> {
  if (subjectOf(file) !== "contract") return [];
  const contract = await workspace.contractFor(file.uri);
  const { xml } = file;
  return [{ xml, contract, mentionsIn: (range) => declarationsIn(contract, xml, range).flatMap(mentionsOf) }];
}

/** What stands under the cursor. */
export interface Cursor {
  readonly file: TextFile;
  readonly offset: number;
  readonly xml: XmlDocument | undefined;
  readonly contract: Contract | undefined;
  readonly mention: Mention | undefined;
  readonly component: Component | undefined;
}

export async function cursorAt(workspace: Workspace, file: TextFile, position: Position): Promise<Cursor> {
  const offset = offsetAt(sourceFor(file), position);
  const range = { start: offset, end: offset };
  const [passage] = await passagesOf(workspace, file);
  const mention = passage?.mentionsIn(range).find(({ span }) => touches(span, offset));
  return { file, offset, xml: passage?.xml, contract: passage?.contract, mention, component: mention?.resolve() };
}

/** Spans point into the tree, so counting lines there too saves a second index. */
export function sourceFor(file: TextFile): Source {
  return subjectOf(file) === "request" ? file : file.xml;
}
