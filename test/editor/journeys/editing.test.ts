import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { corpusPath, hasCorpus } from "../../support/shared";
import { hasBrowser, openWorkspace } from "../journey";

const FILE = "RateService_v28.wsdl";

test.skipIf(!hasBrowser || !hasCorpus)(
  "break, complete, hover and follow a type's name in FedEx's contract",
  async () => {
    const text = readFileSync(corpusPath("contracts/fedex", FILE), "utf8");
    const vscode = await openWorkspace({ [FILE]: text });
    await vscode.placeCursor(FILE, 'type="ns:WebAuthenticationDetail$0"');
    await vscode.press("Backspace", "Backspace", "Backspace", "Escape");
    await vscode.squiggles().waitFor();
    await vscode.hover(/WebAuthenticationDet\b/);
    await vscode.screenshot("editing-1-error");

    await vscode.press("Escape", "Control+Space");
    await vscode.suggestion("ns:WebAuthenticationDetail").waitFor();
    await vscode.screenshot("editing-2-completion");
    await vscode.press("Enter");
    await vscode.squiggles().waitFor({ state: "detached" });
    expect(await vscode.visibleText()).toContain('type="ns:WebAuthenticationDetail"');

    await vscode.press("ArrowLeft");
    await vscode.hover("UserCredential");
    await vscode.screenshot("editing-3-hover");

    await vscode.press("Escape", "F12");
    const line = text.split("\n").findIndex((line) => line.includes('complexType name="WebAuthenticationDetail"')) + 1;
    await expect.poll(() => vscode.cursor()).toMatchObject({ line });
    await vscode.screenshot("editing-4-definition");
  },
);
