// The snippets of snippets/*.json, each offered only where it can stand. They have a `word` in place of VS Code's
// `prefix`, with which it would offer them everywhere, also inside values. `in` lists their places: in a contract the
// ends of the parent's path, and in a request file a `RequestPart`.
import { CompletionItemKind } from "vscode-languageserver";
import soapSnippets from "../../../../snippets/soap.json";
import wsdlSnippets from "../../../../snippets/wsdl.json";
import xsdSnippets from "../../../../snippets/xsd.json";
import { qname } from "../../xml/names";
import { NS } from "../../xml/namespaces";
import { valueOf, type XmlElement } from "../../xml/tree";
import type { InContent } from "../cursor";
import { Prefixes } from "../edits/prefixes";
import type { ElementChoice } from "./elements";
import { lineageOf } from "./extensions";
import type { Candidate, Suggestion } from "./suggestions";

interface Snippet {
  readonly word: string;
  readonly in: readonly string[];
  readonly body: readonly string[];
  readonly description?: string;
}
type Snippets = Readonly<Record<string, Snippet>>;

/** Where a request may start, among its directives, at its empty body, and first in its envelope. */
export type RequestPart = "start" | "head" | "body" | "Envelope";

const AFTER_ALL_OTHERS = 1000;

/** `allowed` are the elements that may stand at the cursor. */
export function contractSnippets(
  { parent, document, written }: InContent,
  allowed: readonly ElementChoice[],
): Candidate[] {
  if (written !== "nothing" || allowed.length === 0) return [];
  const path = `/${
    parent
      ? lineageOf(parent)
          .map(({ localName }) => localName)
          .join("/")
      : ""
  }`;
  const isAt = (place: string): boolean =>
    place.startsWith("/") ? path === place : parent !== undefined && (place === "*" || path.endsWith(`/${place}`));
  const fits = ({ in: places, body: [first = ""] }: Snippet): boolean => {
    const [, prefix, name = ""] = /^<(\w+|\$\{.*?\}):(\$\{.*?\}|\w+)/.exec(first) ?? [];
    const namespace = prefix === "xs" || prefix === "wsdl" ? NS[prefix] : undefined;
    const isFirst = (choice: ElementChoice): boolean =>
      name.split(/[|,]/).includes(choice.name.localName) &&
      (namespace ?? choice.name.namespace) === choice.name.namespace;
    return places.some(isAt) && (!parent || allowed.some(isFirst));
  };
  const snippets: Snippets = { ...(/\.xsd$/i.test(document.uri) ? {} : wsdlSnippets), ...xsdSnippets };
  return candidatesOf(snippets, fits, (text) => (parent ? withPrefixesOf(parent, text) : { snippet: text }));
}

/** `envelope` lends its prefix to a header. */
export function requestSnippets(parts: readonly RequestPart[], envelope?: XmlElement): Candidate[] {
  const prefix = envelope ? envelope.name.slice(0, -envelope.localName.length) : "soap:";
  return candidatesOf(
    soapSnippets,
    (snippet) => parts.some((part) => snippet.in.includes(part)),
    (text) => ({ snippet: text.replace(/(?<=<\/?)soap:/g, () => prefix) }),
  );
}

function candidatesOf(
  snippets: Snippets,
  fits: (snippet: Snippet) => boolean,
  write: (text: string) => Pick<Suggestion, "snippet" | "edits">,
): Candidate[] {
  return Object.entries(snippets)
    .filter(([, snippet]) => fits(snippet))
    .map(([detail, { word, body, description }]) => ({
      name: word,
      rank: AFTER_ALL_OTHERS,
      suggest: () => ({
        label: word,
        kind: CompletionItemKind.Snippet,
        detail,
        documentation: () => description,
        ...write(body.join("\n")),
      }),
    }));
}

/** Snippets are written with the customary prefixes, and a contract may have others, or lack one. */
function withPrefixesOf(place: XmlElement, text: string): Pick<Suggestion, "snippet" | "edits"> {
  const prefixes = new Prefixes(place);
  const tns = lineageOf(place).reduce((outer, one) => valueOf(one, "targetNamespace") ?? outer, "");
  // Where a snippet leaves the version of SOAP open, the binding around it has settled that.
  const binding = lineageOf(place)[1]?.children.find(({ localName }) => localName === "binding");
  const protocol = binding ? (binding.namespace === NS.soap12 ? "soap12:" : "soap:") : "$&";
  const namespaces = { xs: NS.xs, wsdl: NS.wsdl, soap: NS.soap, soap12: NS.soap12, tns };
  const snippet = text
    .replace(/\$\{\d\|soap,soap12\|\}:/g, protocol)
    .replace(
      /(<\/?)?\b(xs|wsdl|soap|soap12|tns):/g,
      (whole, bracket: string | undefined, prefix: keyof typeof namespaces) => {
        const name = qname(namespaces[prefix], "");
        const own = bracket ? prefixes.writeElement(name) : prefixes.write(name, prefix);
        return own === undefined ? whole : (bracket ?? "") + own;
      },
    );
  return { snippet, edits: prefixes.edits };
}
