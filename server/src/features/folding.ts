import { type FoldingRange, FoldingRangeKind } from "vscode-languageserver";
import { grammarFor } from "../requests/syntax/answer-table";
import { parseRequestFile } from "../requests/syntax/parse";
import type { TextFile } from "../workspace/documents";
import { positionAt } from "../xml/lines";
import type { Range, XmlDocument } from "../xml/tree";
import { indentationAt } from "../xml/white-space";
import { hasEndTag } from "./cursor";
import { subjectOf } from "./subject";
import { xmlPartsOf } from "./xml-parts";

/** VS Code's own limit, for clients that name none. */
const MOST_RANGES = 5_000;
const SECTION = /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)/g;

/** Requests, regions, elements and comments. Past the limit, the innermost are left out. */
export function foldingRangesOf(file: TextFile, limit = MOST_RANGES): FoldingRange[] {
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
  for (const element of elements) {
    if (byLine.size >= limit) break;
    const { start, contentEnd, end, children } = element;
    const isClosed = hasEndTag(element);
    const last = isClosed ? contentEnd : start + file.text.slice(start, end).trimEnd().length;
    fold({ start, end: last }, undefined, isClosed && indentationAt(file.text, contentEnd) !== undefined);
    for (const child of children) elements.push(child);
  }
  for (const section of sections) fold(section, section.text.startsWith("<!--") ? FoldingRangeKind.Comment : undefined);
  return [...byLine.values()].sort((a, b) => a.startLine - b.startLine);
}

type Section = Range & { readonly text: string };

function sectionsOf({ text, extent }: XmlDocument): Section[] {
  return [...text.slice(extent.start, extent.end).matchAll(SECTION)].map(({ 0: written, index }) => ({
    text: written,
    start: extent.start + index,
    end: extent.start + index + written.length,
  }));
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
