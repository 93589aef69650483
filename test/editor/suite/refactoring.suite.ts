import assert from "node:assert/strict";
import { type CodeAction, commands, languages, workspace, type WorkspaceEdit } from "vscode";
import { eventually, openNewFile } from "./documents";

const schema = (content: string) => `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">${content}</xs:schema>\n`;

suite("fixing and renaming", () => {
  test("a quick fix corrects a misspelt type, and its error goes", async () => {
    const { document } = await openNewFile("misspelt.xsd", schema('<xs:element name="note" type="xs:strng"/>'));
    const { range } = await eventually(() => languages.getDiagnostics(document.uri)[0] ?? assert.fail("no error"));
    const actions = await commands.executeCommand<CodeAction[]>(
      "vscode.executeCodeActionProvider",
      document.uri,
      range,
      "quickfix",
      10,
    );
    assert.ok(await workspace.applyEdit(actions.find(({ title }) => title.includes("string")).edit));
    assert.equal(document.getText(), schema('<xs:element name="note" type="xs:string"/>'));
    await eventually(() => assert.deepEqual(languages.getDiagnostics(document.uri), []));
  });

  test("renaming a type at a reference renames it in the included file too", async () => {
    const declaring = (name: string) => schema(`<xs:complexType name="${name}"/>`);
    const using = (name: string) =>
      schema(`<xs:include schemaLocation="parcel.xsd"/><xs:element name="Parcel" type="${name}"/>`);
    const { uri } = (await openNewFile("parcel.xsd", declaring("Parcel"))).document;
    const { document } = await openNewFile("delivery.xsd", using("Parcel"));
    const position = document.positionAt(document.getText().lastIndexOf("Parcel"));
    const edit = await eventually(() =>
      commands.executeCommand<WorkspaceEdit>("vscode.executeDocumentRenameProvider", document.uri, position, "Packet"),
    );
    assert.ok(await workspace.applyEdit(edit));
    assert.equal(document.getText(), using("Packet"));
    assert.equal((await workspace.openTextDocument(uri)).getText(), declaring("Packet"));
  });
});
