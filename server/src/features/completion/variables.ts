import { CompletionItemKind } from "vscode-languageserver";
import type { RequestFile } from "../../requests/syntax/model";
import { VARIABLE_NAME } from "../../requests/syntax/words";
import { BUILT_IN_VARIABLES } from "../../requests/variables/built-ins";
import type { Environments } from "../../requests/variables/environments";
import { capturedBy, promptedBy } from "../../requests/variables/variables";
import { plain } from "../descriptions/markdown";
import { type Candidate, candidateOf, type Offer } from "./suggestions";
import { stop } from "./template";

const LONGEST_NAME = 200;

/** After `{{`. It shows where each comes from, never its value, which may be a secret. */
export function offerOfVariables(file: RequestFile, environments: Environments, offset: number): Offer | undefined {
  const { text } = file;
  const typed = /\{\{[ \t]*([^\s{}<>"']*)$/.exec(text.slice(Math.max(0, offset - LONGEST_NAME), offset))?.[1];
  if (typed === undefined) return undefined;
  const rest = /^(?:[\p{L}\p{N}_$.-]*)(?:[ \t]*\}\}?)?/u.exec(text.slice(offset, offset + LONGEST_NAME))?.[0] ?? "";

  const origins = new Map<string, string>();
  const add = (name: string, origin: string): void => void (origins.has(name) || origins.set(name, origin));
  for (const { name } of file.variables) add(name.text, "this file");
  for (const name of file.requests.flatMap(capturedBy)) add(name, "captured");
  for (const name of file.requests.flatMap(promptedBy)) add(name, "asked for");
  for (const { name } of environments.values) add(name, "environment");
  const named = [...origins].map(([label, detail]) =>
    candidateOf({ label, detail, kind: CompletionItemKind.Variable, text: `${label}}}` }),
  );
  const earlier = file.requests.flatMap(({ name, end }) =>
    name && end <= offset && VARIABLE_NAME.test(name) ? name : [],
  );
  const references = earlier.flatMap((name) =>
    Object.entries({ body: "PATH", headers: "NAME" }).map(([part, argument]) => {
      const label = `${name}.response.${part}`;
      const text = `${label}.${stop(argument)}}}`;
      return candidateOf({ label, detail: "an earlier response", kind: CompletionItemKind.Reference, text });
    }),
  );
  const builtIn = Object.entries(BUILT_IN_VARIABLES).map(([label, { summary, argument }]): Candidate =>
    candidateOf({
      label,
      kind: CompletionItemKind.Function,
      text: `${label}${argument ? ` ${stop(argument)}` : ""}}}`,
      documentation: () => plain(summary),
    }),
  );
  return {
    range: { start: offset - typed.length, end: offset + rest.length },
    candidates: [...named, ...references, ...builtIn],
  };
}
