import { KIND_NAMES } from "../../symbols/kinds";
import type { Module, Reference } from "../../symbols/model";
import { occurrenceOf } from "../../symbols/reader";
import { guessAt } from "../../workspace/checks/unresolved";
import type { ElementDraft } from "../../xml/draft";
import { qname } from "../../xml/names";
import { NS } from "../../xml/namespaces";
import { importEdits } from "../edits/imports";
import { referenceTo } from "../edits/prefixes";
import type { Action } from "./action";
import { Change, isEditable } from "./change";
import { drafterFor, indexInWsdl, xs } from "./places";

const STRING = qname(NS.xs, "string");

/** Declares what an unresolved reference names, in a module of its namespace. */
export function createMissing(reference: Reference): Action[] {
  const { slot, declaration, toOriginal, attribute, written } = reference;
  if (!slot || toOriginal) return [];
  const from = declaration.module;
  const kind = slot.kind === "message" || slot.kind === "portType" ? "wsdl" : "schema";
  const homes = [from, ...from.symbols.modules].filter((module) => module.kind === kind && isEditable(module.node));
  const homeOf = (namespace: string): Module | undefined => homes.find((one) => one.targetNamespace === namespace);
  // Without its prefix, a name has fallen into the default namespace. The author's own is what is meant.
  const isBare = !written.includes(":") && guessAt(slot).kind !== "other-namespace";
  const home = homeOf(slot.namespace) ?? (isBare ? (homeOf(from.targetNamespace) ?? homes[0]) : undefined);
  if (!home) return [];
  const isMoved = home.targetNamespace !== slot.namespace;
  const naming = isMoved
    ? referenceTo(qname(home.targetNamespace, slot.localName), attribute.owner, from, home)
    : undefined;
  const edits = isMoved ? naming?.edits : importEdits(from, slot.namespace, home);
  if (!edits) return [];

  const { node } = home;
  return draftsFor(reference, slot.localName, node.namespace).map(([what, draft]) => {
    const inSchema = home === from ? node.children.indexOf(declaration.node) + 1 : node.children.length;
    const index = kind === "wsdl" ? indexInWsdl(node, draft.name.localName) : inSchema;
    const change = new Change().edit(from.node.document, ...edits).insert(node, index, draft);
    if (naming) change.replace(occurrenceOf(reference).span, naming.text);
    return { title: `Create the ${what} "${naming?.text ?? slot.localName}"`, change };
  });
}

function draftsFor({ to, attribute }: Reference, name: string, vocabulary: string): [string, ElementDraft][] {
  const wsdl = drafterFor(vocabulary);
  const one = (draft: ElementDraft): [string, ElementDraft][] => [[KIND_NAMES[to], draft]];
  switch (to) {
    case "type": {
      const { localName, parent } = attribute.owner;
      const complex = xs("complexType", { name }, [xs("sequence")]);
      const simple = xs("simpleType", { name }, [xs("restriction", { base: STRING })]);
      if (parent?.localName === "complexContent") return [["complex type", complex]];
      const takesEither = localName === "element" || localName === "part";
      return [...(takesEither ? [["complex type", complex] as [string, ElementDraft]] : []), ["simple type", simple]];
    }
    case "element":
      return one(xs("element", { name }, [xs("complexType", {}, [xs("sequence")])]));
    case "attribute":
      return one(xs("attribute", { name, type: STRING }));
    case "group":
      return one(xs("group", { name }, [xs("sequence")]));
    case "attributeGroup":
      return one(xs("attributeGroup", { name }));
    case "message":
      return one(wsdl("message", { name }));
    case "portType":
      return one(wsdl(vocabulary === NS.wsdl ? "portType" : "interface", { name }));
    default:
      return [];
  }
}
