import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { projectRoot } from "../../support/cli";
import { hasBrowser, openWorkspace } from "../journey";

const example = (name: string) => readFileSync(join(projectRoot, "examples/orders", name), "utf8");

test.skipIf(!hasBrowser)("make a breaking edit, be warned, and look at it beside the last commit", async () => {
  const vscode = await openWorkspace({
    "orders.xsd": example("orders.xsd"),
    "orders.wsdl": example("orders.wsdl"),
    ".vscode/settings.json": '{ "castile.compareWithRevision": "HEAD", "git.enabled": false }',
  });
  const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"];
  for (const args of [
    ["init", "-q"],
    ["add", "."],
    ["commit", "-qm", "Publish the contract"],
  ])
    execFileSync("git", [...identity, ...args], { cwd: vscode.folder });
  writeFileSync(join(vscode.folder, "orders.wsdl"), example("orders.wsdl").replace(":8088/orders12", ":8089/orders12"));

  await vscode.placeCursor("orders.xsd", '<xs:maxLength value="$0200"/>');
  await vscode.press("Delete");
  await vscode.type("1");
  await vscode.squiggles("warning").first().waitFor();
  await vscode.placeCursor("orders.xsd", '<xs:simpleType name="No$0te">');
  await vscode.hover("Note takes fewer values: maxLength 200 becomes 100. This breaks the request of");
  await vscode.screenshot("comparison-warning");

  await vscode.openFile("orders.wsdl");
  await vscode.runCommand("Castile: Compare contract with…");
  await vscode.pick("A git revision");
  await vscode.pick("The last commit");
  await vscode.item("Changes", "Note takes fewer values").waitFor();
  await vscode.item("Changes", "Risky").click();
  await vscode.item("Changes", "getOrder").click();
  await vscode.item("Changes", "The address changes").waitFor();
  await vscode.item("Changes", "Note takes fewer values").click();
  await vscode.tab("orders (HEAD).xsd").waitFor();
  const [left, right] = [0, 1].map((index) => vscode.page.locator(".editor-group-container").nth(index));
  await expect.poll(() => vscode.visibleText(left)).toContain('<xs:maxLength value="200"/>');
  await expect.poll(() => vscode.visibleText(right)).toContain('<xs:maxLength value="100"/>');
  await vscode.screenshots("comparison");

  await vscode.inlineAction("Changes", "Note takes fewer values", "Show the witness");
  await expect.poll(() => vscode.visibleText(right)).toContain("OLD allows this, and NEW refuses it.");
  await vscode.screenshot("comparison-witness");

  await vscode.runCommand("Castile: Swap old and new");
  await vscode.view("Changes").getByText("orders.wsdl → HEAD").waitFor();
  await vscode.runCommand("Castile: Close the comparison");
  await vscode.view("Changes").waitFor({ state: "hidden" });
});
