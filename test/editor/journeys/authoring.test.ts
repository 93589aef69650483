import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { serve } from "../../http/servers";
import { envelope } from "../../support/counter-service";
import { hasBrowser, openWorkspace } from "../journey";

test.skipIf(!hasBrowser)("a contract of two operations is written from nothing, and its mock is called", async () => {
  const live = await serve((_, response) => response.writeHead(200, { "Content-Type": "text/xml" }).end(envelope("")));
  const host = new URL(live.url).host;
  const vscode = await openWorkspace({ "contracts/stock.wsdl": "" });
  const shown = () => expect.poll(() => vscode.visibleText());
  const saved = () => readFileSync(join(vscode.folder, "contracts/stock.wsdl"), "utf8");
  const problems = vscode.page.locator("#status\\.problems");

  // The template, with Tab from name to name.
  await vscode.openFile("contracts/stock.wsdl");
  await vscode.squiggles().first().waitFor({ state: "attached" });
  await vscode.type("wsdl");
  await vscode.suggestion(/^wsdlSOAP 1.1/).waitFor();
  await vscode.screenshot("authoring-1-template");
  await vscode.press("Enter");
  await shown().toContain("<wsdl:types>");
  for (const word of ["Stock", "urn:example:stock", "check", "type", "message"]) {
    await vscode.type(word);
    if (word !== "urn:example:stock") await vscode.expectNoSuggestions();
    await vscode.press("Tab");
  }
  await vscode.type(`${live.url}/stock`);
  await vscode.press("Tab", "ControlOrMeta+Home");

  // A name that is also a snippet's word stays a name.
  await vscode.placeOnScreen('<xs:element name="type" type="xs:string"/>$0');
  await vscode.press("Enter");
  await vscode.type("<el");
  await vscode.suggestion("xs:element").waitFor();
  await vscode.press("Enter");
  await vscode.type("id");
  await vscode.expectNoSuggestions();
  await vscode.press("Tab");
  await vscode.type("Warehouse");
  await shown().toContain('<xs:element name="id" type="Warehouse"/>');
  await vscode.press("Escape");
  await vscode.squiggles().first().waitFor();
  await vscode.takeAction('Create the simple type "tns:Warehouse"', "authoring-2-fix");
  await shown().toMatch(/type="tns:Warehouse"[^]*<xs:simpleType name="Warehouse">/);

  await vscode.runCommand("Castile: Add operation");
  await vscode.asks("The name of the operation");
  await vscode.type("reserve\n");
  await expect.poll(() => vscode.press("ControlOrMeta+S").then(saved)).toContain('<wsdl:operation name="reserve">');
  await expect.poll(() => problems.getAttribute("aria-label")).toBe("No Problems");

  // A new sample is shown, and not sent.
  await vscode.menuAction("Services", /^check$/, "Send SOAP request");
  await vscode.notification("Nothing was sent").waitFor();
  await vscode.codeLens(`Send SOAP request to ${host}`).waitFor();
  await vscode.screenshot("authoring-3-sample");

  // In the envelope, keys do what they do in the contract.
  const [, tag, value] = /<(\w+:type)>([^<]*)</.exec(await vscode.visibleText());
  await vscode.placeOnScreen(`<${tag}>$0${value}`);
  await vscode.press(...Array(value.length).fill("Delete"));
  await vscode.type("EN");
  await vscode.expectNoSuggestions();
  await vscode.press("Escape");
  const edited = await vscode.visibleText();
  expect(edited).toContain(`<${tag}>EN</${tag}>`);
  await vscode.placeOnScreen("<soap:Body>$0");
  await vscode.type("\n<a>");
  await shown().toContain("<a></a>");
  await vscode.type("\n<b/");
  await shown().toMatch(/\n( +)<soap:Body>\n\1( +)<a>\n\1\2\2<b\/>\n\1\2<\/a>\n/);
  await vscode.press("ControlOrMeta+/");
  await shown().toContain("<!-- <b/> -->");
  await vscode.screenshot("authoring-4-envelope");
  await expect
    .poll(async () => (await vscode.visibleText()) === edited || vscode.press("ControlOrMeta+Z"), { interval: 500 })
    .toBe(true);

  // The mock, by one key.
  await vscode.runCommand("Castile: Start mock service");
  await vscode.codeLens("Send to mock").waitFor();
  await vscode.press("ControlOrMeta+Shift+Alt+KeyR");
  await vscode.codeLens("200 OK", vscode.response).waitFor();
  expect(await vscode.visibleText(vscode.response)).toContain("checkResponse");
  await vscode.item("Services", `checkto ${host}`).waitFor();
  await vscode.screenshot("authoring-5-mock");
  await vscode.menuAction("Services", /^reserve$/, "Send to mock");
  await expect.poll(() => vscode.visibleText(vscode.response)).toContain("reserveResponse");
  await vscode.item("History", /reserve.*mock/).waitFor();
  expect(live.seen).toEqual([]);

  // A discarded request takes its problems along.
  await vscode.placeOnScreen("<soap:Body>$0");
  await vscode.type("<bad/>");
  await expect.poll(() => problems.getAttribute("aria-label")).toMatch(/Errors: \d/);
  await vscode.runCommand("View: Revert and Close Editor");
  await expect.poll(() => problems.getAttribute("aria-label")).toBe("No Problems");

  // An unsaved one outlasts a reload, and is what the operation sends.
  await Promise.all([vscode.page.waitForEvent("load"), vscode.runCommand("Developer: Reload Window")]);
  await vscode.item("Services", `checkto ${host}`).waitFor();
  for (const count of [1, 2]) {
    await vscode.inlineAction("Services", /^checkto/, "Send SOAP request");
    await expect.poll(() => vscode.view("History").locator(".monaco-list-row").count()).toBe(2 + count);
  }
  expect(live.seen.map(({ body }) => body.includes(">EN<"))).toEqual([true, true]);
  expect(await vscode.page.locator(".tab", { hasText: /^check.*soap/ }).count()).toBe(1);
  await vscode.tab("check.soap").waitFor();
  expect(await vscode.squiggles().count()).toBe(0);
  await vscode.screenshot("authoring-6-reloaded");

  // The environment file is made where every request finds it.
  await vscode.runCommand("Castile: Select environment");
  await vscode.choose("Create http-client.env.json");
  await vscode.tab("http-client.env.json").waitFor();
  expect(existsSync(join(vscode.folder, "http-client.env.json"))).toBe(true);
});
