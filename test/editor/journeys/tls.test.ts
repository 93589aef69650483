import { join } from "node:path";
import { expect, test } from "vitest";
import { temporaryFolder } from "../../support/cli";
import { guardedService, KEY_FILES, KEY_PASSWORD } from "../../support/guarded-service";
import { hasBrowser, openWorkspace } from "../journey";

test.skipIf(!hasBrowser)(
  "a contract behind a self-signed certificate and a client's key is imported and called",
  async () => {
    const { url, fingerprint } = await guardedService();
    const keys = temporaryFolder(KEY_FILES);
    const vscode = await openWorkspace({});
    const dialog = vscode.page.locator(".monaco-dialog-box");

    await vscode.showCastile();
    await vscode.runCommand("Castile: Import WSDL from URL");
    await vscode.page.getByPlaceholder("example.com").waitFor();
    await vscode.answer(url);
    await dialog.getByText("Do you trust").waitFor();
    expect(await dialog.innerText()).toMatch(new RegExp(`Subject: .*CN=Server[^]*${fingerprint.slice(0, 47)}`));
    await vscode.screenshot("tls-1-trust");
    await dialog.getByRole("button", { name: "Trust This Certificate" }).click();

    await dialog.getByText("requires a client certificate").waitFor();
    await vscode.screenshot("tls-2-client-certificate");
    await dialog.getByRole("button", { name: "Select Client Certificate" }).click();
    // The dialog writes its own path once it has listed the folder.
    await expect.poll(() => vscode.quickInput.inputValue()).toContain(vscode.folder);
    await vscode.quickInput.fill(join(keys, "client.pfx"));
    await vscode.page.locator(".quick-input-list .monaco-list-row", { hasText: "client.pfx" }).waitFor();
    await vscode.press("Enter");
    await vscode.page.locator(".quick-input-title", { hasText: "Password of the File" }).waitFor();
    await vscode.type(KEY_PASSWORD);
    await vscode.screenshot("tls-3-password");
    await vscode.press("Enter");

    await vscode.inlineAction("Services", /^ping$/, "Generate SOAP request");
    await vscode.codeLens("Send SOAP request").click();
    await vscode.codeLens("200 OK", vscode.response).waitFor();
    expect(await vscode.visibleText()).toContain("ca=./ping.ca.pem");
    await vscode.screenshot("tls-4-answer");
  },
);
