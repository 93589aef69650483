import { characterAt, textIn } from "../base/revisions";
import { type Span, textOf } from "../base/spans";
import type { XmlAttribute, XmlElement } from "./tree";
import { isSpace } from "./white-space";

/** The name in the start tag. */
export function nameSpan(element: XmlElement): Span {
  return { anchor: element, from: 1, to: 1 + element.name.length };
}

/** The name in the end tag, or in the start tag where there is none. */
export function endNameSpan(element: XmlElement): Span {
  if (!textIn(element.document, element.contentEnd, element.end).startsWith(`</${element.name}`))
    return nameSpan(element);
  const from = element.contentEnd - element.start + 2;
  return { anchor: element, from, to: from + element.name.length };
}

export function elementSpan(element: XmlElement): Span {
  return { anchor: element, from: 0, to: element.end - element.start };
}

/** The content without the white space around it, or the name where the element is empty. */
export function contentSpan(element: XmlElement): Span {
  const { text } = element.document;
  let { contentStart: start, contentEnd: end } = element;
  while (start < end && isSpace(text.charCodeAt(start))) start++;
  while (end > start && isSpace(text.charCodeAt(end - 1))) end--;
  return start === end ? nameSpan(element) : { anchor: element, from: start - element.start, to: end - element.start };
}

export function attributeNameSpan({ owner, nameFrom, name }: XmlAttribute): Span {
  return { anchor: owner, from: nameFrom, to: nameFrom + name.length };
}

/** Between the quotes. */
export function valueSpan({ owner, valueFrom, valueTo }: XmlAttribute): Span {
  return { anchor: owner, from: valueFrom, to: valueTo };
}

/** From the name to the closing quote. */
export function attributeSpan({ owner, nameFrom, valueTo }: XmlAttribute): Span {
  const quoted = /["']/.test(characterAt(owner.document, owner.start + valueTo));
  return { anchor: owner, from: nameFrom, to: quoted ? valueTo + 1 : valueTo };
}

/** A part of a value, by offsets into `attribute.value`. */
export function valuePartSpan(attribute: XmlAttribute, start: number, end: number): Span {
  const { owner, valueFrom, valueTo, value } = attribute;
  if (valueTo - valueFrom === value.length) return { anchor: owner, from: valueFrom + start, to: valueFrom + end };
  // A CRLF or a reference is one character of the value. If that does not add up, the whole value will have to do.
  const starts = [...textOf(valueSpan(attribute)).matchAll(/\r\n|&[^\s&;]+;|[^]/g)].map(
    ({ index }) => valueFrom + index,
  );
  if (starts.length !== value.length) return valueSpan(attribute);
  return { anchor: owner, from: starts[start] ?? valueTo, to: starts[end] ?? valueTo };
}

/** The items of an attribute whose value is a list. */
export function tokenSpans(attribute: XmlAttribute): { token: string; span: Span }[] {
  return [...attribute.value.matchAll(/[^ \t\r\n]+/g)].map(({ 0: token, index }) => ({
    token,
    span: valuePartSpan(attribute, index, index + token.length),
  }));
}
