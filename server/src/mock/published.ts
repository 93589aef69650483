// The contract as the mock serves it under ?wsdl.

import { rangeOf } from "../base/spans";
import { type Edit, insertion } from "../base/text-edits";
import { builtInDocument, uriOfVocabulary } from "../workspace/built-ins";
import type { Contract } from "../workspace/contract";
import type { Outcome } from "../workspace/locate";
import { importsOfAnyVersion, moduleNodesOf } from "../workspace/modules";
import { relocated, valueEdit } from "../workspace/relocate";
import { VOCABULARIES, type Vocabulary, vocabularyForNamespace } from "../workspace/vocabularies";
import { endpointName, endpointsOf } from "../wsdl/endpoints";
import { isWsdl } from "../wsdl/read-wsdl";
import { element } from "../xml/draft";
import { escapeAttribute, escapeText } from "../xml/escape";
import { qname } from "../xml/names";
import { NS } from "../xml/namespaces";
import { nameSpan } from "../xml/spans";
import { attributeOf, type XmlDocument, type XmlElement } from "../xml/tree";
import { writeXml } from "../xml/writer";
import type { Route } from "./routes";

/**
 * The document that a query such as `wsdl` or `xsd=2` names, with every address in it leading to the mock.
 * Queries name documents by number, never by path, so that nothing but the contract can be had.
 */
export function publishedDocument(
  contract: Contract,
  routes: readonly Route[],
  origin: string,
  query: string,
): string | undefined {
  const urlOf = (asked: string): string => `${origin}${routes[0]?.path ?? "/"}?${asked}`;
  const wanted = query.toLowerCase().replace(/=$/, "");
  const vocabulary = VOCABULARIES.find((one) => queryOfVocabulary(one) === wanted);
  if (vocabulary) return publishedVocabulary(vocabulary, contract, urlOf);

  const queries = queriesOf(contract);
  const [document] = [...queries].find(([, own]) => own === wanted) ?? [];
  if (!document) return undefined;
  const locate = (outcome: Outcome): string | undefined => {
    if (outcome.kind === "built-in") return urlOf(queryOfVocabulary(outcome.vocabulary));
    const asked = outcome.kind === "file" ? queries.get(outcome.file.xml) : undefined;
    return asked && urlOf(asked);
  };
  const edits = [
    ...addressEdits(contract, routes, origin, document),
    ...serviceEdits(contract, routes, origin, document),
  ];
  return relocated(document, contract.graph, locate, edits);
}

/** An import may name any file at all. Only schemas and WSDLs are served. */
function queriesOf({ documents }: Contract): Map<XmlDocument, string> {
  const served = documents.filter((document) => moduleNodesOf(document).length > 0);
  return new Map(
    served.map((document, index) => [
      document,
      index === 0 ? "wsdl" : `${document.root && isWsdl(document.root) ? "wsdl" : "xsd"}=${index}`,
    ]),
  );
}

function queryOfVocabulary({ name }: Vocabulary): string {
  return `xsd=${name}`;
}

/** Built-in schemas import each other by namespace alone, which other tools cannot follow. */
function publishedVocabulary(
  vocabulary: Vocabulary,
  { graph }: Contract,
  urlOf: (query: string) => string,
): string | undefined {
  const document = builtInDocument(uriOfVocabulary(vocabulary));
  if (!document) return undefined;
  const edits = moduleNodesOf(document)
    .flatMap(importsOfAnyVersion)
    .flatMap(({ node, namespace, location }) => {
      const imported = !location && namespace && vocabularyForNamespace(namespace.value);
      if (!imported) return [];
      const url = escapeAttribute(urlOf(queryOfVocabulary(imported)));
      return insertion(rangeOf(nameSpan(node)).end, ` schemaLocation="${url}"`);
    });
  return relocated(document, graph, () => undefined, edits);
}

/** Ports that are not SOAP lead to the mock too, so that no client under test reaches the real service. */
function addressEdits({ symbols }: Contract, routes: readonly Route[], origin: string, document: XmlDocument): Edit[] {
  return endpointsOf(symbols).flatMap(({ port }) => {
    if (port?.node.document !== document) return [];
    const url = origin + (routes.find(({ endpoint }) => endpoint.port === port)?.path ?? "/");
    const attribute =
      (port.addressNode && attributeOf(port.addressNode, "location")) ?? attributeOf(port.node, "address");
    const references = referenceAddressesOf(port.node).map(({ contentStart, contentEnd }) => ({
      start: contentStart,
      end: contentEnd,
      text: escapeText(url),
    }));
    return attribute ? [valueEdit(attribute, url), ...references] : references;
  });
}

/** WCF repeats a port's address in an endpoint reference, and its clients use that one. */
function referenceAddressesOf(port: XmlElement): XmlElement[] {
  return port.children
    .filter(({ localName }) => localName === "EndpointReference")
    .flatMap(({ children }) => children.filter(({ localName, text }) => localName === "Address" && text !== ""));
}

/** Most clients cannot call a contract that has no service, so it is served with one. */
function serviceEdits(contract: Contract, routes: readonly Route[], origin: string, document: XmlDocument): Edit[] {
  const { root } = document;
  if (document !== contract.root || root?.namespace !== NS.wsdl || contract.symbols.all("service").length > 0)
    return [];
  const ports = routes.map(({ endpoint, path }) => {
    const { name, soapVersion } = endpoint.binding;
    const address = element(qname(soapVersion === "1.2" ? NS.soap12 : NS.soap, "address"), { location: origin + path });
    return element(qname(NS.wsdl, "port"), { name: endpointName(endpoint), binding: name }, [address]);
  });
  const service = element(qname(NS.wsdl, "service"), { name: "MockService" }, ports);
  return [insertion(root.contentEnd, `  ${writeXml(service, { scope: root.scope, margin: "  " })}\n`)];
}
