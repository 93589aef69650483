import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { castile } from "../../support/cli";
import { passwordService } from "../../support/guarded-service";
import { contrastOfNotes } from "../accessibility";
import { hasBrowser, openWorkspace } from "../journey";

test.skipIf(!hasBrowser)(
  "a service behind a password and its own certificate is imported, called and made a test",
  async () => {
    const { url, seen, state } = await passwordService();
    const vscode = await openWorkspace({});
    const read = (name: string) => readFileSync(join(vscode.folder, "ping", name), "utf8");
    const request = vscode.page.locator('.editor-instance > .monaco-editor[data-uri*="/ping.soap"]');
    const sends = (count: number) =>
      expect.poll(() => vscode.view("History").locator(".monaco-list-row").count()).toBe(count);
    const startImport = async (address: string) => {
      await vscode.runCommand("Castile: Import WSDL from URL");
      await vscode.page.getByPlaceholder("example.com").waitFor();
      await vscode.type(`${address}\n`);
    };
    const trustAndSignIn = async () => {
      await vscode.page
        .locator(".monaco-dialog-box .monaco-button:focus", { hasText: "Trust This Certificate" })
        .waitFor();
      await vscode.press("Enter");
      await vscode.asks("User name");
      await vscode.type("alice\n");
      await vscode.asks("Password");
      await vscode.type(`${state.password}\n`);
    };

    await vscode.showCastile();
    await startImport(`${url}?wsdl`);
    await trustAndSignIn();
    await vscode.tab("ping.wsdl").waitFor();
    await vscode.menuAction("Services", /^ping$/, "Generate SOAP request");
    await vscode.codeLens("Send SOAP request to 127.0.0.1").waitFor();

    // The 401 asks, and offers the import's login.
    await vscode.press("ControlOrMeta+Alt+KeyR");
    await vscode.asks("as for the import");
    await vscode.screenshot("sign-in-1-question");
    await vscode.choose("alice");
    await vscode.codeLens("200 OK", vscode.response).waitFor();
    expect(await vscode.visibleText(request)).toContain("# @auth basic alice {{$secret PASSWORD_ALICE_127_0_0_1}}");

    // From the answer to a test.
    await vscode.press("ControlOrMeta+2");
    await vscode.placeOnScreen(">u$0p<");
    await vscode.runCommand("Castile: Add @expect for this value");
    await expect.poll(() => vscode.visibleText(request)).toContain("# @expect xpath //state = 'up'");
    await vscode.placeOnScreen("T-$017");
    await vscode.hover("Add @capture");
    await vscode.screenshot("sign-in-2-actions");
    await vscode.page.locator(".monaco-hover:visible a", { hasText: "Add @capture" }).press("Enter");
    await expect.poll(() => vscode.visibleText(request)).toContain("# @capture ticket = //ticket");
    await vscode.runCommand("Castile: Copy XPath");
    await vscode.statusItem("Copied /s:Envelope/s:Body/*:pong/ticket").waitFor();
    await vscode.runCommand("Castile: Evaluate XPath");
    await vscode.page.getByPlaceholder("Prefixes: s;").waitFor();
    await vscode.type("//pong");
    await vscode.asks("write *:pong");
    await vscode.press("ControlOrMeta+A");
    await vscode.type("//s:Body/*/*");
    await vscode.asks(/2 matches[^]*up[^]*T-17/);
    await vscode.screenshot("sign-in-3-xpath");
    await vscode.press("Escape");

    await vscode.press("ControlOrMeta+1");
    await vscode.press("ControlOrMeta+S");
    await vscode.page.locator(".tab.active:not(.dirty)", { hasText: "ping.soap" }).waitFor();
    await vscode.codeLens("Send SOAP request").waitFor();
    await vscode.press("ControlOrMeta+Alt+KeyR");
    await vscode.codeLens("1/1 expectations", vscode.response).waitFor();
    await vscode.item("Response", "//state = 'up'").waitFor();
    await vscode.focusItem("Response", "Response headers");
    await vscode.press("ArrowRight");
    await vscode.item("Response", "Content-Type").waitFor();
    for (const view of ["Services", "Response", "History"]) await vscode.expectAccessibleRows(view);
    await vscode.screenshot("sign-in-4-test");
    const env = { PASSWORD_ALICE_127_0_0_1: state.password };
    expect((await castile(["test", "ping"], { cwd: vscode.folder, env })).stdout).toContain("1 passed");

    // A password that has changed is replaced from the message.
    state.password = "looking-glass";
    await vscode.menuAction("History", "200 OK", "Send again");
    await vscode.notification("Replace PASSWORD_ALICE_127_0_0_1").waitFor();
    await vscode.screenshot("sign-in-5-refused");
    await vscode.runCommand("Notifications: Accept Notification Primary Action");
    await vscode.asks("Secret PASSWORD_ALICE_127_0_0_1");
    await vscode.type(`${state.password}\n`);
    await sends(5);
    await vscode.codeLens("200 OK", vscode.response).waitFor();
    expect(seen.at(-1).headers.authorization).toBe(`Basic ${btoa("alice:looking-glass")}`);

    // The history gives back a request that has changed since.
    await vscode.menuAction("History", "200 OK", "Open request from history");
    await vscode.editor.and(request).and(vscode.page.locator(".focused")).waitFor();
    await vscode.press("Home");
    await vscode.type("# @timeout 9\n");
    await vscode.menuAction("History", "200 OK", "Open request from history");
    await vscode.tab("ping-as-sent.soap").waitFor();
    await expect.poll(() => vscode.visibleText()).toContain("@capture ticket");
    expect(await vscode.visibleText()).not.toContain("@timeout");

    await vscode.focusItem("History", "401");
    await vscode.press("Enter");
    for (const theme of ["dark", "contrast", "light"] as const) {
      await vscode.setTheme(theme);
      await expect.poll(() => contrastOfNotes(vscode)).toBeGreaterThan(4.5);
      await vscode.screenshot(`sign-in-notes-${theme}`);
    }
    await vscode.menuAction("History", "401", "Compare responses");
    await vscode.choose("200 OK");
    await vscode.page.locator(".monaco-diff-editor .line-insert").first().waitFor();

    // The same service again updates the first copy.
    state.contract = (text) => text.replace('<service name="S">', '<service name="Newer">');
    await startImport(url);
    await vscode.asks("Update ping");
    await vscode.screenshot("sign-in-6-update");
    await vscode.choose("Update ping");
    await trustAndSignIn();
    await vscode.item("Services", "Newer").waitFor();
    expect(readdirSync(vscode.folder)).toEqual(["ping"]);
    expect(read("ping.soap")).toContain("@expect");
    expect(readdirSync(join(vscode.folder, "ping")).map(read).join()).not.toMatch(/wonderland|looking-glass/);
  },
);
