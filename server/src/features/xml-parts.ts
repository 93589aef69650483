// The XML in a file: all of it, or the bodies of its requests.

import { grammarFor } from "../requests/syntax/answer-table";
import { parseRequestFile, requestAt } from "../requests/syntax/parse";
import type { TextFile } from "../workspace/documents";
import { parseXml } from "../xml/parser/parse";
import type { XmlDocument } from "../xml/tree";
import { isBlank } from "../xml/white-space";
import { subjectOf } from "./subject";

/** The XML in a file: all of it, or each body of a request file. */
export function xmlPartsOf(file: TextFile): XmlDocument[] {
  if (subjectOf(file) !== "request") return [file.xml];
  return parseRequestFile(file, grammarFor(file.uri)).requests.flatMap(({ body }) =>
    body?.kind === "xml" ? body.xml : [],
  );
}

/** The XML that is being written at an offset. */
export function xmlPartAt(file: TextFile, offset: number): XmlDocument | undefined {
  if (subjectOf(file) !== "request") return file.xml;
  const body = requestAt(parseRequestFile(file, grammarFor(file.uri)), offset)?.body;
  if (body?.kind !== "xml" || offset < body.start) return undefined;
  if (offset <= body.end) return body.xml;
  // A body ends with its last word, but an unfinished one goes on to the cursor.
  const isUnfinished = body.xml.problems.length > 0 && isBlank(file.text.slice(body.end, offset));
  return isUnfinished ? parseXml(file.text, file.uri, { start: body.start, end: offset }) : undefined;
}
