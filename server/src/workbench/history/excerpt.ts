// A request with all that it needs of its file, to be sent again later.

import type { Range } from "../../base/source";
import { includesIn } from "../../requests/syntax/body";
import type { Definition, Request, RequestFile } from "../../requests/syntax/model";
import { definitionOf } from "../../requests/variables/variables";

/** One request as a file of its own: with the directives that it inherits and the variables that it uses, and no more. */
export function excerptOf(file: RequestFile, request: Request): string {
  const { title, directives, line, headers, body } = request;
  const written = ({ start, end }: Range): string => file.text.slice(start, end);
  const isCurl = line?.kind === "request" && line.isCurl;
  const parts: Range[] = [...directives, ...(line ? [line] : []), ...headers, ...(body ? [body] : [])];
  // What a body from another file uses is not known here.
  const definitions = new Set<Definition>(takesInFiles(request, file) ? file.variables : []);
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
    ...directives.filter(({ start, end }) => start < end).map((directive) => `# ${written(directive)}`),
    ...(line ? [line, ...(isCurl ? [] : headers)].map(written) : []),
    "",
    body && !isCurl ? written(body) : "",
  ].join("\n");
}

/** False where the excerpt may hold a credential that masking does not know of. */
export function isSafeToStore(request: Request, file: RequestFile): boolean {
  const hasCookie = request.headers.some(({ name }) => /^cookie$/i.test(name.text));
  return !hasCookie && (!takesInFiles(request, file) || file.variables.length === 0);
}

function takesInFiles({ body }: Request, { text }: RequestFile): boolean {
  return body?.kind === "file" || (body?.kind === "text" && includesIn(text, body).length > 0);
}
