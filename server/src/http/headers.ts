import { isUtf8 } from "node:buffer";

export type Header = readonly [name: string, value: string];

/** RFC 9110 §5.6.2. */
export const TOKEN = /^[!#$%&'*+.^_`|~0-9A-Za-z-]+$/;
const CREDENTIAL = /authorization|cookie|token|secret|passw(or)?d|credential|session|(^|[-_])auth($|[-_])|key$/i;

export function headerValues(headers: readonly Header[], name: string): string[] {
  return headers.filter(([other]) => other.toLowerCase() === name.toLowerCase()).map(([, value]) => value);
}

export function headerValue(headers: readonly Header[], name: string): string | undefined {
  return headerValues(headers, name)[0];
}

export function withoutHeaders(headers: readonly Header[], ...names: string[]): Header[] {
  const unwanted = names.map((name) => name.toLowerCase());
  return headers.filter(([name]) => !unwanted.includes(name.toLowerCase()));
}

/** Whether a header of this name is to be masked, and kept from other origins. API keys go by many names. */
export function holdsCredentials(name: string): boolean {
  return CREDENTIAL.test(name);
}

/** Node takes and gives header text as one character per byte. Outside ASCII we write UTF-8. */
export function toRawHeaders(headers: readonly Header[]): string[] {
  return headers.flatMap(([name, value]) => [name, Buffer.from(value).toString("latin1")]);
}

export function fromRawHeaders(raw: readonly string[]): Header[] {
  return raw.flatMap((name, index): Header[] => (index % 2 ? [] : [[name, fromRawText(raw[index + 1] ?? "")]]));
}

export function fromRawText(raw: string): string {
  const bytes = Buffer.from(raw, "latin1");
  return isUtf8(bytes) ? bytes.toString() : raw;
}
