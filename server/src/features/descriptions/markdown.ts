// All that a contract says reaches Markdown through one of these, and stays text there.

export function plain(text: string): string {
  return text
    .replace(/[\\`*_[\]<>|~&$#@]|:(?=\/\/)|(?<=www)\./gi, "\\$&")
    .replace(/^[ \t]+/gm, "")
    .replace(/^(\d*)([-+=.)])/gm, "$1\\$2");
}

export function code(text: string): string {
  const line = oneLine(text);
  const fence = fenceFor(line, 1);
  return fence.length > 1 ? `${fence} ${line} ${fence}` : `${fence}${line || " "}${fence}`;
}

/** By default it is coloured as TypeScript, which signatures are written to resemble. */
export function codeBlock(lines: readonly string[], language = "typescript"): string {
  const text = lines.map(oneLine).join("\n");
  const fence = fenceFor(text, 3);
  return `${fence}${language}\n${text}\n${fence}`;
}

export function bullets(items: readonly string[]): string {
  return items.map((item) => `- ${item}`).join("\n");
}

export function shortened(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most - 1).replace(/[\ud800-\udbff]$/, "")}…` : text;
}

function oneLine(text: string): string {
  return shortened(text, 200).replace(/[\p{Cc}\u2028\u2029]/gu, " ");
}

function fenceFor(text: string, least: number): string {
  return "`".repeat((text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), least));
}
