import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { about, envelope, ORDERS, post } from "../../mock/calls";
import { hasPeers, serviceUrl } from "../../peers/peers";
import { castile } from "../../support/cli";
import { hasBrowser, openWorkspace } from "../journey";

test.skipIf(!hasBrowser)("a mock is started, given an answer, watched and stopped", async () => {
  const vscode = await openWorkspace(ORDERS);
  await vscode.runCommand("Castile: Start mock service");
  const [url] = /http:\S+orders/.exec(await vscode.notification("listens at").innerText());
  const cancel = () => post(url, envelope(about("cancelOrder")));
  expect((await cancel()).status).toBe(200);

  await vscode.statusItem("Mock of orders.wsdl").click();
  await vscode.page.locator(".quick-input-list", { hasText: "orders12" }).waitFor();
  await vscode.screenshot("mock-1-actions");
  await vscode.pick("Add mock answer");
  await vscode.page.getByPlaceholder("Select an operation").waitFor();
  await vscode.pick("cancelOrder");
  await vscode.page.getByPlaceholder("Answer with").waitFor();
  await vscode.pick("orderFault");
  await vscode.tab("orders.mock.soap").waitFor();
  expect(readFileSync(join(vscode.folder, "orders.mock.soap"), "utf8")).toContain("### cancelOrder: orderFault");
  await expect.poll(async () => (await cancel()).text).toContain("unknownOrder");

  await vscode.placeCursor("orders.mock.soap", "unknownOrder$0");
  await vscode.press("ControlOrMeta+Backspace");
  await vscode.squiggles().first().waitFor();
  await vscode.press("Control+Space");
  await vscode.suggestion("alreadyShipped").click();
  await vscode.press("ControlOrMeta+S");
  await expect.poll(async () => (await cancel()).text).toContain(">alreadyShipped<");
  await vscode.runCommand("Castile: Show mock service log");
  await vscode.page.locator(".panel .view-line", { hasText: "alreadyShipped" }).first().waitFor();
  await vscode.screenshot("mock-2-answer-and-log");

  await vscode.runCommand("Castile: Stop mock service");
  await vscode.statusItem("Mock of orders.wsdl").waitFor({ state: "hidden" });
  await expect(cancel()).rejects.toThrow("fetch failed");
});

test.skipIf(!hasBrowser || !hasPeers)(
  "a chained file runs against Metro in the Testing view, as on the command line",
  async () => {
    const url = await serviceUrl("metro-cookie");
    const { stdout: count } = await castile(["sample", `${url}?wsdl`, "count"]);
    const step = (title: string, ...directives: string[]) =>
      count.replace(/^###.*/m, [`### ${title}`, ...directives].join("\n# @"));
    const chain = [
      step("Open a session", "expect xpath //return = 1", "capture first = //return"),
      step("Use the session", "expect xpath //return = {{first}} + 1"),
      step("Miscount", "expect status 200", "expect xpath //return = 42"),
    ].join("\n");
    const wrongLine = chain.split("\n").findIndex((line) => line.endsWith("= 42")) + 1;
    const vscode = await openWorkspace({ "session.soap": chain });
    const row = (state: string, label: string) =>
      vscode.page.locator(`.test-explorer .monaco-list-row[aria-label*="${label} (${state})"]`);

    const { status, stdout } = await castile(["test", "session.soap"], { cwd: vscode.folder });
    expect([status, stdout]).toEqual([
      1,
      expect.stringMatching(new RegExp(`session.soap:${wrongLine}:.*2 passed, 1 failed`, "s")),
    ]);

    await vscode.editor.locator(".testing-run-glyph").first().waitFor();
    await vscode.runCommand("Testing: Focus on Test Explorer View");
    await vscode.page
      .locator(".test-explorer .monaco-list-row", { hasText: "session.soap" })
      .locator(".monaco-tl-twistie")
      .click();
    // Alone, it takes along the request that captures what it uses.
    await row("Not yet run", "Use the session").hover();
    await row("Not yet run", "Use the session").getByRole("button", { name: "Run Test" }).click();
    await row("Passed", "Use the session").waitFor();
    await row("Passed", "Open a session").waitFor();
    await row("Not yet run", "Miscount").waitFor();

    await vscode.runCommand("Test: Run All Tests");
    await row("Failed", "Miscount").waitFor();
    await row("Passed", "Use the session").waitFor();
    await vscode.tab("session.soap").click();
    await vscode.goTo(wrongLine);
    const shown = vscode.page.locator(".test-error-content-widget", { hasText: 'Expected //return = 42, but got "3"' });
    const wrong = vscode.page.locator(".editor-instance .view-line", { hasText: /xpath\s..return\s=\s42/ });
    await shown.waitFor();
    await vscode.screenshot("testing-failure");
    await expect
      .poll(async () => Math.abs((await shown.boundingBox()).y - (await wrong.boundingBox()).y))
      .toBeLessThan(8);
  },
);
