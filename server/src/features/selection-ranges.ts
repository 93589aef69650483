import type { SelectionRange } from "vscode-languageserver";
import type { Range } from "../base/source";
import { rangeOf } from "../base/spans";
import { grammarFor } from "../requests/syntax/answer-table";
import { parseRequestFile, requestAt } from "../requests/syntax/parse";
import type { TextFile } from "../workspace/documents";
import {
  attributeNameSpan,
  attributeSpan,
  contentSpan,
  endNameSpan,
  nameSpan,
  tokenSpans,
  valueSpan,
} from "../xml/spans";
import { declarationsOf, elementAt, type XmlDocument } from "../xml/tree";
import { lspRange } from "./ranges";
import { subjectOf } from "./subject";
import { xmlPartAt } from "./xml-parts";

/** Each step is an object inside the last, and JSON cannot be nested as deep as XML may be. */
const MOST_STEPS = 200;

/** What "expand selection" goes through, from the word at the cursor to the whole document or request. */
export function selectionRangeAt(file: TextFile, offset: number): SelectionRange {
  const xml = xmlPartAt(file, offset);
  const request =
    subjectOf(file) === "request" ? requestAt(parseRequestFile(file, grammarFor(file.uri)), offset) : undefined;
  const lines = request ? [...request.directives, ...request.headers, request.line ?? request, request] : [];
  const around = [...(xml ? rangesIn(xml, offset) : []), ...lines]
    .filter(({ start, end }) => start <= offset && offset <= end)
    .sort((a, b) => a.end - a.start - (b.end - b.start));

  const steps: Range[] = [];
  for (const range of around) {
    const inner = steps.at(-1);
    const grows =
      !inner ||
      (range.start <= inner.start && inner.end <= range.end && range.end - range.start > inner.end - inner.start);
    if (grows && steps.length < MOST_STEPS) steps.push(range);
  }
  const nested = steps.reduceRight<SelectionRange | undefined>(
    (parent, step) => ({ range: lspRange(file, step), parent }),
    undefined,
  );
  return nested ?? { range: lspRange(file, { start: offset, end: offset }) };
}

function rangesIn(document: XmlDocument, offset: number): Range[] {
  const innermost = elementAt(document, offset) ?? elementAt(document, offset - 1);
  if (!innermost) return [];
  const attributes = [...declarationsOf(innermost), ...innermost.attributes].flatMap((attribute) => [
    ...tokenSpans(attribute).map(({ span }) => span),
    valueSpan(attribute),
    attributeNameSpan(attribute),
    attributeSpan(attribute),
  ]);
  const ranges = [...attributes, nameSpan(innermost), endNameSpan(innermost)].map(rangeOf);
  ranges.push({ start: innermost.start, end: innermost.contentStart });
  for (let element: typeof innermost | undefined = innermost; element; element = element.parent) {
    ranges.push(rangeOf(contentSpan(element)), { start: element.start, end: element.end });
  }
  return ranges;
}
