import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { serve } from "../../http/servers";
import * as soapui from "../../importers/soapui-project";
import { hasBrowser, openWorkspace } from "../journey";

const { assertion, fields, getOrder, requestStep, step, suite, testCase } = soapui;

test.skipIf(!hasBrowser)("import a SoapUI project, keep its password, fill a request, and run its tests", async () => {
  const logins: unknown[] = [];
  const { url } = await serve(({ headers }, response) => {
    logins.push(headers.authorization);
    response.writeHead(200, { "Content-Type": "text/xml" }).end(soapui.message("<placed/>").replace("\\r", ""));
  });
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+/);
  const login = `<con:credentials>${fields({ username: "ann", password: "s3cret-word", authType: "Preemptive" })}</con:credentials>`;
  const find = requestStep("Find it", getOrder("O-100001"), assertion("Simple Contains", { token: "placed" }) + login);
  const script = step("groovy", "Clean up", fields({ script: "database.clear()" }));
  const saved = `<con:call name="By id">${fields({ endpoint: url, request: getOrder("?") })}</con:call>`;
  const project = soapui.project(suite(testCase("Plain", find) + testCase("Scripted", script + find)), saved);
  const vscode = await openWorkspace({ "shop-soapui-project.xml": project.replaceAll(soapui.ADDRESS, url) });

  await vscode.runCommand("Castile: Import SoapUI or Postman project");
  await vscode.choose("shop-soapui-project.xml");
  await vscode.tab("IMPORT.md").waitFor();
  const offer = vscode.notification("Passwords were left out");
  await offer.waitFor();
  await vscode.screenshot("importing-1-report");
  await vscode.runCommand("Notifications: Accept Notification Primary Action");
  await vscode.statusItem("Stored 1 password").waitFor();

  const request = "shop/requests/Orders/getOrder.soap";
  await vscode.openFile(request);
  await vscode.placeCursor(request, "$0?</ord:orderId>");
  await vscode.takeAction('Fill in every "?"', "importing-2-fill");
  await expect
    .poll(() => vscode.press("ControlOrMeta+S").then(() => readFileSync(join(vscode.folder, request), "utf8")))
    .toMatch(/>O-\d{6}</);

  await vscode.runCommand("Testing: Focus on Test Explorer View");
  await vscode.openFile("shop/tests/Suite/Scripted.soap");
  await vscode.editor.locator(".testing-run-glyph").first().waitFor();
  await vscode.runCommand("Test: Run All Tests");
  const row = (label: string) => vscode.page.locator(`.test-explorer .monaco-list-row[aria-label*="${label}"]`);
  await row("Plain.soap (Passed)").waitFor();
  await row("Scripted.soap (Skipped)").waitFor();
  await vscode.screenshot("importing-3-tests");
  expect(logins.filter(Boolean)).toEqual([`Basic ${btoa("ann:s3cret-word")}`]);
});
