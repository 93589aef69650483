import { isAbsolute, relative } from "node:path";
import type { Diagnostic } from "../workspace/diagnostics";
import { isFile, pathOf } from "../workspace/uris";

/** A path from the current folder where the file is below it, else the whole path or the URL. */
export function displayName(uri: string): string {
  const path = pathOf(uri);
  const near = isFile(uri) ? relative(process.cwd(), path) : path;
  return near.startsWith("..") || isAbsolute(near) ? path : near;
}

/** Keeps text from a file or a server from driving the terminal. Line ends and tabs stay. */
export function printable(text: string): string {
  return text.replace(/\r(?!\n)|[^\P{Cc}\t\r\n]/gu, "\uFFFD");
}

export function diagnosticLine({ file, line, column, severity, message, code }: Diagnostic): string {
  return printable(`${file}:${line}:${column}: ${severity}: ${message} [${code}]`);
}

/** JSON need not escape DEL and the C1 controls, but a terminal obeys them. */
export function printJson(value: unknown): void {
  const escape = (control: string): string => `\\u00${control.charCodeAt(0).toString(16)}`;
  console.log(JSON.stringify(value, undefined, 2).replace(/[\x7f-\x9f]/g, escape));
}

/** For XML, in which a character reference means the same as the control that a terminal would obey. */
export function printableXml(text: string): string {
  // eslint-disable-next-line no-control-regex
  return text.replace(/[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f]/g, (control) => `&#${control.charCodeAt(0)};`);
}
