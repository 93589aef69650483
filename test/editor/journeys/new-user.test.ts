import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { hasPeers, serviceUrl } from "../../peers/peers";
import { hasBrowser, openWorkspace } from "../journey";

test.skipIf(!hasBrowser || !hasPeers)("from a service's URL to its answer, fault, attachment and diagram", async () => {
  const [orders, binary] = [await serviceUrl("metro-soap11"), await serviceUrl("metro-swaref")];
  const vscode = await openWorkspace({});
  const response = () => vscode.visibleText(vscode.response);

  await vscode.showCastile();
  const importButton = vscode.view("Services").getByRole("button", { name: "Import WSDL from URL" }).last();
  await vscode.view("Services").getByText("This workspace has no WSDL yet").waitFor();
  await vscode.screenshots("new-user-1-empty");
  await importButton.click();
  await vscode.answer(`${orders}?wsdl`);
  await vscode.item("Services", "placeOrder").waitFor();
  await vscode.codeLens("reference").waitFor();
  await vscode.screenshots("new-user-2-imported");

  await vscode.inlineAction("Services", "placeOrder", "Generate SOAP request");
  await vscode.tab("placeOrder.soap").waitFor();
  await vscode.codeLens("Send SOAP request").waitFor();
  await vscode.runCommand("Castile: Send SOAP request");
  await vscode.codeLens("200 OK", vscode.response).waitFor();
  expect(await response()).toMatch(/^HTTP\/1.1 200 OK[^]*Content-type: text\/xml[^]*\n +<\w+:placeOrderResponse/i);
  await vscode.screenshots("new-user-3-answer");

  await vscode.press("ControlOrMeta+S");
  await vscode.item("Services", "placeOrder").locator(".monaco-tl-twistie.collapsible").click();
  await vscode.item("Services", "placeOrder.soap").waitFor();
  await vscode.response
    .getByText(/^\s*<?return\s*$/)
    .first()
    .hover();
  await vscode.page.locator(".monaco-hover:visible", { hasText: "priority" }).waitFor();
  await vscode.screenshot("new-user-4-hover");

  await vscode.inlineAction("Services", "cancelOrder", "Send SOAP request");
  await vscode.notification("Nothing was sent").waitFor();
  await vscode.codeLens("Send SOAP request").click();
  await vscode.codeLens("500 Fault", vscode.response).waitFor();
  expect(await response()).toMatch(/# Fault \w+:Server: Cannot cancel order/);
  await vscode.item("Response", "already shipped").waitFor();
  await vscode.screenshots("new-user-5-fault");

  await vscode.runCommand("Castile: Import WSDL from URL");
  await vscode.page.getByPlaceholder("example.com").waitFor();
  await vscode.answer(binary);
  await vscode.tab(/swaref.*\.wsdl/i).waitFor();
  await vscode.item("Services", "SwaRefPort").waitFor();
  await vscode.runCommand("Castile: Generate SOAP request");
  await vscode.page.getByPlaceholder("Select an operation").waitFor();
  await vscode.pick("fetch");
  await vscode.tab("fetch.soap").waitFor();
  await vscode.codeLens("Send SOAP request").waitFor();
  const lines = (await vscode.visibleText()).split("\n");
  const sizeLine = lines.findIndex((line) => line.includes("</size>"));
  await vscode.goTo(sizeLine + 1, lines[sizeLine].indexOf("</size>") + 1);
  await vscode.type("0000");
  await expect.poll(() => vscode.visibleText()).toContain("<size>10000</size>");
  await vscode.codeLens("Send SOAP request").click();
  await vscode.codeLens("1 attachment", vscode.response).waitFor();
  await vscode.screenshots("new-user-6-attachment");
  await vscode.inlineAction("Response", "application/octet-stream", "Save attachment");
  await vscode.page.locator(".quick-input-title", { hasText: "Save Attachment" }).waitFor();
  // The dialog writes its own path once it has listed the folder.
  await vscode.page.locator(".quick-input-list .monaco-list-row", { hasText: "soap11" }).waitFor();
  await expect.poll(() => vscode.quickInput.inputValue()).toMatch(/\.bin$/);
  await vscode.answer(join(vscode.folder, "download.bin"));
  await vscode.notification("Saved download.bin").waitFor();
  expect(readFileSync(join(vscode.folder, "download.bin"))).toEqual(
    Buffer.from(Array.from({ length: 10_000 }, (_, i) => i % 251)),
  );
  await vscode.runCommand("Notifications: Clear All Notifications");

  await vscode.codeLens("Raw", vscode.response).click();
  await expect.poll(response).toMatch(/^POST \S+ HTTP\/1.1[^]*multipart/m);
  await vscode.screenshot("new-user-7-raw");

  await vscode.item("History", "placeOrder").click();
  await expect.poll(response).toContain("placeOrderResponse");
  await vscode.runCommand("Castile: Compare responses");
  await vscode.page.getByPlaceholder("Select the response to compare with").waitFor();
  await vscode.pick("cancelOrder");
  await vscode.page.locator(".monaco-diff-editor .line-insert").first().waitFor();
  await vscode.screenshot("new-user-8-compare");

  await vscode.runCommand("View: Join All Editor Groups");
  await vscode.item("Services", "cancelOrder").click({ button: "right" });
  await vscode.page.getByRole("menuitem", { name: "Show diagram" }).hover();
  await vscode.press("Enter");
  await vscode
    .webview()
    .getByRole("treeitem", { name: /^cancelOrder,.* operation/, selected: true })
    .click();
  await expect
    .poll(() => vscode.visibleText(vscode.page.locator(".editor-group-container").first()))
    .toContain('operation name="cancelOrder"');
  await vscode.screenshots("new-user-9-diagram");
});
