// A template is text for a request file, with our variables in it. A project is someone else's text, and must not
// spell a variable that would send a secret, or a line that would start a request. So its own braces stand as U+0000,
// which neither XML nor a request holds, until the place is known in which they are written.

import { parseXml } from "../xml/parser/parse";

const BRACE = "\0";

export function literal(text: string): string {
  return text.replaceAll(BRACE, "").replaceAll("{", BRACE);
}

export function hasVariables(template: string): boolean {
  return template.includes("{{");
}

/** `doubled` stands for a brace that another follows. */
export function written(template: string, doubled = "{ "): string {
  return template.replaceAll(BRACE, (_, at: number) => (template[at + 1] === BRACE ? doubled : "{"));
}

export function writtenAsXml(template: string): string {
  return written(template, "&#123;").replace(/^#(?=##)/gm, "&#35;");
}

export function onOneLine(text: string): string {
  return text
    .replace(/\s*[\r\n\u0085\u2028\u2029]\s*/g, " ")
    .replace(/(?![\0\t])\p{Cc}/gu, "")
    .trim();
}

export function isWellFormed(template: string): boolean {
  return parseXml(writtenAsXml(template)).problems.length === 0;
}

export function xpathString(template: string): string {
  return `"${template.replaceAll('"', '""')}"`;
}

/** A regular expression for the template's text. Its variables stay. */
export function patternOf(template: string): string {
  const escape = (found: string): string => (found.startsWith("{{") ? found : `\\${found}`);
  return template.replace(/\{\{[^{}]*\}\}|[\0\\^$.*+?()[\]}|]/g, escape);
}

export function variableName(name: string): string {
  return name
    .trim()
    .replace(/[^\p{L}\p{M}\p{N}_.-]+/gu, "_")
    .replace(/^[.\p{M}-]|^$/u, "_");
}

/** Numbers a name until it is not taken; then takes it. */
export function claimName(wanted: string, taken: Set<string>): string {
  let name = wanted;
  for (let number = 2; taken.has(name); number++) name = `${wanted}_${number}`;
  taken.add(name);
  return name;
}

/** Our variables are escaped where they are used, so a value with markup or line ends is written out in its place. */
export function fitsVariable(template: string): boolean {
  return !/[<&\r\n]|^\s|\s$/.test(template) && !template.includes(BRACE + BRACE);
}
