import { isUtf8 } from "node:buffer";

export type Header = readonly [name: string, value: string];

/** RFC 9110 §5.6.2. */
export const TOKEN = /^[!#$%&'*+.^_`|~0-9A-Za-z-]+$/;
const SUSPECT = /authorization|cookie|token|secret|passw(or)?d|credential|session|(^|[-_])auth($|[-_])|key$/i;
/** A name's last word says what its value is: X-Token-Type holds no token, and Idempotency-Key opens no door. */
const CREDENTIAL = new RegExp(
  "(?:authori[sz]ation|authentication|cookie|token|secret|passw(?:or)?d|pwd|credentials?|session(?:-?id)?|(?:^|-)auth|" +
    "(?:^|^x-|api|app|application|access|account|admin|auth|client|consumer|developer|encryption|functions|licen[cs]e|" +
    "master|private|secret|security|service|session|shared|signing|subscription|token|user)-?key)(?:-?(?:value|v?\\d+))?$",
  "i",
);
const ONLY_SOUNDS_SECRET = /^access-control-|(?:continuation|page|next|idempotency|correlation|sync)-?token$/i;

export function headerValues(headers: readonly Header[], name: string): string[] {
  return headers.filter(([other]) => other.trim().toLowerCase() === name.toLowerCase()).map(([, value]) => value);
}

export function headerValue(headers: readonly Header[], name: string): string | undefined {
  return headerValues(headers, name)[0];
}

export function withoutHeaders(headers: readonly Header[], ...names: string[]): Header[] {
  const unwanted = names.map((name) => name.toLowerCase());
  return headers.filter(([name]) => !unwanted.includes(name.toLowerCase()));
}

/** Whether the value of a header of this name is a secret. */
export function holdsCredentials(name: string): boolean {
  const plain = name.trim().replaceAll("_", "-");
  return CREDENTIAL.test(plain) && !ONLY_SOUNDS_SECRET.test(plain);
}

/** Whether a header of this name is kept from other origins. A doubt is enough, since API keys go by many names. */
export function mayHoldCredentials(name: string): boolean {
  return SUSPECT.test(name) || holdsCredentials(name);
}

/** Node takes and gives header text as one character per byte. Outside ASCII we write UTF-8. */
export function toRawHeaders(headers: readonly Header[]): string[] {
  return headers.flatMap(([name, value]) => [name, Buffer.from(value).toString("latin1")]);
}

export function fromRawText(raw: string): string {
  const bytes = Buffer.from(raw, "latin1");
  return isUtf8(bytes) ? bytes.toString() : raw;
}
