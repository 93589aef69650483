// Plain XML: binding a file to its schema, and what VS Code lacks for it without an XML extension.
import { commands, extensions, IndentAction, languages, type Disposable, Uri, window, workspace } from "vscode";
import configuration from "../../../syntaxes/xml.language-configuration.json";
import type { Castile } from "../castile";
import { answered, showInformation } from "../messages";
import { withoutIcons } from "../plain-text";
import { hasXmlExtension } from "../served-documents";
import { nameOf, serverUri, uriOfArgument } from "../uris";

type Binding = "file" | "folder" | "hint";

export function xmlFiles(castile: Castile): void {
  let indenting = hasXmlExtension() ? undefined : indentOnEnter();
  castile.keep(
    { dispose: () => void indenting?.dispose() },
    extensions.onDidChange(() => {
      if (hasXmlExtension() === !indenting) return;
      indenting = indenting ? void indenting.dispose() : indentOnEnter();
      void castile.server.restart();
    }),
  );
  castile.command("castile.bindSchema", async (file?: Uri | string, more?: { schema?: Uri | string; by?: Binding }) => {
    const document = file ? await workspace.openTextDocument(uriOfArgument(file)) : window.activeTextEditor?.document;
    if (document?.languageId !== "xml") throw new Error("Open the XML file that should get a schema.");
    const uri = serverUri(document.uri);
    const schema = more?.schema ? uriOfArgument(more.schema) : await pickSchema(castile, uri);
    const by = more?.by ?? (uri.startsWith("file:") ? await pickBinding(document.uri) : "hint");
    const result = await castile.server.request("castile/bindSchema", { uri, schema: schema.toString(), by });
    if (typeof result !== "string")
      return workspace.applyEdit(await (await castile.server.client).protocol2CodeConverter.asWorkspaceEdit(result));
    showInformation(`${nameOf(document.uri)} is now checked by ${nameOf(schema)}, also by "castile check".`, {
      "Open castile.json": () => commands.executeCommand("vscode.open", Uri.parse(result)),
    });
    return true;
  });
}

/** As in a schema. */
function indentOnEnter(): Disposable {
  const onEnterRules = configuration.onEnterRules.map(({ beforeText, afterText }) => ({
    beforeText: new RegExp(beforeText),
    afterText: afterText === undefined ? undefined : new RegExp(afterText),
    action: { indentAction: afterText === undefined ? IndentAction.Indent : IndentAction.IndentOutdent },
  }));
  return languages.setLanguageConfiguration("xml", { onEnterRules });
}

async function pickSchema(castile: Castile, uri: string): Promise<Uri> {
  const items = castile.server.request("castile/schemasToBind", { uri }).then((schemas) => [
    ...schemas.map(({ fits, ...one }) => {
      const schema = Uri.parse(one.uri);
      const [label, description] = [nameOf(schema), workspace.asRelativePath(schema)].map(withoutIcons);
      return {
        label: label ?? "",
        description,
        detail: fits ? "Declares this file's root element" : undefined,
        schema,
      };
    }),
    { label: "$(folder-opened) Browse…", alwaysShow: true, schema: undefined },
  ]);
  const options = { title: "Bind to Schema", placeHolder: "Select the schema", matchOnDescription: true };
  const { schema } = await answered(window.showQuickPick(items, options));
  if (schema) return schema;
  const chosen = window.showOpenDialog({ title: "Select the Schema", filters: { Schemas: ["xsd", "wsdl"] } });
  return answered(chosen.then((uris) => uris?.[0]));
}

async function pickBinding(file: Uri): Promise<Binding> {
  const items = [
    { label: withoutIcons(nameOf(file)), description: "in castile.json; the file stays as it is", by: "file" },
    { label: "All XML files in its folder", description: "in castile.json", by: "folder" },
    {
      label: "Write a hint into the file",
      description: "xsi:schemaLocation, which other tools follow too",
      by: "hint",
    },
  ] as const;
  return (await answered(window.showQuickPick(items, { title: "Bind to Schema", placeHolder: "Select what to bind" })))
    .by;
}
