import assert from "node:assert/strict";
import {
  type CodeLens,
  commands,
  extensions,
  type Hover,
  languages,
  type MarkdownString,
  Selection,
  Uri,
  window,
  workspace,
} from "vscode";
import type { HistoryEntry } from "../../../server/src/protocol";
import { counterContract, countRequest, startService, total } from "../../support/counter-service";
import { eventually, openNewFile } from "./documents";

const send = (...args: unknown[]) => commands.executeCommand<HistoryEntry>("castile.sendRequest", ...args);
const responseEditor = () => window.visibleTextEditors.find(({ document }) => document.languageId === "soap-response");

suite("generating and sending", () => {
  let service: Awaited<ReturnType<typeof startService>>;
  suiteSetup(async () => {
    service = await startService((body, response) => response.end(total(body.includes("wrong") ? "many" : 3)));
    await openNewFile("counter.wsdl", counterContract(service.url));
  });
  suiteTeardown(() => service.stop());

  test("every command of the manifest is registered", async () => {
    const extension = extensions.getExtension("castile.castile");
    await extension.activate();
    const registered = await commands.getCommands();
    const declared = extension.packageJSON.contributes.commands.map(({ command }) => command);
    assert.deepEqual(
      declared.filter((id) => !registered.includes(id)),
      [],
    );
  });

  test("a generated request is sent unsaved, and its response opens beside it", async () => {
    await commands.executeCommand("castile.generateRequest", { contract: "counter.wsdl", operation: "count" });
    const request = window.activeTextEditor;
    assert.equal(request.document.languageId, "soap");
    assert.match(request.document.getText(), /@contract \.\/counter\.wsdl/);
    assert.equal(await send(undefined), undefined, "a click on an item that has gone sends nothing");
    const entry = await send();
    assert.equal(entry.verdict, "success");
    assert.equal(entry.operation.operation, "count");
    const response = await eventually(() => responseEditor() ?? assert.fail());
    assert.match(response.document.getText(), /^HTTP\/1.1 200 OK[^]*\n {4}<total/);
    assert.notEqual(response.viewColumn, request.viewColumn);
    assert.equal(window.activeTextEditor.document, request.document);
  });

  test("saving a generated request puts it beside its contract, and it is still served", async () => {
    const uri = await commands.executeCommand<Uri>("castile.generateRequest", {
      contract: "counter.wsdl",
      operation: "count",
    });
    await commands.executeCommand("workbench.action.files.save");
    const saved = uri.with({ scheme: "file" });
    await eventually(() => assert.equal(window.activeTextEditor.document.uri.toString(), saved.toString()));
    await window.activeTextEditor.edit((edit) =>
      edit.insert(window.activeTextEditor.document.positionAt(0), "@unused = 1\n"),
    );
    const { document } = window.activeTextEditor;
    const line = document.positionAt(document.getText().indexOf("POST ")).line;
    const lenses = await commands.executeCommand<CodeLens[]>("vscode.executeCodeLensProvider", saved);
    assert.equal(lenses.find(({ command }) => command.command === "castile.sendRequest").range.start.line, line);
  });

  test("an operation is sent from the cursor in its WSDL, and has a lens", async () => {
    const { document } = await openNewFile("other.wsdl", counterContract(service.url));
    const position = document.positionAt(document.getText().indexOf('  <operation name="count"'));
    const lenses = await commands.executeCommand<CodeLens[]>("vscode.executeCodeLensProvider", document.uri);
    assert.equal(
      lenses.find(({ command }) => command?.command === "castile.generateRequest").range.start.line,
      position.line,
    );
    const sendFromWsdl = async () => {
      const editor = await window.showTextDocument(document, { viewColumn: 1 });
      editor.selection = new Selection(position, position);
      return send();
    };
    const before = service.requests.length;
    assert.equal(await sendFromWsdl(), undefined, "a new sample is only shown");
    assert.equal(service.requests.length, before);
    const sample = window.activeTextEditor.document;
    assert.equal((await sendFromWsdl()).source.uri, sample.uri.with({ scheme: "file" }).toString());
  });

  test("the response has marks and hover from the contract", async () => {
    await openNewFile(
      "two.soap",
      countRequest(service.url, "right") + countRequest(service.url, "wrong", "@name second"),
    );
    await send({ uri: "two.soap", name: "second" });
    const document = await eventually(() => {
      assert.match(responseEditor().document.getText(), />many</);
      return responseEditor().document;
    });
    assert.deepEqual(
      languages.getDiagnostics(document.uri).map(({ range }) => document.getText(range)),
      ["many"],
    );
    const position = document.positionAt(document.getText().indexOf("<total") + 2);
    const [hover] = await commands.executeCommand<Hover[]>("vscode.executeHoverProvider", document.uri, position);
    assert.match((hover.contents[0] as MarkdownString).value, /Counts letters/);
  });

  test("a request in the responses' group is answered in the other group, not in a third", async () => {
    await commands.executeCommand("workbench.action.joinAllGroups");
    const { document } = await openNewFile("right.soap", countRequest(service.url, "right"));
    await window.showTextDocument(document, { viewColumn: 2 });
    await send();
    await eventually(() => assert.equal(responseEditor()?.viewColumn, 1));
    assert.equal(window.tabGroups.all.length, 2);
  });

  test("the chosen environment gives the variables, to a send and to curl", async () => {
    await openNewFile("http-client.env.json", JSON.stringify({ local: { host: service.url, word: "it's" } }));
    await openNewFile("variables.soap", countRequest("{{host}}", "{{word}}"));
    assert.equal(await send(), undefined);
    await commands.executeCommand("castile.selectEnvironment", "local");
    assert.equal((await send()).environment, "local");
    assert.match(service.requests.at(-1).body, />it(?:'|&apos;|&#39;)s</);
    const copied = (shell: string) => commands.executeCommand<string>(`castile.copyAsCurl${shell}`);
    const [curl, forPowerShell] = [await copied("ForPosix"), await copied("ForPowerShell")];
    assert.ok(curl.startsWith("curl ") && curl.includes(service.url), curl);
    assert.ok(forPowerShell.includes("| curl.exe ") && forPowerShell.includes(service.url), forPowerShell);
    assert.equal(await copied(""), process.platform === "win32" ? forPowerShell : curl);
    await commands.executeCommand("castile.selectEnvironment", null);
  });

  test("a built-in schema opens read-only, with language features", async () => {
    const schema = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
      <xs:import namespace="http://www.w3.org/XML/1998/namespace"/>
      <xs:complexType name="Text"><xs:attribute ref="xml:lang"/></xs:complexType>
    </xs:schema>`;
    const { document } = await openNewFile("text.xsd", schema);
    const position = document.positionAt(schema.indexOf('lang"'));
    const [link] = await commands.executeCommand<[never]>("vscode.executeDefinitionProvider", document.uri, position);
    const { targetUri, targetSelectionRange } = link;
    const builtIn = await workspace.openTextDocument(targetUri as Uri);
    assert.equal(builtIn.getText(targetSelectionRange), "lang");
    const hovers = await commands.executeCommand<Hover[]>(
      "vscode.executeHoverProvider",
      targetUri,
      targetSelectionRange["start"],
    );
    assert.equal(hovers.length, 1);
  });

  test("a new WSDL and the example are written into the workspace", async () => {
    const uri = await commands.executeCommand<Uri>("castile.newWsdl", { name: "Stock" });
    await commands.executeCommand("castile.addOperation", uri, undefined, "reserve");
    await commands.executeCommand("castile.generateRequest", { contract: uri, operation: "reserve" });
    assert.match(window.activeTextEditor.document.getText(), /@operation reserve/);
    await commands.executeCommand("castile.openExample");
    await eventually(() => assert.match(window.activeTextEditor.document.uri.path, /orders-example\/orders\.wsdl$/));
  });
});
