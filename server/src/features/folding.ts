import { type FoldingRange, FoldingRangeKind } from "vscode-languageserver";
import { positionAt } from "../base/lines";
import { indentationIn, indexIn, textIn } from "../base/revisions";
import type { Range } from "../base/source";
import { grammarFor } from "../requests/syntax/answer-table";
import { parseRequestFile } from "../requests/syntax/parse";
import type { TextFile } from "../workspace/documents";
import type { XmlDocument } from "../xml/tree";
import { hasEndTag } from "./cursor";
import { NO_PAUSE, type Pace } from "./pace";
import { subjectOf } from "./subject";
import { xmlPartsOf } from "./xml-parts";

/** VS Code's own limit, for clients that name none. */
const MOST_RANGES = 5_000;
const ELEMENTS_BETWEEN_PAUSES = 200;

/** Requests, regions, elements and comments. Past the limit, the innermost are left out. */
export async function foldingRangesOf(
  file: TextFile,
  limit = MOST_RANGES,
  pace: Pace = NO_PAUSE,
): Promise<FoldingRange[]> {
  const byLine = new Map<number, FoldingRange>();
  const fold = ({ start, end }: Range, kind?: FoldingRangeKind, keepsLastLine = false): void => {
    const startLine = positionAt(file, start).line;
    const endLine = positionAt(file, end).line - Number(keepsLastLine);
    if (endLine > startLine && byLine.size < limit && !byLine.has(startLine))
      byLine.set(startLine, { startLine, endLine, kind });
  };

  for (const { start, end } of subjectOf(file) === "request"
    ? parseRequestFile(file, grammarFor(file.uri)).requests
    : []) {
    fold({ start, end: start + file.text.slice(start, end).trimEnd().length }, FoldingRangeKind.Region);
  }
  const parts = xmlPartsOf(file);
  const sections = parts.flatMap(sectionsOf);
  for (const region of regionsAmong(sections)) fold(region, FoldingRangeKind.Region);
  const elements = parts.flatMap(({ root }) => root ?? []);
  for (const [index, element] of elements.entries()) {
    if (byLine.size >= limit) break;
    if (index % ELEMENTS_BETWEEN_PAUSES === 0) await pace();
    const { start, contentEnd, end, children } = element;
    const isClosed = hasEndTag(element);
    const last = isClosed ? contentEnd : start + textIn(file, start, end).trimEnd().length;
    fold({ start, end: last }, undefined, isClosed && indentationIn(file, contentEnd) !== undefined);
    for (const child of children) elements.push(child);
  }
  for (const section of sections) fold(section, section.text.startsWith("<!--") ? FoldingRangeKind.Comment : undefined);
  return [...byLine.values()].sort((a, b) => a.startLine - b.startLine);
}

type Section = Range & { readonly text: string };

/** Comments and CDATA sections. One that is not closed reaches to the end. */
function sectionsOf(xml: XmlDocument): Section[] {
  const { extent } = xml;
  const sections: Section[] = [];
  for (let start = indexIn(xml, "<!", extent.start, extent.end); start >= 0;) {
    const [opening] = /^<!(?:--|\[CDATA\[)/.exec(textIn(xml, start, start + 9)) ?? [];
    let end = start + 2;
    if (opening) {
      const closing = indexIn(xml, opening === "<!--" ? "-->" : "]]>", start + opening.length, extent.end);
      end = closing < 0 ? extent.end : closing + 3;
      sections.push({ text: textIn(xml, start, end), start, end });
    }
    start = indexIn(xml, "<!", end, extent.end);
  }
  return sections;
}

function regionsAmong(sections: readonly Section[]): Range[] {
  const regions: Range[] = [];
  const open: number[] = [];
  for (const { text, start, end } of sections) {
    if (/^<!--\s*#region\b/.test(text)) open.push(start);
    const opened = /^<!--\s*#endregion\b/.test(text) ? open.pop() : undefined;
    if (opened !== undefined) regions.push({ start: opened, end });
  }
  return regions;
}
