import type { Problem } from "../../base/problem";
import { textOf } from "../../base/spans";
import { KIND_NAMES } from "../../symbols/kinds";
import type { Module, Reference } from "../../symbols/model";
import { occurrenceOf } from "../../symbols/reader";
import { definitionOf, type Slot } from "../../symbols/table";
import { guessAt } from "../../workspace/checks/unresolved";
import { fileNameOf } from "../../workspace/uris";
import { qname, splitName } from "../../xml/names";
import { NS } from "../../xml/namespaces";
import { attributeNameSpan } from "../../xml/spans";
import { attributeOf, type XmlElement } from "../../xml/tree";
import { importEdits } from "../edits/imports";
import { declarePrefix, referenceTo } from "../edits/prefixes";
import type { Action } from "./action";
import { Change } from "./change";

/** `neighbours` are the files nearby that the contract does not import yet. */
export function referenceFixes(reference: Reference, neighbours: readonly Module[]): Action[] {
  const { slot, attribute, declaration, written } = reference;
  const { document } = attribute.owner;
  const homes = homesOf(reference, neighbours);
  if (!slot) return homes.flatMap((home) => prefixFix(reference, home) ?? []);

  const imports = homes
    .filter((home) => home.targetNamespace === slot.namespace)
    .flatMap((home) => {
      const edits = importEdits(declaration.module, slot.namespace, home);
      const title = `Import "${written}" from ${fileNameOf(home.node.document.uri)}`;
      return edits?.length ? { title, change: new Change().edit(document, ...edits), preferred: true } : [];
    });
  const elsewhere = homes
    .filter((home) => home.targetNamespace !== slot.namespace)
    .flatMap((home) => {
      const naming = referenceTo(
        qname(home.targetNamespace, slot.localName),
        attribute.owner,
        declaration.module,
        home,
      );
      // Where no other edit is needed, the problem's own replacement says the same.
      if (!naming?.edits.length) return [];
      const change = new Change().replace(occurrenceOf(reference).span, naming.text).edit(document, ...naming.edits);
      return {
        title: `Use the ${KIND_NAMES[slot.kind]} "${naming.text}" of ${fileNameOf(home.node.document.uri)}`,
        change,
      };
    });
  return [...swapFix(reference, slot), ...imports, ...elsewhere];
}

/** The modules that define a component of the reference's kind and local name, in whatever namespace. */
function homesOf({ to, written, declaration }: Reference, neighbours: readonly Module[]): Module[] {
  const { localName } = splitName(written);
  return [...declaration.module.symbols.modules, ...neighbours].filter((module) =>
    module.symbols
      .definitionsOf(to, { namespace: module.targetNamespace, localName })
      .some((definition) => definition.declaration.module === module),
  );
}

function swapFix({ attribute }: Reference, slot: Slot): Action[] {
  const guess = guessAt(slot);
  if (guess.kind !== "other-kind") return [];
  const { owner } = attribute;
  const swaps = owner.localName === "part" && (guess.actual === "type" || guess.actual === "element");
  if (!swaps || attributeOf(owner, guess.actual)) return [];
  const change = new Change().replace(attributeNameSpan(attribute), guess.actual);
  return [{ title: `Change "${attribute.name}" to "${guess.actual}"`, change, preferred: true }];
}

function prefixFix({ attribute: { owner }, written, declaration }: Reference, home: Module): Action | undefined {
  const { prefix } = splitName(written);
  const imports = home.targetNamespace === "" ? undefined : importEdits(declaration.module, home.targetNamespace, home);
  if (!imports) return undefined;
  const { title, change } = declaring(owner, prefix, home.targetNamespace);
  return { title, change: change.edit(owner.document, ...imports), preferred: true };
}

function declaring(place: XmlElement, prefix: string, namespace: string): { title: string; change: Change } {
  const change = new Change().edit(place.document, declarePrefix(place, prefix, namespace));
  return { title: `Declare xmlns:${prefix}="${namespace}"`, change };
}

const ALIASES: Readonly<Record<string, string>> = { xsd: NS.xs, s: NS.xs, wsdlsoap: NS.soap, "soap-env": NS.soapenv };
const ENVELOPE_PARTS = ["Envelope", "Header", "Body", "Fault"];

/** For a prefix that is customary for a well-known namespace. */
export function customaryPrefixFixes({ span }: Problem, place: XmlElement): Action[] {
  const prefix = textOf(span);
  const known = new Map<string, string>([...Object.entries(NS), ...Object.entries(ALIASES)]).get(prefix.toLowerCase());
  const isEnvelope = place.prefix === prefix && ENVELOPE_PARTS.includes(place.localName);
  const namespaces = isEnvelope ? [NS.soapenv, NS.env] : known ? [known] : [];
  return namespaces.map((namespace) => ({ ...declaring(place, prefix, namespace), preferred: !isEnvelope }));
}

/** The name resolves, but its schema does not import the namespace. */
export function missingImportFixes(reference: Reference): Action[] {
  const { slot, declaration } = reference;
  const edits = slot && importEdits(declaration.module, slot.namespace, definitionOf(reference)?.declaration.module);
  if (!edits?.length) return [];
  const change = new Change().edit(declaration.node.document, ...edits);
  return [{ title: `Import the namespace "${slot?.namespace}"`, change, preferred: true }];
}
