import type { Edit } from "../../base/text-edits";
import { placeholdersIn } from "../../requests/checks/placeholders";
import { resolveRequest } from "../../requests/checks/resolve";
import { parseRequestFile } from "../../requests/syntax/parse";
import { directionOf } from "../../requests/target";
import { governingIn } from "../../soap/places";
import type { TextFile } from "../../workspace/documents";
import type { Workspace } from "../../workspace/workspace";
import { escapeAnywhere } from "../../xml/escape";
import { writtenName } from "../../xml/scopes";
import { elementAt } from "../../xml/tree";
import { knownDatatype } from "../../xsd/datatypes/builtins";
import { sampleValue } from "../../xsd/datatypes/sample";
import { attributeDeclarationOf } from "../../xsd/governing";
import { datatypeOfAttribute, planOf } from "../../xsd/validation/plan";
import type { Action } from "./action";
import { Change } from "./change";

/** Puts a valid value in place of each of SoapUI's "?" in a request file, as far as a contract says what is valid. */
export async function fillPlaceholders(workspace: Workspace, source: TextFile): Promise<Action[]> {
  const file = parseRequestFile(source);
  const edits: Edit[] = [];
  for (const request of file.requests) {
    const places = placeholdersIn({ ...file, requests: [request] });
    const { document, envelope, lookup } = places.length > 0 ? await resolveRequest(workspace, file, request) : {};
    if (!document || !envelope || !lookup?.target || !lookup.contract) continue;
    const message = { envelope, operation: lookup.target.operation, direction: directionOf(file) };
    for (const start of places) {
      const element = elementAt(document, start);
      if (!element) continue;
      const { declaration, type } = governingIn(message, element);
      const attribute = element.attributes.find(({ valueFrom }) => element.start + valueFrom === start);
      const own = attribute && type && attributeDeclarationOf(attribute, type, lookup.contract.symbols);
      const content = type && planOf(type)?.content;
      const datatype = attribute
        ? own && datatypeOfAttribute(own)
        : content?.kind === "simple"
          ? content.datatype
          : undefined;
      const given = (attribute ? own : declaration)?.value?.attribute.value;
      const value =
        given ?? sampleValue(datatype ?? knownDatatype("string"), { name: (attribute ?? element).localName });
      const text = typeof value === "object" ? writtenName(element.scope, value) : value;
      const isText = attribute ?? content?.kind !== "elements";
      if (text !== undefined)
        edits.push({ start, end: start + 1, text: isText ? escapeAnywhere(text).replaceAll("{", "&#123;") : "" });
    }
  }
  const change = new Change().edit(source, ...edits);
  return edits.length > 0
    ? [{ title: 'Fill in every "?" of this file with a valid value', change, preferred: true }]
    : [];
}
