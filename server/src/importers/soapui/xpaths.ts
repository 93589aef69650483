// SoapUI's XPaths open with `declare namespace …;`. Ours know the prefixes of the envelope that they stand beside.

import { unlessFailure } from "../../base/problem";
import { rangeOf } from "../../base/spans";
import { applyEdits, type Edit } from "../../base/text-edits";
import { deepText } from "../../xml/content";
import { escapeAttribute } from "../../xml/escape";
import { parseXml } from "../../xml/parser/parse";
import { valueSpan } from "../../xml/spans";
import { type Item, prefixesIn, XPath } from "../../xpath/xpath";
import { literal, onOneLine } from "../templates";

const DECLARATION = /declare\s+namespace\s+([\w.-]+)\s*=\s*(?:'([^']*)'|"([^"]*)")\s*;?/g;
const TOKEN = /\{\{[^{}]*\}\}|"[^"]*"|'[^']*'|\(:[^]*?:\)|(?<![\w.$:-])([A-Za-z_][\w.-]*):(?=[\p{L}_*])/gu;
const FUNCTION_PREFIXES = ["fn", "xs", "math"];

/** A path that selects nodes, so that comparing it compares their texts. */
export function isPlainPath(expression: string): boolean {
  return /^(?:\/\/?[\w.:@*\p{L}()-]+)+$/u.test(expression.replace(/Q\0[^}]*\}|\[[^[\]]*\]/g, ""));
}

/** Undefined for XQuery, which we do not evaluate. Both `template` and `envelope` are templates. */
export function translatedXPath(template: string, envelope: string): string | undefined {
  const declared = new Map([...template.matchAll(DECLARATION)].map(([, prefix, a, b]) => [prefix, a ?? b ?? ""]));
  const known = prefixesIn([parse(envelope).root]);
  const expression = template.replace(DECLARATION, "").replace(TOKEN, (token, prefix?: string) => {
    if (prefix === undefined) return token.startsWith("(:") ? " " : token;
    const namespace = declared.get(prefix);
    if (namespace === undefined) return known.has(prefix) || FUNCTION_PREFIXES.includes(prefix) ? token : "*:";
    const own = [...known].find(([other, its]) => other !== "" && its === namespace)?.[0];
    return own ? `${own}:` : `Q${literal(`{${namespace}}`)}`;
  });
  const line = onOneLine(expression);
  return line === "" || /^(?:declare|xquery)\s|^<|\b(?:where|order by)\s|\breturn\s*</.test(line) ? undefined : line;
}

/** The braces of a template's own text change no offset. */
function parse(template: string): ReturnType<typeof parseXml> {
  return parseXml(template.replaceAll("\0", "{"));
}

function firstItem(body: string, path: string): Item | undefined {
  const expression = translatedXPath(path, body)?.replaceAll("\0", "{");
  try {
    return expression === undefined ? undefined : new XPath(parse(body)).items(expression)[0];
  } catch (error) {
    return unlessFailure(error);
  }
}

/** What a request has at a path, as a template. */
export function valueAt(body: string, path: string): string | undefined {
  const item = firstItem(body, path);
  if (!item) return undefined;
  if (item.kind === "element" && item.element.children.length > 0) return undefined;
  const text =
    item.kind === "element" ? deepText(item.element) : item.kind === "attribute" ? item.attribute.value : item.value;
  return text.replace(/\{\{[^{}]*\}\}|\{/g, (found) => (found === "{" && !body.includes("{") ? "\0" : found));
}

/** A request with a value written at a path, as a transfer does. Undefined where nothing is there. */
export function withValueAt(body: string, path: string, value: string): string | undefined {
  const item = firstItem(body, path);
  if (!item || item.kind === "value") return undefined;
  const text = escapeAttribute(value);
  const { name, contentStart, contentEnd, end } = item.element;
  const edit: Edit =
    item.kind === "attribute"
      ? {
          ...rangeOf(valueSpan(item.attribute)),
          text: text.replace(/\{\{[^{}]*\}\}|'/g, (one) => (one === "'" ? "&apos;" : one)),
        }
      : item.kind === "leaf"
        ? { ...item.range, text }
        : contentStart === end
          ? { start: end - 2, end, text: `>${text}</${name}>` }
          : { start: contentStart, end: contentEnd, text };
  return applyEdits(body, [edit]);
}
