// `@expect xml`: whether an element of the response is the one that is written, where `*` stands for anything.

import { Failure } from "../../base/problem";
import { quoted } from "../../base/wording";
import { deepText } from "../../xml/content";
import { NS } from "../../xml/namespaces";
import { parseXml } from "../../xml/parser/parse";
import { UNBOUND, type XmlAttribute, type XmlElement } from "../../xml/tree";
import { trimSpace } from "../../xml/white-space";
import type { XPath } from "../../xpath/xpath";

/** Where the XML starts in `[XPATH ==] XML`. */
export const XML_START = /^(?=<)|\s==?\s+(?=<)/;

/** The first difference, or undefined. Without a path, the XML is compared with each element of its root's name. */
export function differenceIn(test: string, xpath: XPath): string | undefined {
  const start = XML_START.exec(test);
  const { root, problems } = parseXml(start ? test.slice(start.index + start[0].length) : "");
  const defect = problems.find(({ rule }) => rule.code !== "undeclared-prefix");
  if (!start || !root || defect) throw new Failure(`The expected XML is not well-formed. ${defect?.message ?? ""}`);
  const items = xpath.items(test.slice(0, start.index) || `//*:${root.localName}`);
  const differences = items.map((item) =>
    item.kind === "element" ? differenceOf(root, item.element) : "something that is no element",
  );
  return differences.includes(undefined) ? undefined : (differences[0] ?? "nothing");
}

/** Prefixes, the order of attributes, and white space around text do not count. An undeclared prefix fits any namespace. */
function differenceOf(expectedTop: XmlElement, actualTop: XmlElement): string | undefined {
  const pending = [[expectedTop, actualTop] as const];
  for (const [expected, actual] of pending) {
    const tag = `<${actual.name}>`;
    if (!isNamedAlike(expected, actual)) {
      const where = expected.localName === actual.localName ? ` in the namespace ${quoted(actual.namespace)}` : "";
      return `${tag}${where} in place of <${expected.name}>`;
    }
    for (const wanted of expected.attributes) {
      const found = actual.attributes.find((one) => isNamedAlike(wanted, one));
      if (!found) return `${tag} without the attribute ${wanted.name}`;
      const valueOf = ({ value }: XmlAttribute): string =>
        found.namespace === NS.xsi ? value.replace(/^.*:/, "") : value;
      if (!fits(valueOf(wanted), valueOf(found))) return `${tag} with ${found.name}=${quoted(found.value)}`;
    }
    const extra = actual.attributes.find((one) => !expected.attributes.some((wanted) => isNamedAlike(wanted, one)));
    if (extra) return `${tag} with the further attribute ${extra.name}`;
    if (expected.children.length === 0 && trimSpace(expected.text) === "*") continue;
    if (!fits(trimSpace(expected.text), trimSpace(actual.text)))
      return `${tag} with the text ${quoted(trimSpace(deepText(actual)), 200)}`;
    if (expected.children.length !== actual.children.length)
      return `${tag} with ${actual.children.length} children in place of ${expected.children.length}`;
    for (const [index, child] of expected.children.entries())
      pending.push([child, actual.children[index] as XmlElement]);
  }
  return undefined;
}

function isNamedAlike(expected: XmlElement | XmlAttribute, actual: XmlElement | XmlAttribute): boolean {
  const isOpen = expected.namespace === UNBOUND || ("children" in expected && expected.namespace === "");
  return expected.localName === actual.localName && (isOpen || expected.namespace === actual.namespace);
}

/** `\*` is a star itself. */
function fits(pattern: string, text: string): boolean {
  const [first = "", ...rest] = pattern.split(/(?<!\\)\*/).map((piece) => piece.replaceAll("\\*", "*"));
  const last = rest.pop();
  if (last === undefined || !text.startsWith(first)) return text === first;
  let done = first.length;
  for (const piece of rest) {
    const at = text.indexOf(piece, done);
    if (at < 0) return false;
    done = at + piece.length;
  }
  return text.length - last.length >= done && text.endsWith(last);
}
