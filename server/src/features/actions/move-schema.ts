import { lineEndOf } from "../../base/lines";
import { indentationAt } from "../../base/source";
import { rangeOf } from "../../base/spans";
import { insertion } from "../../base/text-edits";
import type { Module } from "../../symbols/model";
import { claimFileName } from "../../workspace/files";
import { childOf, fileNameOf, folderOf, locationOf } from "../../workspace/uris";
import { escapeAttribute } from "../../xml/escape";
import { indentUnitOf } from "../../xml/format";
import { NS } from "../../xml/namespaces";
import { ROOT_SCOPE } from "../../xml/scopes";
import { attributeSpan, elementSpan } from "../../xml/spans";
import { writeXml } from "../../xml/writer";
import type { Action } from "./action";
import { Change } from "./change";
import { lifted } from "./lift";
import { xs } from "./places";

/** Moves an inline schema into a new file beside its WSDL. `neighbours` are the names of the files there. */
export function moveSchema(
  { node, targetNamespace, symbols, declarations }: Module,
  neighbours: readonly string[],
): Action[] {
  const { document, parent: types } = node;
  if (!types || declarations.every(({ definitions }) => definitions.length === 0)) return [];
  const taken = new Set(neighbours.map((name) => name.toLowerCase()));
  const name = claimFileName(fileNameOf(document.uri).replace(/\.\w+$/, ""), ".xsd", taken);
  const uri = childOf(folderOf(document.uri), name);
  const schemaLocation = locationOf(uri, document.uri);
  const lineEnd = lineEndOf(document.text);

  const link =
    targetNamespace === ""
      ? xs("include", { schemaLocation })
      : xs("import", { namespace: targetNamespace, schemaLocation });
  const draft = types.namespace === NS.wsdl || targetNamespace === "" ? xs("schema", {}, [link]) : link;
  const layout = { indent: indentUnitOf(document), margin: indentationAt(document.text, node.start), lineEnd };
  const preferred = new Map([[NS.xs, node.prefix || "xs"]]);
  const change = new Change().replace(elementSpan(node), writeXml(draft, { scope: types.scope, preferred, ...layout }));
  change.created.set(uri, `<?xml version="1.0" encoding="UTF-8"?>${lineEnd}${lifted(node, ROOT_SCOPE, "")}${lineEnd}`);

  // The other inline schemas could import it without a location only while it stood beside them.
  for (const { links } of symbols.modules.filter((module) => module.node.parent === types && module.node !== node)) {
    for (const { namespace, location } of links) {
      if (location || namespace?.value.trim() !== targetNamespace) continue;
      change.edit(
        document,
        insertion(rangeOf(attributeSpan(namespace)).end, ` schemaLocation="${escapeAttribute(schemaLocation)}"`),
      );
    }
  }
  return [{ title: `Move the schema to ${name}`, change }];
}
