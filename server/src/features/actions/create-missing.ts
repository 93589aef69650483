import { KIND_NAMES } from "../../symbols/kinds";
import type { Reference } from "../../symbols/model";
import type { ElementDraft } from "../../xml/draft";
import { qname } from "../../xml/names";
import { NS } from "../../xml/namespaces";
import { importEdits } from "../edits/imports";
import type { Action } from "./action";
import { Change, isEditable } from "./change";
import { drafterFor, indexInWsdl, xs } from "./places";

const STRING = qname(NS.xs, "string");

/** Declares what an unresolved reference names, in a module of its namespace. */
export function createMissing(reference: Reference): Action[] {
  const { slot, declaration, toOriginal } = reference;
  if (!slot || toOriginal) return [];
  const from = declaration.module;
  const kind = slot.kind === "message" || slot.kind === "portType" ? "wsdl" : "schema";
  const home = [from, ...from.symbols.modules].find(
    (module) => module.kind === kind && module.targetNamespace === slot.namespace && isEditable(module.node),
  );
  const imports = home && importEdits(from, slot.namespace, home);
  if (!home || !imports) return [];

  const { node } = home;
  return draftsFor(reference, slot.localName, node.namespace).map(([what, draft]) => {
    const inSchema = home === from ? node.children.indexOf(declaration.node) + 1 : node.children.length;
    const index = kind === "wsdl" ? indexInWsdl(node, draft.name.localName) : inSchema;
    const change = new Change().edit(from.node.document, ...imports).insert(node, index, draft);
    return { title: `Create the ${what} "${slot.localName}"`, change };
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
