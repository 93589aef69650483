import { rangeOf } from "../../base/spans";
import { type Edit, insertion } from "../../base/text-edits";
import type { Module } from "../../symbols/model";
import { BUILT_IN_SCHEME, locationOf } from "../../workspace/uris";
import { vocabularyForNamespace } from "../../workspace/vocabularies";
import { element, type ElementDraft } from "../../xml/draft";
import { escapeAttribute } from "../../xml/escape";
import { qname } from "../../xml/names";
import { NS } from "../../xml/namespaces";
import { attributeSpan } from "../../xml/spans";
import { childNamed, childrenNamed, valueOf } from "../../xml/tree";
import { indexAfterLeading, insertChild } from "./insert-child";

const SCHEMA_LINKS = ["include", "import", "redefine", "override"];
const WSDL_LINKS = ["documentation", "import", "include"];

/**
 * What lets the module `from` use a namespace's components that `home` defines: none where it can already, undefined
 * where it cannot be made to. `home` may be of another contract, and is undefined for what is built in.
 */
export function importEdits(from: Module, namespace: string, defining?: Module): Edit[] | undefined {
  const home = defining?.node.document.uri.startsWith(`${BUILT_IN_SCHEME}:`) ? undefined : defining;
  if (home?.node === from.node || (!home && (namespace === NS.xs || namespace === NS.xsi))) return [];
  const isLoaded = !home || from.symbols.modules.some(({ node }) => node === home.node);
  // No location leads to a schema inside a WSDL.
  const isInline = home?.node.parent !== undefined;
  if (isInline && !isLoaded) return undefined;
  const published = vocabularyForNamespace(namespace)?.addresses[0];
  const location = !home
    ? published
    : isInline
      ? undefined
      : locationOf(home.node.document.uri, from.node.document.uri);
  const wanted = { namespace, location, isLoaded };

  if (home?.kind === "wsdl") return from.kind === "wsdl" ? intoWsdl(from, wanted, home) : undefined;
  if (from.kind === "schema") return intoSchema(from, wanted);
  return isInline ? [] : intoTypes(from, wanted);
}

interface Wanted {
  readonly namespace: string;
  readonly location: string | undefined;
  /** The contract has it by some route, so only the permission to use it may be lacking. */
  readonly isLoaded: boolean;
}

function importsOf({ links }: Module, namespace: string): Module["links"] {
  return links.filter((link) => link.kind.endsWith("import") && (link.namespace?.value.trim() ?? "") === namespace);
}

function schemaImport({ namespace, location }: Wanted): ElementDraft {
  return element(qname(NS.xs, "import"), { namespace: namespace || undefined, schemaLocation: location });
}

function intoSchema(schema: Module, wanted: Wanted): Edit[] {
  const { namespace, location, isLoaded } = wanted;
  const isOwn = namespace === schema.targetNamespace;
  const imports = importsOf(schema, namespace);
  if (isLoaded && (isOwn || imports.length > 0)) return [];
  const unlocated = imports.find((link) => !link.location)?.namespace;
  if (unlocated && location) {
    return [insertion(rangeOf(attributeSpan(unlocated)).end, ` schemaLocation="${escapeAttribute(location)}"`)];
  }
  const { node } = schema;
  const head = node.children.slice(0, indexAfterLeading(node, ["annotation", ...SCHEMA_LINKS]));
  const afterLinks = head.findLastIndex(({ localName }) => localName !== "annotation") + 1;
  const draft = isOwn ? element(qname(NS.xs, "include"), { schemaLocation: location }) : schemaImport(wanted);
  return [insertChild(node, afterLinks || Math.min(1, head.length), draft)];
}

/** WS-I Basic Profile R2102: a WSDL uses the namespaces that its inline schemas define or import. */
function intoTypes(wsdl: Module, wanted: Wanted): Edit[] {
  const { node: root, symbols } = wsdl;
  const { namespace, isLoaded } = wanted;
  const inline = symbols.modules.filter(({ node }) => node.parent?.parent === root);
  const related = inline.find(
    (schema) => schema.targetNamespace === namespace || importsOf(schema, namespace).length > 0,
  );
  if (related) return intoSchema(related, wanted);

  const types = childNamed(root, root.namespace, "types");
  const direct = types ? childrenNamed(types, NS.xs, "import") : [];
  const importsWsdl = wsdl.links.some(({ kind }) => kind.startsWith("wsdl"));
  if (isLoaded && (importsWsdl || direct.some((node) => valueOf(node, "namespace") === namespace))) return [];
  const isVersion2 = root.namespace === NS.wsdl2;
  if (inline[0] && !isVersion2) return intoSchema(inline[0], wanted);
  const content = isVersion2 ? schemaImport(wanted) : element(qname(NS.xs, "schema"), {}, [schemaImport(wanted)]);
  if (types) return [insertChild(types, indexAfterLeading(types, ["documentation", "import"]), content)];
  return [
    insertChild(root, indexAfterLeading(root, WSDL_LINKS), element(qname(root.namespace, "types"), {}, [content])),
  ];
}

function intoWsdl(wsdl: Module, { namespace, location, isLoaded }: Wanted, home: Module): Edit[] {
  const { node: root, targetNamespace, rank } = wsdl;
  const isOwn = namespace === targetNamespace;
  // Importing the WSDL that led here would only make a circle.
  if (isLoaded && (isOwn || home.rank < rank || importsOf(wsdl, namespace).length > 0)) return [];
  const draft =
    isOwn && root.namespace === NS.wsdl2
      ? element(qname(root.namespace, "include"), { location })
      : element(qname(root.namespace, "import"), { namespace, location });
  return [insertChild(root, indexAfterLeading(root, WSDL_LINKS), draft)];
}
