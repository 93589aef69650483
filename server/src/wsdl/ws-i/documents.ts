import type { Problem } from "../../base/problem";
import { textIn } from "../../base/revisions";
import { spanAt } from "../../base/spans";
import { quoted } from "../../base/wording";
import { memoised } from "../../symbols/memo";
import type { Module, Reference } from "../../symbols/model";
import { occurrenceOf } from "../../symbols/reader";
import { resolveExactly } from "../../symbols/table";
import { describeNamespace } from "../../xml/names";
import { NS } from "../../xml/namespaces";
import { attributeNameSpan, nameSpan, valueSpan } from "../../xml/spans";
import { declarationsOf } from "../../xml/tree";
import { firstIsAt, repeatsIn, spanOf } from "../checks/reporting";
import { gathering } from "../gathering";
import type { Binding, Service, Wsdl } from "../model";
import { portTypeOf } from "../operations";
import { profileProblem } from "./rules";

// Basic Profile 1.1 §4.1 to §4.3, and what takes a whole document or contract to see.

export function checkWsdlProfile(wsdl: Wsdl, problems: Problem[]): void {
  checkXmlDeclaration(wsdl, problems);
  const xml = declarationsOf(wsdl.node).find(({ name }) => name === "xmlns:xml");
  if (xml)
    problems.push(profileProblem("R4005", attributeNameSpan(xml), "The xml prefix needs no declaration. Remove it."));
  checkVisibility(wsdl, problems);
}

export function checkSchemaProfile(schema: Module, problems: Problem[]): void {
  const { node, targetNamespace } = schema;
  if (!node.parent) checkXmlDeclaration(schema, problems);
  else if (
    targetNamespace === "" &&
    node.children.some(({ localName }) => localName !== "import" && localName !== "annotation")
  ) {
    const message = "This schema's components are in no namespace: it does not take the WSDL's. Add a targetNamespace.";
    problems.push(profileProblem("R2105", nameSpan(node), message));
  }
  for (const problem of arrayNamesIn(schema)) problems.push(problem);
}

const arrayNamesIn = gathering(({ definitions }) => {
  const definition = definitions.at(-1);
  if (definition?.kind !== "element" || !definition.name.localName.startsWith("ArrayOf")) return undefined;
  const message = "A name that starts with ArrayOf suggests SOAP encoding. Name the element after its content.";
  return [profileProblem("R2112", valueSpan(definition.nameAttribute), message)];
});

function checkXmlDeclaration({ node: { document }, kind }: Module, problems: Problem[]): void {
  const declaration = /^\uFEFF?<\?xml\s[^>]*>/.exec(textIn(document, 0, 200))?.[0] ?? "";
  for (const match of declaration.matchAll(/(version|encoding)\s*=\s*["']([^"']*)/g)) {
    const [whole, name, value = ""] = match;
    const span = spanAt(document, match.index + whole.length - value.length, match.index + whole.length);
    if (name === "version" && value !== "1.0") {
      problems.push(
        profileProblem(kind === "wsdl" ? "R4004" : "R2011", span, "Few tools read any XML but 1.0. Use that.", {
          replacements: ["1.0"],
        }),
      );
    } else if (name === "encoding" && !/^utf-(?:8|16(?:[bl]e)?)$/i.test(value)) {
      const message = `Tools need to read only UTF-8 and UTF-16. Save the file as UTF-8, and declare that.`;
      problems.push(profileProblem(kind === "wsdl" ? "R4003" : "R2010", span, message));
    }
  }
}

/** An edit of an import or of a target namespace loads the contract anew, so these last as long as the module. */
const namespacesVisibleIn = memoised(({ node, targetNamespace, links, symbols }: Module) => {
  const importedBy = (imports: Module["links"]): string[] =>
    imports.flatMap(({ namespace, target }) => [namespace?.value.trim() ?? "", target?.targetNamespace ?? []].flat());
  const inline = symbols.modules.filter((module) => module.node.parent?.parent === node);
  return {
    wsdl: new Set([targetNamespace, ...importedBy(links)]),
    schema: new Set([
      NS.xs,
      ...inline.flatMap((schema) => [schema.targetNamespace, ...importedBy(schema.links)]),
      ...importedBy(links.filter(({ target }) => target?.kind !== "wsdl")),
    ]),
  };
});

function realmOf({ to }: Reference): "schema" | "wsdl" {
  return to === "element" || to === "type" ? "schema" : "wsdl";
}

const indirectReferencesIn = gathering(({ module, references }) => {
  const visible = namespacesVisibleIn(module);
  const isIndirect = (reference: Reference): boolean =>
    !!reference.slot && !visible[realmOf(reference)].has(reference.slot.namespace);
  return references.some(isIndirect) ? references.filter(isIndirect) : undefined;
});

/** Once for each namespace. A name that is unresolved has its error. */
function checkVisibility(wsdl: Wsdl, problems: Problem[]): void {
  const reported = { wsdl: new Set<string>(), schema: new Set<string>() };
  for (const reference of indirectReferencesIn(wsdl)) {
    const [realm, namespace] = [realmOf(reference), reference.slot?.namespace ?? ""];
    if (reported[realm].has(namespace) || !resolveExactly(reference)) continue;
    reported[realm].add(namespace);
    const fault = `${reference.written} is in ${describeNamespace(namespace)}, which this file reaches only indirectly.`;
    const advice = realm === "schema" ? "Import the namespace in a schema of its types." : "Import its WSDL here too.";
    problems.push(
      profileProblem(realm === "schema" ? "R2102" : "R2101", occurrenceOf(reference).span, `${fault} ${advice}`),
    );
  }
}

/** SOAP 1.2 counts too, as in Basic Profile 2.0. An HTTP binding beside a SOAP one takes nothing from a client. */
export function checkProtocolsOffered(bindings: readonly Binding[], { symbols }: Wsdl, problems: Problem[]): void {
  const others = bindings.filter(({ protocol }) => protocol === "http");
  if (others.length === 0) return;
  const offered = new Set(
    symbols.all("binding").map(({ component }) => component.protocol === "soap" && portTypeOf(component)),
  );
  for (const binding of others) {
    const portType = portTypeOf(binding);
    if (!portType || offered.has(portType)) continue;
    const message = `Clients that keep to the profile speak only SOAP, and ${quoted(portType.name.localName)} has no SOAP binding. Add one if they matter.`;
    problems.push(profileProblem("R2401", nameSpan(binding.protocolNode ?? binding.node), message));
  }
}

/** Ports of different protocols at one address are told apart by their content types. */
export function checkSharedAddresses(services: readonly Service[], problems: Problem[]): void {
  const ports = services.flatMap((service) => service.ports);
  const shared = repeatsIn(ports, ({ address, addressNode }) =>
    address ? `${addressNode?.namespace} ${address}` : "",
  );
  for (const [{ node, name, addressNode = node }, first] of shared) {
    if (name === first.name || addressNode.namespace === NS.http) continue;
    const message = `Port ${quoted(first.name)} has this address too, so a server may confuse their requests. Give each port its own.`;
    problems.push(profileProblem("R2711", spanOf(addressNode, "location"), message, firstIsAt(first.node)));
  }
}
