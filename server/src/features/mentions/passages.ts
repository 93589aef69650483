import type { TextFile } from "../../workspace/documents";
import type { Workspace } from "../../workspace/workspace";
import { offsetAt, type Position } from "../../xml/lines";
import { touches } from "../../xml/spans";
import type { Source } from "../../xml/tree";
import { subjectOf } from "../subject";
import { declarationsIn, mentionsOf } from "./contracts";
import { type Component, EVERYWHERE, type Mention, type Passage } from "./mention";
import { envelopePassageOf, requestPassagesOf } from "./requests";

/** Those that touch the range. None for XML that is neither a contract nor an envelope. */
export async function passagesOf(workspace: Workspace, file: TextFile, within = EVERYWHERE): Promise<Passage[]> {
  const subject = subjectOf(file);
  if (subject === "instance") return [];
  if (subject === "request") return requestPassagesOf(workspace, file, within);
  if (subject === "envelope") return [await envelopePassageOf(workspace, file)];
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
