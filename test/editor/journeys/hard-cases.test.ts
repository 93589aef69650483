import { expect, onTestFinished, test } from "vitest";
import { run } from "../../support/cli";
import { counterContract, countRequest, envelope, startService, total } from "../../support/counter-service";
import { hasBrowser, openWorkspace } from "../journey";

const MARKUP = "[link](command:workbench.action.quit) <b>bold</b> <script>alert(1)</script> $(bug)";
const ESCAPED = MARKUP.replaceAll("<", "&lt;");
const FAULT = envelope(`<s:Fault><faultcode>s:Server</faultcode><faultstring>${ESCAPED}</faultstring></s:Fault>`);
const WITH_ATTACHMENT = [
  `--b\r\nContent-Type: text/xml\r\n\r\n${FAULT}\r\n`,
  `--b\r\nContent-Type: text/plain\r\nContent-ID: <a>\r\n`,
  `Content-Disposition: attachment; filename="[link](command:x) <b>$(bug).txt"\r\n\r\nhello\r\n--b--\r\n`,
].join("");

test.skipIf(!hasBrowser)("no trust, markup, secrets, silence, 100 MB, and a server that dies", async () => {
  const service = await startService((body, response) => {
    if (body.includes("silent")) return;
    if (body.includes("huge"))
      return response.end(envelope(`<rows>${"<row>0123456789abcdef</row>".repeat(3_800_000)}</rows>`));
    if (body.includes("markup")) {
      return response
        .writeHead(500, { "Content-Type": 'multipart/related; boundary=b; type="text/xml"' })
        .end(WITH_ATTACHMENT);
    }
    return response.end(total(3));
  });
  onTestFinished(service.stop);
  const { url } = service;
  const vscode = await openWorkspace(
    {
      "counter.wsdl": counterContract(url, MARKUP),
      "markup.soap": countRequest(url, "markup"),
      "secret.soap": countRequest(url, "word", "@auth bearer {{$secret TOKEN}}"),
      "silent.soap": countRequest(url, "silent"),
      "huge.soap": countRequest(url, "huge"),
    },
    { askForTrust: true },
  );
  const { page } = vscode;
  const send = async (file: string) => {
    await vscode.openFile(file);
    await vscode.runCommand("Castile: Send SOAP request");
  };
  const expectOnlyText = async (where: string) => {
    expect(
      await page
        .locator(`${where} :is(a[data-href^="command:"], a[href^="command:"], b, script, .codicon-bug)`)
        .count(),
    ).toBe(0);
  };

  // Untrusted: editing works, and sending waits.
  await vscode.statusItem("Restricted Mode").waitFor();
  await vscode.placeCursor("counter.wsdl", 'element="c:to$0tal"');
  expect(await vscode.hover("bold")).toContain(MARKUP);
  await expectOnlyText(".monaco-hover .hover-contents");
  await vscode.screenshot("hard-1-hover");
  await send("markup.soap");
  const refusal = vscode.notification("needs a trusted workspace");
  await refusal.waitFor();
  await vscode.screenshot("hard-2-untrusted");
  expect(service.requests).toEqual([]);
  await refusal.getByRole("button", { name: "Manage Workspace Trust" }).click();
  await page
    .getByRole("button", { name: /^Trust\b/ })
    .first()
    .click();
  await vscode.statusItem("Restricted Mode").waitFor({ state: "detached" });
  await page.mouse.click(10, 500);
  await page.locator(".monaco-modal-editor-block").waitFor({ state: "detached" });

  await vscode.showCastile();
  await send("markup.soap");
  await vscode.item("Response", "<b>bold</b>").waitFor();
  await vscode.item("Response", "[link](command:x) <b>$(bug).txt").waitFor();
  await vscode.item("Services", /^count(?:to |$)/).hover();
  await page.locator(".workbench-hover", { hasText: MARKUP }).waitFor();
  await expectOnlyText(":is(.sidebar .pane-body, .workbench-hover)");
  await vscode.screenshot("hard-3-markup");

  // A secret is asked for once.
  await send("secret.soap");
  await page.locator(".quick-input-title", { hasText: "Secret TOKEN" }).waitFor();
  await vscode.type("open-sesame");
  await vscode.screenshot("hard-4-secret");
  await vscode.press("Enter");
  await vscode.codeLens("200 OK", vscode.response).waitFor();
  await vscode.codeLens("Send again", vscode.response).click();
  await expect
    .poll(() => service.requests.filter(({ headers }) => headers.authorization === "Bearer open-sesame").length)
    .toBe(2);
  await vscode.runCommand("Castile: Forget secrets");
  await page.getByPlaceholder("Select the secrets to forget").waitFor();
  await vscode.press("Enter");
  await vscode.statusItem("Forgot 1 secret").waitFor();
  await send("secret.soap");
  await page.locator(".quick-input-title", { hasText: "Secret TOKEN" }).waitFor();
  await vscode.press("Escape");

  await send("silent.soap");
  const progress = vscode.notification("Waiting for");
  await progress.waitFor();
  await vscode.screenshot("hard-5-progress");
  await progress.getByRole("button", { name: "Cancel" }).click();
  await progress.waitFor({ state: "detached" });

  await send("huge.soap");
  await vscode.codeLens("Open all 103 MB", vscode.response).waitFor({ timeout: 240_000 });
  expect(await vscode.visibleText(vscode.response)).toContain("<row>0123456789abcdef</row>");
  await vscode.screenshot("hard-6-huge");

  const { stdout: id } = await run("pgrep", ["-g", String(vscode.processGroup), "-f", "castile.cjs lsp"]);
  process.kill(Number.parseInt(id), "SIGKILL");
  await vscode.notification("stopped unexpectedly and was restarted").waitFor();
  await service.stop();
  await vscode.openFile("markup.soap");
  await vscode.press("ControlOrMeta+Alt+KeyR");
  await vscode.notification(/refused/).waitFor();
  await vscode.item("History", "500 Fault").waitFor();
  await vscode.screenshot("hard-7-refused");
});
