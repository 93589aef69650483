// Gives an XML file that names no schema one.
import { Failure, unlessFailure } from "../../base/problem";
import { rangeOf } from "../../base/spans";
import { insertion } from "../../base/text-edits";
import type { TextFile } from "../../workspace/documents";
import { fileNameOf, isFile, locationOf } from "../../workspace/uris";
import type { Workspace } from "../../workspace/workspace";
import { decodeText } from "../../xml/decode";
import { escapeAttribute } from "../../xml/escape";
import { describeNamespace, qname } from "../../xml/names";
import { NS } from "../../xml/namespaces";
import { attributeSpan, nameSpan, valueSpan } from "../../xml/spans";
import { attributeOf, declarationsOf } from "../../xml/tree";
import { Change } from "./change";

/** The workspace's schemas. Those that `fit` seem to declare the file's root, and come first. */
export async function schemasToBind(
  workspace: Workspace,
  { xml: { root } }: TextFile,
): Promise<{ uri: string; fits: boolean }[]> {
  const found: { uri: string; fits: boolean }[] = [];
  for (const [uri, kind] of [...workspace.index.kinds]) {
    if (kind !== "schema") continue;
    // A look at the text spares loading every contract.
    const bytes = root && (await workspace.host.read(uri).catch(unlessFailure));
    const text = bytes ? decodeText(bytes).text : "";
    const namespace = /\btargetNamespace\s*=\s*["']([^"']*)/.exec(text)?.[1] ?? "";
    const declares = ['"', "'"].some((quote) => text.includes(`name=${quote}${root?.localName}${quote}`));
    found.push({ uri, fits: namespace === root?.namespace && declares });
  }
  return found.sort((a, b) => Number(b.fits) - Number(a.fits) || a.uri.localeCompare(b.uri));
}

/** Writes `xsi:schemaLocation` on the root, or changes the pair of the root's namespace. */
export async function hintFor(workspace: Workspace, file: TextFile, schema: string): Promise<Change> {
  const { symbols } = await workspace.contract(schema);
  const { root } = file.xml;
  if (!root) throw new Failure("The file has no element yet to hold the hint. Bind it in castile.json instead.");
  if (!symbols.modules.some(({ targetNamespace }) => targetNamespace === root.namespace)) {
    const wanted = describeNamespace(root.namespace);
    throw new Failure(
      `${fileNameOf(schema)} declares nothing in ${wanted}, where <${root.name}> is. Choose another schema.`,
    );
  }
  const location = isFile(file.uri) ? locationOf(schema, file.uri) : schema;
  const name = qname(NS.xsi, root.namespace === "" ? "noNamespaceSchemaLocation" : "schemaLocation");
  const written = attributeOf(root, name.localName, NS.xsi);
  const others = [...(written?.value.matchAll(/(\S+)\s+\S+/g) ?? [])].flatMap(([pair, namespace]) =>
    namespace === root.namespace ? [] : pair,
  );
  const value = escapeAttribute(root.namespace === "" ? location : [root.namespace, location, ...others].join(" "));
  const change = new Change();
  if (written) return change.replace(valueSpan(written), value.replaceAll("'", "&apos;"));
  const spans = [nameSpan(root), ...[...declarationsOf(root), ...root.attributes].map(attributeSpan)];
  const end = Math.max(...spans.map((span) => rangeOf(span).end));
  return change.edit(file.xml, insertion(end, ` ${change.prefixesAt(root).writeAttribute(name)}="${value}"`));
}
