// Completion in the `test` of an assertion or an alternative: the names that its context has, and XPath's functions.

import { CompletionItemKind } from "vscode-languageserver";
import { textIn } from "../../base/revisions";
import { NAME_PART } from "../../xml/names";
import { NS } from "../../xml/namespaces";
import { prefixOf, writtenName } from "../../xml/scopes";
import { BUILTIN_TYPES } from "../../xsd/datatypes/builtins";
import { typeOf } from "../../xsd/derivation";
import type { Schema } from "../../xsd/model";
import { isAtomicType } from "../../xsd/typed-xpath/atomics";
import { FUNCTIONS } from "../../xsd/typed-xpath/functions";
import { hostsOf, type Named, reachAtEnd } from "../../xsd/xsd11/test-names";
import { staticContextOf } from "../../xsd/xsd11/tests";
import type { InValue } from "../cursor";
import { declarationHolding, testOwnersIn } from "../occurrences/locals";
import { documentationFor } from "./documentation";
import { type Candidate, candidateOf, type Offer } from "./suggestions";
import { LAST_STOP } from "./template";

const IN_NAME = new RegExp(`[${NAME_PART}:]`, "u");
const USUAL = "not count sum exists empty true false string-length matches starts-with contains".split(" ");
const OPERATORS = "and or eq ne lt le gt ge div mod then else satisfies return".split(" ");
const RANKS = { name: 0, usual: 1, other: 2, type: 3 } as const;

export function offerInTest({ element: host, range: whole }: InValue, offset: number, schema: Schema): Offer {
  const { document, scope } = host;
  const written = textIn(document, whole.start, whole.end);
  let [from, to] = [offset - whole.start, offset - whole.start];
  while (IN_NAME.test(written[from - 1] ?? "") && !written.endsWith("::", from)) from--;
  if (/[@$]/.test(written[from - 1] ?? "")) from--;
  while (IN_NAME.test(written[to] ?? "")) to++;
  const range = { start: whole.start + from, end: whole.start + to };
  const before = written
    .slice(0, from)
    .replace(/&(lt|gt|quot|apos);/g, (_, name: string) => ({ lt: "<", gt: ">", quot: '"' })[name] ?? "'");
  const declaration = declarationHolding(host, schema);
  const owner = declaration && testOwnersIn(declaration).find((one) => hostsOf(one).includes(host));
  if (!owner || /["']/.test(before.replace(/"[^"]*"|'[^']*'/g, ""))) return { range, candidates: [] };

  const types = BUILTIN_TYPES.flatMap(
    ({ name }) => (isAtomicType(name) && writtenName(scope, { namespace: NS.xs, localName: name })) || [],
  );
  if (/\b(?:(?:cast|castable|treat)\s+as|instance\s+of)\s+$/.test(before)) {
    return { range, candidates: types.map((label) => candidateOf({ label, kind: CompletionItemKind.TypeParameter })) };
  }
  const [elements, attributes] = ["", "@"].map((mark) => reachAtEnd(before + mark, owner, host));
  if (!elements && !attributes) {
    return { range, candidates: OPERATORS.map((label) => candidateOf({ label, kind: CompletionItemKind.Keyword })) };
  }
  const { defaultNamespace } = staticContextOf(host, owner.schema);
  const nameOf = ({ kind, name: { namespace, localName } }: Named): string => {
    const prefix = namespace === (kind === "element" ? defaultNamespace : "") ? "" : prefixOf(scope, namespace) || "*";
    return `${kind === "element" || before.endsWith("::") ? "" : "@"}${prefix && `${prefix}:`}${localName}`;
  };
  const names = [...(elements ?? []), ...(attributes ?? [])].map((named) => {
    const kind = named.kind === "element" ? CompletionItemKind.Property : CompletionItemKind.Field;
    const detail = typeOf(named)?.name?.localName;
    return candidateOf({ label: nameOf(named), kind, detail, documentation: documentationFor(named) }, RANKS.name);
  });
  if (/(?:\/|::)\s*$/.test(before) || written[from] === "@") return { range, candidates: names };
  const bound = [...before.matchAll(/\$([\w.-]+)\s+in\b/g)].map(([, name]) => `$${name}`);
  const hasValue = owner.kind === "simpleType" || (owner.kind === "complexType" && owner.simpleContent);
  const variables = [...bound, ...(hasValue ? ["$value"] : [])].map((label) =>
    candidateOf({ label, kind: CompletionItemKind.Variable }, RANKS.name),
  );
  return {
    range,
    candidates: [
      ...names,
      ...variables,
      ...functionCandidates(),
      ...types.map((type) => call(type, undefined, true, RANKS.type)),
    ],
  };
}

function functionCandidates(): Candidate[] {
  return [...FUNCTIONS].map(([name, { written, most }]) =>
    call(name, written, most > 0, USUAL.includes(name) ? RANKS.usual : RANKS.other),
  );
}

function call(label: string, detail: string | undefined, takesArguments: boolean, rank: number): Candidate {
  const text = `${label}(${takesArguments ? LAST_STOP : ""})`;
  return candidateOf({ label, kind: CompletionItemKind.Function, detail, text, continues: takesArguments }, rank);
}
