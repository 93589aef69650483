import type { Range } from "../../base/source";
import type { Definition, Request, RequestFile } from "../../requests/syntax/model";
import { definitionOf } from "../../requests/variables/variables";

/** One request as a file of its own: with the directives that it inherits and the variables that it uses, and no more. */
export function excerptOf(file: RequestFile, request: Request): string {
  const { title, directives, line, headers, body } = request;
  const written = ({ start, end }: Range): string => file.text.slice(start, end);
  const parts: Range[] = [...directives, ...(line ? [line] : []), ...headers, ...(body ? [body] : [])];
  // What a body from another file uses is not known here.
  const definitions = new Set<Definition>(body?.kind === "file" ? file.variables : []);
  for (const { start, end } of parts) {
    for (const use of file.uses.filter((use) => start <= use.start && use.end <= end)) {
      const definition = definitionOf(file, use.name.text, request.end);
      if (!definition || definitions.has(definition)) continue;
      definitions.add(definition);
      parts.push(definition);
    }
  }
  return [
    ...[...definitions].map(written),
    `### ${title?.text ?? ""}`,
    ...directives.map((directive) => `# ${written(directive)}`),
    ...(line ? [line, ...headers].map(written) : []),
    "",
    body ? written(body) : "",
  ].join("\n");
}

/** False where the excerpt may hold a credential that masking does not know of. */
export function isSafeToStore({ headers, body }: Request, { variables }: RequestFile): boolean {
  return !headers.some(({ name }) => /^cookie$/i.test(name.text)) && (body?.kind !== "file" || variables.length === 0);
}
