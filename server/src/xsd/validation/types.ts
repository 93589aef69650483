import { nearestName } from "../../base/nearest";
import { listOf, quoted } from "../../base/wording";
import { describeNamespace, isQName, type QName, splitName } from "../../xml/names";
import { NS } from "../../xml/namespaces";
import { resolveName, undeclaredPrefixMessage, writtenName } from "../../xml/scopes";
import { attributeSpan, nameSpan, valueSpan } from "../../xml/spans";
import type { Scope, XmlAttribute, XmlElement } from "../../xml/tree";
import { trimSpace } from "../../xml/white-space";
import { subtypesOf } from "../derivation";
import { describeElement, describeType } from "../describe";
import type { ElementDeclaration, TypeDefinition, Wildcard } from "../model";
import { blockedFor, derivesFrom, substitutesOf } from "../substitution";
import { problemOf, renaming } from "./mismatches";
import { instanceProblem } from "./rules";
import type { Run } from "./run";

// Which declaration and type an element has, where the answer is not the plain one (XSD 1.0 §3.3.4).

/** The type that `xsi:type` names. Undefined where it names none. */
export function typeNamedBy(
  run: Run,
  attribute: XmlAttribute,
  declaration: ElementDeclaration | undefined,
  declared: TypeDefinition,
): TypeDefinition | undefined {
  const { scope } = attribute.owner;
  const written = trimSpace(attribute.value);
  const name = isQName(written) ? resolveName(scope, written) : undefined;
  const type = name && run.symbols.lookup("type", name);
  if (type && (type === declared || derivesFrom(type, declared, blockedFor(declaration, declared)))) return type;
  if (run.options.skipValue?.(attribute, written, undefined)) return undefined;

  const usable = usableTypes(declaration, declared);
  const { localName, prefix } = splitName(written);
  const names = usable.map((candidate) => candidate.localName);
  const near = names.includes(localName) ? localName : nearestName(localName, names);
  const meant = type ? undefined : usable.find((candidate) => candidate.localName === near);
  const replacement = meant && writtenName(scope, meant);
  let message: string;
  if (type) {
    const why = derivesFrom(type, declared) ? "the schema blocks it in place of" : "it is not derived from";
    message = `${describeType(type)} cannot be used here: ${why} ${describeType(declared)}. ${advise(usable, scope)}`;
  } else if (name) {
    const advice = meant
      ? `Did you mean ${replacement ? `"${replacement}"` : `"${near}" in ${describeNamespace(meant.namespace)}`}?`
      : advise(usable, scope);
    message = `There is no type "${localName}" in ${describeNamespace(name.namespace)}. ${advice}`;
  } else {
    message = isQName(written) ? undeclaredPrefixMessage(prefix) : `${quoted(written)} is not the name of a type.`;
  }
  const replacements = replacement ? [replacement] : undefined;
  run.problems.push(instanceProblem("invalid-xsi-type", valueSpan(attribute), message.trim(), { replacements }));
  return type;
}

function usableTypes(declaration: ElementDeclaration | undefined, declared: TypeDefinition): QName[] {
  const blocked = blockedFor(declaration, declared);
  return [declared, ...subtypesOf(declared)]
    .filter((type) => !(type.kind === "complexType" && type.abstract) && derivesFrom(type, declared, blocked))
    .flatMap(({ name }) => (name && (name.namespace !== NS.xs || name.localName !== "anyType") ? name : []));
}

function advise(types: readonly QName[], scope: Scope): string {
  return types.length === 0
    ? ""
    : `Use ${listOf(types.map((name) => `"${writtenName(scope, name) ?? name.localName}"`))}.`;
}

export function reportAbstractType(
  run: Run,
  element: XmlElement,
  declaration: ElementDeclaration | undefined,
  type: TypeDefinition,
): void {
  const advice = advise(usableTypes(declaration, type), element.scope);
  const message = `<${element.name}> has the abstract type ${describeType(type)}, so xsi:type must name one derived from it. ${advice || "The schema has none."}`;
  run.problems.push(instanceProblem("abstract-type", nameSpan(element), message));
}

export function reportAbstractElement(run: Run, element: XmlElement, declaration: ElementDeclaration): void {
  const members = substitutesOf(declaration).filter((member) => !member.abstract);
  const names = listOf(members.map(({ name }) => describeElement(name, element.scope)));
  const advice = names ? `Use ${names} in its place.` : "The schema has no element to stand in its place.";
  run.problems.push(instanceProblem("abstract-element", nameSpan(element), `<${element.name}> is abstract. ${advice}`));
}

/**
 * Generators write a bare `xs:any` for "any XML", unaware that it is strict. A wildcard that is limited to some
 * namespaces was meant, so there a name must be declared if the contract has a schema for its namespace.
 */
export function passesUndeclared(
  { options, symbols }: Run,
  node: XmlElement | XmlAttribute,
  wildcard: Wildcard,
): boolean {
  if (!options.undeclared) return false;
  const isBare = wildcard.except && wildcard.namespaces.length === 0;
  const hasSchema = symbols.modules.some(
    ({ kind, targetNamespace }) => kind === "schema" && targetNamespace === node.namespace,
  );
  if (hasSchema && !isBare) return false;
  options.undeclared(node);
  return true;
}

/** Returns the declaration that has the element's name in another namespace, if there is one. */
export function reportUndeclared(run: Run, element: XmlElement): ElementDeclaration | undefined {
  const { symbols, problems } = run;
  const { localName, namespace } = element;
  const namesake = symbols.namesakes("element", localName)[0]?.component;
  if (namesake) {
    problems.push(problemOf({ kind: "wrong-namespace", element, meant: namesake }));
    return namesake;
  }
  const known = symbols.namesIn("element", namespace);
  const near = nearestName(localName, known);
  const meant = near === undefined ? undefined : symbols.lookup("element", { namespace, localName: near });
  const declared =
    known.length > 0
      ? `It declares ${listOf(
          known.map((name) => `<${name}>`),
          "and",
        )}.`
      : "Import the schema that does.";
  const advice = meant ? `Did you mean ${describeElement(meant.name, element.scope)}?` : declared;
  const message = `The schema does not declare <${localName}> in ${describeNamespace(namespace)}. ${advice}`;
  problems.push(instanceProblem("undeclared-element", nameSpan(element), message, meant && renaming(element, meant)));
  return undefined;
}

/** Whether `xsi:nil` leaves the element without content to check. */
export function isNil(run: Run, attribute: XmlAttribute, declaration: ElementDeclaration | undefined): boolean {
  const { owner } = attribute;
  const written = trimSpace(attribute.value);
  const nil = written === "true" || written === "1";
  const report = (message: string): void => {
    run.problems.push(instanceProblem("invalid-nil", attributeSpan(attribute), message));
  };
  if (!nil && written !== "false" && written !== "0") {
    if (!run.options.skipValue?.(attribute, written, undefined)) report(`xsi:nil must be "true" or "false".`);
    return true;
  }
  if (declaration && !declaration.nillable) {
    report(`<${owner.name}> is not nillable. Remove xsi:nil${nil ? ", and give it a value or leave it out" : ""}.`);
  } else if (nil && (owner.text !== "" || owner.children.length > 0)) {
    report(`<${owner.name}> is nil, so it must be empty. Remove its content, or xsi:nil.`);
  } else if (nil && declaration?.value?.kind === "fixed") {
    report(`<${owner.name}> has a fixed value, so it cannot be nil. Remove xsi:nil.`);
  }
  return nil;
}
