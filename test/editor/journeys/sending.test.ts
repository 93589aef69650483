import { expect, test } from "vitest";
import { answering, envelope } from "../../requests/sending";
import { hasBrowser, openWorkspace } from "../journey";

test.skipIf(!hasBrowser)("a prompt is answered, and what was captured is seen and cleared", async () => {
  const { url, seen } = await answering(envelope("<ticket>T-17</ticket>"));
  const vscode = await openWorkspace({
    "a.soap": `### Log in\n# @prompt user Who are you?\n# @capture ticket = //ticket\nPOST ${url}\n\n${envelope("<a>{{user}}</a>")}\n\n> {% client.log("done") %}\n\n### Pasted\ncurl ${url} \\\n  -H 'X-Ticket: {{ticket}}'\n`,
  });
  await vscode.openFile("a.soap");
  await vscode.squiggles("warning").first().waitFor();
  await vscode.codeLens("Send").click();
  await vscode.page.getByText("Who are you?").first().waitFor();
  await vscode.screenshot("sending-1-prompt");
  await vscode.answer("Ada & co");
  await vscode.response.waitFor();
  expect(seen[0].body).toBe(envelope("<a>Ada &amp; co</a>"));

  await vscode.runCommand("Castile: Show captured values");
  await vscode.page.locator(".quick-input-list", { hasText: "T-17" }).waitFor();
  await vscode.screenshot("sending-2-captures");
  await vscode.pick("Clear captures");
  await vscode.statusItem("Cleared captures").waitFor();
  await vscode.runCommand("Castile: Show captured values");
  await vscode.page.getByPlaceholder("Nothing has been captured").waitFor();
});
