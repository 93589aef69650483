import type { LocationLink } from "vscode-languageserver";
import type { TextFile } from "../workspace/documents";
import type { Workspace } from "../workspace/workspace";
import type { Position } from "../xml/lines";
import { elementSpan, nameSpan, type Span } from "../xml/spans";
import { attributeOf, type XmlElement } from "../xml/tree";
import { keywordAt } from "./mentions/keywords";
import { tokenSpan } from "./mentions/mention";
import { cursorAt } from "./mentions/passages";
import { spanRange } from "./ranges";

export async function definitionsAt(workspace: Workspace, file: TextFile, position: Position): Promise<LocationLink[]> {
  const cursor = await cursorAt(workspace, file, position);
  const mention = cursor.component ? cursor.mention : cursor.xml && keywordAt(cursor.xml, cursor.offset);
  const node = mention?.resolve()?.node;
  return mention && node ? [linkTo(node, mention.span)] : [];
}

/** Selects the element's `name`, or its tag where it has none. */
export function linkTo(node: XmlElement, origin?: Span): LocationLink {
  const name = attributeOf(node, "name");
  return {
    originSelectionRange: origin && spanRange(origin),
    targetUri: node.document.uri,
    targetRange: spanRange(elementSpan(node)),
    targetSelectionRange: spanRange(name ? tokenSpan(name) : nameSpan(node)),
  };
}
