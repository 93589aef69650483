// Picks values out of a message, for captures, expectations and request variables.
import { Failure } from "../../base/problem";
import { listOf, quoted } from "../../base/wording";
import { type Header, headerValues } from "../../http/headers";

export interface Selectable {
  readonly headers: readonly Header[];
  readonly body: string;
}

/** A string is its text, and anything else is as it was written, so a long number keeps its digits. */
export async function jsonValues({ body }: Selectable, written: string): Promise<string[]> {
  const [{ jsonpath }, { findNodeAtLocation, parseTree }] = await Promise.all([
    import("json-p3"),
    import("jsonc-parser"),
  ]);
  const path = written.startsWith("$") ? written : `$${written.startsWith("[") ? "" : "."}${written}`;
  let json: Parameters<typeof jsonpath.query>[1];
  try {
    json = JSON.parse(body) as typeof json;
  } catch {
    throw new Failure("The body is not JSON.");
  }
  try {
    const tree = parseTree(body);
    // Other clients take `$.a-b` and `$.[0]`, which RFC 9535 does not.
    const strict = path.replace(
      /'[^']*'|"[^"]*"|(\.?)\.(\w+-[\w-]+)|(?<!\.)\.(?=\[)/g,
      (all, dot?: string, name?: string) => (name ? `${dot && ".."}['${name}']` : all === "." ? "" : all),
    );
    return jsonpath.query(strict, json).nodes.map(({ value, location }) => {
      const node = typeof value === "string" || !tree ? undefined : findNodeAtLocation(tree, location);
      return node
        ? body.slice(node.offset, node.offset + node.length)
        : typeof value === "string"
          ? value
          : JSON.stringify(value);
    });
  } catch (error) {
    throw new Failure(`The JSONPath ${quoted(path)} cannot be evaluated: ${(error as Error).message}.`);
  }
}

export async function firstJsonValue(message: Selectable, path: string): Promise<string> {
  const [value] = await jsonValues(message, path);
  if (value === undefined) throw new Failure(`The path ${quoted(path)} finds nothing.`);
  return value;
}

export function firstHeaderValue({ headers }: Selectable, name: string): string {
  const [value] = headerValues(headers, name);
  if (value !== undefined) return value;
  const names = listOf([...new Set(headers.map(([other]) => other))], "and");
  throw new Failure(`There is no header ${quoted(name)}. There are ${names || "none"}.`);
}
