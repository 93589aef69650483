// Reads and changes the JSON files that users write, which may have comments and trailing commas.
import { applyEdits, getNodeValue, modify, type ParseError, parseTree } from "jsonc-parser";
import { lineEndOf, positionAt } from "../base/lines";

/** An empty text is an empty object. `refuse` gets the end of a sentence that starts with the file's name. */
export function parseJson(text: string, refuse: (reason: string) => never): unknown {
  const errors: ParseError[] = [];
  try {
    const tree = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
    if (errors.length === 0) return tree ? getNodeValue(tree) : {};
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return refuse("is nested too deeply to be read. Check its brackets.");
  }
  // The text itself is not quoted: it may hold a password.
  const { line } = positionAt({ uri: "", text }, errors[0]?.offset ?? 0);
  return refuse(`is not JSON at line ${line + 1}. Check its commas, double quotes and backslashes.`);
}

/** Sets one value, in the text's own indentation and line ends. Comments stay. */
export function withJsonValue(text: string, path: readonly (string | number)[], value: unknown): string {
  const eol = lineEndOf(text);
  const indent = /^[ \t]+/m.exec(text)?.[0] ?? "  ";
  const formattingOptions = { eol, insertSpaces: !indent.includes("\t"), tabSize: indent.length };
  const whole = parseTree(text) ? text : `${text.trim() && text.trimEnd() + eol}{}${eol}`;
  return applyEdits(whole, modify(whole, [...path], value, { formattingOptions }));
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
