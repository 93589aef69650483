import { type Draft, type ElementDraft, partsOf, type ValueDraft } from "./draft";
import { escapeAttribute, escapeComment, escapeText } from "./escape";
import type { QName } from "./names";
import { choosePrefix } from "./prefixes";
import { namespacesInScope, ROOT_SCOPE } from "./scopes";
import type { Scope } from "./tree";

export interface WriteOptions {
  /** The prefixes in force where the text will stand. They are used, and not declared again. */
  readonly scope?: Scope;
  /** The prefix to try first, by namespace. "" asks for the default namespace. */
  readonly preferred?: ReadonlyMap<string, string>;
  /** Namespaces to declare even if nothing uses them. */
  readonly declare?: readonly string[];
  /** One level of indentation, two spaces by default; false writes everything on one line. */
  readonly indent?: string | false;
  /** The indentation of the place where the text will stand. It precedes every line but the first. */
  readonly margin?: string;
  readonly lineEnd?: string;
}

/** Past this many characters, the declarations of the outermost element get a line each. */
const LONG_DECLARATIONS = 90;

/** Writes an element. Each prefix that it needs is declared once, on the element itself. */
export function writeXml(draft: ElementDraft, options: WriteOptions = {}): string {
  const { indent = "  ", margin = "", lineEnd = "\n" } = options;
  const prefixes = allocatePrefixes(draft, options);
  const name = ({ namespace, localName }: QName, byNamespace = prefixes.forElements): string => {
    const prefix = byNamespace.get(namespace);
    return prefix ? `${prefix}:${localName}` : localName;
  };
  const value = (parts: ValueDraft): string =>
    partsOf(parts)
      .map((part) => (typeof part === "string" ? part : name(part, prefixes.forValues)))
      .join("");

  const output: string[] = [];
  // A stack, not recursion: drafts may be as deep as documents. `lead` is undefined where white space would be data.
  const pending: (string | { draft: Draft; lead: string | undefined })[] = [
    { draft, lead: indent === false ? undefined : lineEnd + margin },
  ];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (typeof next === "string") {
      output.push(next);
      continue;
    }
    const { draft: node, lead } = next;
    if (node.kind === "text") output.push(escapeText(value(node.value)));
    else if (node.kind === "comment") output.push(`<!-- ${escapeComment(node.text)} -->`);
    else if (node.kind === "verbatim") output.push(node.xml);
    else {
      const inner = lead === undefined ? undefined : lead + (indent || "");
      output.push(`<${name(node.name)}`, output.length === 0 ? declarations(prefixes.declared, inner) : "");
      for (const attribute of node.attributes) {
        output.push(` ${name(attribute.name, prefixes.forValues)}="${escapeAttribute(value(attribute.value))}"`);
      }
      output.push(node.children.length === 0 ? "/>" : ">");
      if (node.children.length === 0) continue;
      const childLead = node.children.some(({ kind }) => kind === "text") ? undefined : inner;
      pending.push(`${childLead === undefined ? "" : lead}</${name(node.name)}>`);
      for (const child of node.children.toReversed()) pending.push({ draft: child, lead: childLead }, childLead ?? "");
    }
  }
  return output.join("");
}

function declarations(declared: ReadonlyMap<string, string>, lead: string | undefined): string {
  const written = [...declared].map(([prefix, uri]) => `xmlns${prefix && ":"}${prefix}="${escapeAttribute(uri)}"`);
  const separator = lead !== undefined && written.join(" ").length > LONG_DECLARATIONS ? lead : " ";
  return written.length === 0 ? "" : ` ${written.join(separator)}`;
}

interface Prefixes {
  /** By prefix. */
  readonly declared: Map<string, string>;
  /** By namespace. Only element names use the default namespace; attributes and values always get a prefix. */
  readonly forElements: Map<string, string>;
  readonly forValues: Map<string, string>;
}

function allocatePrefixes(
  draft: ElementDraft,
  { scope = ROOT_SCOPE, preferred, declare = [] }: WriteOptions,
): Prefixes {
  const namespaces = namespacesInScope(scope);
  const prefixes: Prefixes = { declared: new Map(), forElements: new Map(), forValues: new Map() };
  const bind = (prefix: string, namespace: string): string => {
    if ((namespaces.get(prefix) ?? "") !== namespace) prefixes.declared.set(prefix, namespace);
    namespaces.set(prefix, namespace);
    return prefix;
  };
  const prefixFor = (namespace: string): string => {
    for (const [prefix, bound] of namespaces) if (bound === namespace && prefix !== "") return prefix;
    return bind(
      choosePrefix(namespace, namespaces, preferred?.get(namespace) ?? draft.prefixes?.get(namespace)),
      namespace,
    );
  };

  const { ofElements, ofValues, needsNoDefault } = namespacesIn(draft);
  const asDefault = needsNoDefault ? "" : [...ofElements].find((namespace) => preferred?.get(namespace) === "");
  if (asDefault !== undefined) bind("", asDefault);
  for (const namespace of ofElements) {
    prefixes.forElements.set(namespace, namespaces.get("") === namespace ? "" : prefixFor(namespace));
  }
  for (const namespace of [...ofValues, ...declare]) prefixes.forValues.set(namespace, prefixFor(namespace));
  return prefixes;
}

/** The namespaces that a draft uses, in document order. */
export function namespacesIn(top: ElementDraft): {
  ofElements: Set<string>;
  ofValues: Set<string>;
  needsNoDefault: boolean;
} {
  const ofElements = new Set<string>();
  const ofValues = new Set<string>();
  const addValue = (value: ValueDraft): void => {
    for (const part of partsOf(value)) if (typeof part !== "string") ofValues.add(part.namespace);
  };
  const pending: Draft[] = [top];
  for (let draft = pending.pop(); draft; draft = pending.pop()) {
    if (draft.kind === "text") addValue(draft.value);
    if (draft.kind !== "element") continue;
    ofElements.add(draft.name.namespace);
    for (const { name, value } of draft.attributes) {
      if (name.namespace !== "") ofValues.add(name.namespace);
      addValue(value);
    }
    for (const child of draft.children.toReversed()) pending.push(child);
  }
  const unqualified = [ofElements.delete(""), ofValues.delete("")];
  return { ofElements, ofValues, needsNoDefault: unqualified.includes(true) };
}
