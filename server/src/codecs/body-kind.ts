import type { BodyKind } from "./message";

const PROLOG_ITEM = /\s*(?:<\?[^]*?\?>|<!--[^]*?-->)/y;

/** Tells bodies apart by what they hold, since servers label error pages as XML and envelopes as HTML. */
export function kindOfText(text: string, essence: string): BodyKind {
  if (!/\S/.test(text)) return "empty";
  let afterProlog = (PROLOG_ITEM.lastIndex = 0);
  while (PROLOG_ITEM.test(text)) afterProlog = PROLOG_ITEM.lastIndex;
  const start = text.slice(afterProlog).trimStart().slice(0, 1000);
  if (/^<(?:[^\s<>:]+:)?Envelope[\s/>]|^<!DOCTYPE\s+(?:[^\s<>:]+:)?Envelope\b/.test(start)) return "soap";
  if (/^<(?:!doctype\s+html|html)[\s>]/i.test(start)) return "html";
  if (start.startsWith("<")) return essence === "text/html" ? "html" : "xml";
  if (/[\0-\x08\x0e-\x1a]/.test(start)) return "binary"; // eslint-disable-line no-control-regex
  if (essence === "text/html") return "html";
  return /[/+]json$/.test(essence) || /^(?:\{\s*["}]|\[\s*[{["\]])/.test(start) ? "json" : "text";
}
