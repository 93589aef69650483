// A suggestion's text marks where the cursor stops with noncharacters, which pass through the XML writer unchanged.
// Only at the very end does it become a snippet or plain text, so nothing from a contract can act as snippet syntax.

const STOP = /\uFDD0([^\uFDD0-\uFDD2]*)\uFDD1|\uFDD2/g;

/** Where the cursor is left. */
export const LAST_STOP = "\uFDD2";

/** A place to fill in, and what stands there until then. */
export function stop(placeholder = ""): string {
  return stopAround([placeholder]).join("");
}

/** The same, for a placeholder that the writer has yet to put together. */
export function stopAround<Part>(parts: readonly Part[]): (Part | string)[] {
  return ["\uFDD0", ...parts, "\uFDD1"];
}

export function plainTextOf(template: string): string {
  return template.replace(STOP, "$1");
}

/** In LSP's snippet syntax. */
export function snippetOf(template: string): string {
  let stops = 0;
  return template.replace(/[$}\\]/g, "\\$&").replace(STOP, (_, placeholder: string | undefined) => {
    if (placeholder === undefined) return "${0}";
    return placeholder === "" ? `\${${++stops}}` : `\${${++stops}:${placeholder}}`;
  });
}
