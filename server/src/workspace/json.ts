import { positionAt } from "../base/lines";

const STRING_OR_COMMENT = /"(?:[^"\\\r\n]|\\.)*"?|\/\/.*|\/\*[^]*?(?:\*\/|$)/g;
const STRING_OR_LAST_COMMA = /"(?:[^"\\\r\n]|\\.)*"?|,(?=\s*[}\]])/g;

/** With spaces for its comments and trailing commas, so that all else keeps its offset. */
export function plainJson(text: string): string {
  const blank = (token: string): string => (token.startsWith('"') ? token : token.replace(/[^\r\n]/g, " "));
  return text.replace(STRING_OR_COMMENT, blank).replace(STRING_OR_LAST_COMMA, blank);
}

/** An empty text is an empty object. `refuse` gets the end of a sentence that starts with the file's name. */
export function parseJson(text: string, refuse: (reason: string) => never): unknown {
  try {
    return JSON.parse(text.trim() === "" ? "{}" : text);
  } catch (error) {
    // The parser's own message quotes the text, which may hold a password.
    const offset = /at position (\d+)/.exec((error as Error).message)?.[1];
    const where = offset ? ` at line ${positionAt({ uri: "", text }, Number(offset)).line + 1}` : "";
    return refuse(`is not JSON${where}. Check its commas, double quotes and backslashes.`);
  }
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
