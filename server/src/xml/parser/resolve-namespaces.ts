import type { Problem } from "../../base/problem";
import type { Span } from "../../base/spans";
import type { Steps } from "../../base/steps";
import { isQName, nameKey } from "../names";
import { NS } from "../namespaces";
import { xmlProblem } from "../rules";
import { isSchemaDraft } from "../schema-drafts";
import { namespaceOf, ROOT_SCOPE, undeclaredPrefixMessage } from "../scopes";
import { attributeNameSpan, nameSpan, valueSpan } from "../spans";
import { isContainerName, type Scope, UNBOUND } from "../tree";
import { writtenAs } from "./name-table";
import type { AttributeNode, ElementNode, Origin } from "./nodes";

/**
 * Gives each name below `top` its namespace, and each declaration its origin. This waits until the tree has its
 * shape, since recovery may move an element to another parent.
 */
export function* resolveNamespaces(top: ElementNode, problems: Problem[]): Steps<void> {
  for (const pending = [top]; pending.length > 0; yield) bindSome(pending, problems);
}

function bindSome(pending: ElementNode[], problems: Problem[]): void {
  for (let count = 0; count < 1000 && pending.length > 0; count++) {
    const element = pending.pop() as ElementNode;
    const { parent, children } = element;
    element.origin = parent && !parent.origin.holdsDeclarations ? parent.origin : newOrigin(element);
    // Most elements have their parent's prefix, and attributes without any.
    if (
      element.namespace !== UNBOUND &&
      parent?.written.prefix === element.written.prefix &&
      parent.namespace !== UNBOUND
    ) {
      element.scope = parent.scope;
      element.namespace = parent.namespace;
    } else {
      bindElement(element, problems);
    }
    for (let index = children.length - 1; index >= 0; index--) pending.push(children[index] as ElementNode);
  }
}

function newOrigin({ document, parent, localName }: ElementNode): Origin {
  return { document, offset: 0, holdsDeclarations: !parent || isContainerName(localName) };
}

function bindElement(element: ElementNode, problems: Problem[]): void {
  element.scope = element.parent?.scope ?? ROOT_SCOPE;
  const hasPlainNames = element.namespace !== UNBOUND;
  if (!hasPlainNames && element.attributes.some(isDeclaration)) {
    element.scope = newScope(element, element.attributes.filter(isDeclaration), problems);
    element.attributes = element.attributes.filter((attribute) => !isDeclaration(attribute));
  }

  element.namespace = boundNamespace(element, element.scope);
  if (element.namespace === UNBOUND) problems.push(unbound(element, nameSpan(element)));
  if (hasPlainNames) return;

  let qualified: Set<string> | undefined;
  for (const attribute of element.attributes) {
    if (attribute.localName === attribute.name) continue;
    attribute.namespace = boundNamespace(attribute, element.scope);
    if (attribute.namespace === UNBOUND) {
      problems.push(unbound(attribute, attributeNameSpan(attribute)));
    } else if ((qualified ??= new Set()).size === qualified.add(nameKey(attribute)).size) {
      const message = `"${attribute.name}" repeats an attribute of this element under another prefix. Remove one.`;
      problems.push(xmlProblem("ill-formed-xml", attributeNameSpan(attribute), message));
    }
  }
}

function isDeclaration({ name, prefix }: AttributeNode): boolean {
  return name === "xmlns" || prefix === "xmlns";
}

function boundNamespace(node: ElementNode | AttributeNode, scope: Scope): string {
  return (writtenAs(node.name).isQualified ? namespaceOf(scope, node.prefix) : undefined) ?? UNBOUND;
}

function unbound({ name, prefix }: ElementNode | AttributeNode, span: Span): Problem {
  if (!isQName(name)) return xmlProblem("ill-formed-xml", span, `"${name}" is not a name. Write name or prefix:name.`);
  return xmlProblem("undeclared-prefix", { ...span, to: span.from + prefix.length }, undeclaredPrefixMessage(prefix));
}

function newScope(element: ElementNode, declarations: AttributeNode[], problems: Problem[]): Scope {
  const namespaces = new Map<string, string>();
  let drafts: Map<string, AttributeNode> | undefined;
  for (const declaration of declarations) {
    declaration.namespace = NS.xmlns;
    const prefix = declaration.prefix === "" ? "" : declaration.localName;
    const complaint = complaintAbout(prefix, declaration.value);
    if (complaint) problems.push(xmlProblem("ill-formed-xml", valueSpan(declaration), complaint));
    else if (isSchemaDraft(declaration.value.trim()) && isInContract(element)) {
      namespaces.set(prefix, NS.xs);
      (drafts ??= new Map()).set(prefix, declaration);
    } else namespaces.set(prefix, writtenAs(declaration.value.trim()).name);
  }
  return { parent: element.scope, namespaces, declarations, ...(drafts && { drafts }) };
}

/** A message keeps its namespaces as written, since signatures and XPath go by them. */
function isInContract(element: ElementNode): boolean {
  let root = element;
  while (root.parent) root = root.parent;
  return root.localName === "definitions" || root.localName === "schema";
}

// Namespaces in XML §3: reserved prefixes and namespace names.
function complaintAbout(prefix: string, namespace: string): string | undefined {
  if (prefix === "xmlns" || namespace === NS.xmlns) return "xmlns is reserved. Remove this declaration.";
  if ((prefix === "xml") !== (namespace === NS.xml)) {
    return `The prefix "xml" and the namespace ${NS.xml} go only with each other. Remove this declaration.`;
  }
  if (prefix !== "" && namespace === "") return `The prefix "${prefix}" needs a namespace. Fill it in or remove it.`;
  return undefined;
}
