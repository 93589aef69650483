/** An expanded name. The namespace is "" for none. Elements and attributes are QNames themselves. */
export interface QName {
  readonly namespace: string;
  readonly localName: string;
}

export function qname(namespace: string, localName: string): QName {
  return { namespace, localName };
}

export function sameName(a: QName, b: QName): boolean {
  return a.localName === b.localName && a.namespace === b.namespace;
}

/** `{namespace}localName`: a map key, and the form that Java tools print. */
export function nameKey(name: QName): string {
  return name.namespace === "" ? name.localName : `{${name.namespace}}${name.localName}`;
}

/** Reads as part of a sentence: `namespace "urn:a"` or `no namespace`. */
export function describeNamespace(namespace: string): string {
  return namespace === "" ? "no namespace" : `namespace "${namespace}"`;
}

// XML 1.0 (fifth edition) §2.3, without the colon. Both are character class contents for a `u` expression.
export const NAME_START =
  "A-Z_a-z\\u00C0-\\u00D6\\u00D8-\\u00F6\\u00F8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C-\\u200D\\u2070-\\u218F" +
  "\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD\\u{10000}-\\u{EFFFF}";
export const NAME_PART = `\\u0300-\\u036F${NAME_START}\\-.0-9\\u00B7\\u203F-\\u2040`;

const NCNAME = new RegExp(`^[${NAME_START}][${NAME_PART}]*$`, "u");

// These decide nearly every name, several times faster.
const ASCII_NCNAME = /^[A-Za-z_][\w.-]*$/;
const ASCII_QNAME = /^[A-Za-z_][\w.-]*(?::[A-Za-z_][\w.-]*)?$/;

export function isNCName(text: string): boolean {
  return ASCII_NCNAME.test(text) || NCNAME.test(text);
}

export function splitName(written: string): { prefix: string; localName: string } {
  const colon = written.indexOf(":");
  return { prefix: colon < 0 ? "" : written.slice(0, colon), localName: written.slice(colon + 1) };
}

/** Whether the text has the form `name` or `prefix:name`. */
export function isQName(written: string): boolean {
  if (ASCII_QNAME.test(written)) return true;
  const colon = written.indexOf(":");
  return isNCName(written.slice(colon + 1)) && (colon < 0 || isNCName(written.slice(0, colon)));
}

/**
 * The engine's one shared copy of a string. It compares by address, and does not keep alive the
 * document text that it was cut from.
 */
export function intern(text: string): string {
  return Object.keys({ [text]: true })[0] ?? text;
}
