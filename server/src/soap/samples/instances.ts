// Samples of schemas that have no WSDL: whole documents.
import { nearestName } from "../../base/nearest";
import { Failure } from "../../base/problem";
import { listOf } from "../../base/wording";
import type { Module } from "../../symbols/model";
import type { SymbolTable } from "../../symbols/table";
import type { AttributeDraft } from "../../xml/draft";
import { nameKey, qname } from "../../xml/names";
import { NS } from "../../xml/namespaces";
import { resolveName } from "../../xml/scopes";
import { namespacesIn, writeXml } from "../../xml/writer";
import type { ElementDeclaration } from "../../xsd/model";
import { substitutesFor } from "./alternatives";
import { draftDocument, type SampleSize } from "./elements";
import { withPrefixesOf } from "./prefixes";

/** The global element that `name`, `prefix:name` or `{namespace}name` means. The root schema's own comes first. */
export function findElement(symbols: SymbolTable, written: string): ElementDeclaration {
  const all = symbols.all("element").map(({ component }) => component);
  const [root] = symbols.modules;
  const prefixed = root && /^[^{]+:/.test(written) ? resolveName(root.node.scope, written) : undefined;
  const wanted = prefixed ? nameKey(prefixed) : written.replace(/^\{\}/, "");
  const named = all.filter(({ name }) => nameKey(name) === wanted || name.localName === wanted);
  const found = named.find(({ name }) => name.namespace === root?.targetNamespace) ?? named[0];
  if (found && (named.length === 1 || found.name.namespace === root?.targetNamespace || nameKey(found.name) === wanted))
    return found;
  if (found) {
    const names = listOf(named.map(({ name }) => `"{${name.namespace}}${name.localName}"`));
    throw new Failure(`Several elements are named "${written}". Write ${names}.`);
  }
  const names = all.map(({ name }) => name.localName);
  const nearest = nearestName(written, names);
  const advice = nearest ? `Did you mean "${nearest}"?` : `It has ${listOf(names, "and") || "none"}.`;
  throw new Failure(`The schema has no global element "${written}". ${advice}`);
}

/** A valid document that names its schema. `locate` gives a schema's URI as the document should have it. */
export function sampleInstance(
  declaration: ElementDeclaration,
  size: SampleSize,
  locate: (uri: string) => string,
): string {
  if (substitutesFor(declaration).length === 0) {
    throw new Failure(
      `<${declaration.name.localName}> is abstract, and no element stands in its place. Use the schema that has the members of its group.`,
    );
  }
  const { symbols } = declaration.schema;
  const draft = withPrefixesOf(symbols, draftDocument(declaration, size));
  const { namespace } = draft.name;
  // The root schema brings all the others. Validators look for a hint for the document's own namespace, though.
  const home = symbols.modules.find((module) => module.targetNamespace === namespace);
  const hints = hintsFor(
    [...new Set([symbols.modules[0], home])].flatMap((module) => module ?? []),
    locate,
  );
  const preferred = new Map(namespacesIn(draft).needsNoDefault ? [] : [[namespace, ""]]);
  const text = writeXml({ ...draft, attributes: [...hints, ...draft.attributes] }, { preferred });
  return `<?xml version="1.0" encoding="UTF-8"?>\n${text}\n`;
}

function hintsFor(modules: readonly Module[], locate: (uri: string) => string): AttributeDraft[] {
  const located = modules.map(({ targetNamespace, node }) => [targetNamespace, locate(node.document.uri)]);
  const pairs = located.filter(([namespace]) => namespace !== "").flat();
  const [, bare] = located.find(([namespace]) => namespace === "") ?? [];
  return [
    ...(pairs.length > 0 ? [{ name: qname(NS.xsi, "schemaLocation"), value: pairs.join(" ") }] : []),
    ...(bare === undefined ? [] : [{ name: qname(NS.xsi, "noNamespaceSchemaLocation"), value: bare }]),
  ];
}
