import { readFileSync } from "node:fs";

// An escape, a placeholder with its default, a choice, or a bare tab stop. Our snippets do not nest them.
const FIELD = /\\([$}\\])|\$\{(\d+):((?:\\.|[^\\}])*)\}|\$\{(\d+)\|([^,|]*)[^|]*\|\}|\$\{(\d+)\}|\$(\d+)/g;

/** The text that an editor inserts when the user accepts every default. */
export function expandSnippet(body) {
  const source = body.join("\n");
  const defaults = new Map([["0", ""]]);
  for (const [, , placeholder, text, choice, first] of source.matchAll(FIELD)) {
    if (placeholder) defaults.set(placeholder, text.replace(/\\([$}\\])/g, "$1"));
    if (choice) defaults.set(choice, first);
  }
  if (source.replace(FIELD, "").includes("$")) throw new Error(`An unescaped $ in: ${source}`);
  return source.replace(FIELD, (field, escaped, placeholder, _text, choice, _first, braced, bare) => {
    const value = escaped ?? defaults.get(placeholder ?? choice ?? braced ?? bare);
    if (value === undefined) throw new Error(`${field} has no default in: ${source}`);
    return value;
  });
}

/** The snippets of "wsdl", "xsd" or "soap", expanded. Those with `isFileTemplate` are whole documents. */
export function snippetsOf(language) {
  const snippets = JSON.parse(readFileSync(new URL(`../../snippets/${language}.json`, import.meta.url), "utf8"));
  return Object.entries(snippets).map(([name, snippet]) => ({ ...snippet, name, text: expandSnippet(snippet.body) }));
}
