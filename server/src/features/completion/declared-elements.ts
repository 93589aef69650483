// The elements that a schema declares, as suggestions that come with their required content.
import { Failure } from "../../base/problem";
import { draftElement } from "../../soap/samples/elements";
import type { SymbolTable } from "../../symbols/table";
import type { SoapVersion } from "../../wsdl/model";
import { type Draft, element, type ElementDraft, partsOf, text, type ValueDraft, verbatim } from "../../xml/draft";
import { NS } from "../../xml/namespaces";
import { contentModelOf } from "../../xsd/content-model/model";
import { typeOf } from "../../xsd/derivation";
import type { ElementDeclaration, Wildcard } from "../../xsd/model";
import { allowsName } from "../../xsd/wildcards";
import { documentationFor } from "./documentation";
import type { ElementChoice } from "./elements";
import { LAST_STOP, stopAround } from "./template";

export function declaredChoice(
  declaration: ElementDeclaration,
  rank: number,
  symbols: SymbolTable,
  encoding?: SoapVersion,
): ElementChoice {
  const draft = (): ElementDraft => {
    const sample = withStops(() => draftElement(symbols, declaration, { encoding })) ?? element(declaration.name);
    const type = typeOf(declaration);
    const isOpen =
      sample.children.length === 0 &&
      type &&
      contentModelOf(type) &&
      !sample.attributes.some(({ name }) => name.localName === "nil");
    return isOpen ? { ...sample, children: [verbatim(LAST_STOP)] } : sample;
  };
  return { name: declaration.name, rank, draft, documentation: documentationFor(declaration) };
}

export function admittedBy(wildcards: readonly Wildcard[], symbols: SymbolTable): ElementDeclaration[] {
  if (wildcards.length === 0) return [];
  return symbols
    .all("element")
    .map(({ component }) => component)
    .filter(({ name, abstract }) => !abstract && wildcards.some((wildcard) => allowsName(wildcard, name)));
}

/** A sample whose values the user can tab through. Undefined where the schema requires more than a sample can hold. */
export function withStops(sample: () => ElementDraft): ElementDraft | undefined {
  let top: ElementDraft;
  try {
    top = sample();
  } catch (error) {
    if (error instanceof Failure) return undefined;
    throw error;
  }
  const marked = (value: ValueDraft): ValueDraft => stopAround(partsOf(value));
  const pending: { from: ElementDraft; into: Draft[] }[] = [];
  const copy = (from: ElementDraft): ElementDraft => {
    const into: Draft[] = [];
    pending.push({ from, into });
    const attributes = from.attributes.map(({ name, value }) => ({
      name,
      value: FIXED.includes(name.namespace) ? value : marked(value),
    }));
    return { kind: "element", name: from.name, attributes, children: into };
  };
  const result = copy(top);
  for (const { from, into } of pending) {
    for (const child of from.children)
      into.push(child.kind === "element" ? copy(child) : child.kind === "text" ? text(marked(child.value)) : child);
  }
  return result;
}

/** Attributes of these namespaces say how a value is written, and are not for the user to fill in. */
const FIXED: readonly string[] = [NS.xsi, NS.soapenv, NS.env, NS.soapenc, NS.enc];
