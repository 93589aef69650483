// `npm run screenshots` remakes the README's pictures, from the installed extension and the example's mock.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { projectRoot, startCastile } from "../support/cli";
import { openWorkspace } from "./journey";

const example = join(projectRoot, "examples/orders");

test("the README's screenshots", async () => {
  const mock = startCastile(["mock", join(example, "orders.wsdl"), "--listen", "0"]);
  onTestFinished(async () => void (await mock.stop()));
  const [address] = await mock.lines();
  const read = (name: string) =>
    readFileSync(join(example, name), "utf8").replaceAll(":8088", `:${new URL(address).port}`);
  const vscode = await openWorkspace({ "orders.xsd": read("orders.xsd"), "orders.wsdl": read("orders.wsdl") });
  const { page } = vscode;
  const save = async (name: string, height: number) => {
    await page.mouse.move(0, 0);
    await page.locator(".workbench-hover").waitFor({ state: "hidden" });
    await page.screenshot({
      path: join(projectRoot, "docs/images", `${name}.png`),
      animations: "disabled",
      // Without the title bar, which names a temporary folder.
      clip: { x: 0, y: 35, width: 1400, height },
    });
  };
  await vscode.setTheme("dark");
  await vscode.showCastile();

  await vscode.inlineAction("Services", "getOrder", "Generate SOAP request");
  await vscode.tab("getOrder.soap").waitFor();
  await vscode.codeLens("Send SOAP request").click();
  await vscode.codeLens("200 OK", vscode.response).waitFor();
  await vscode.item("History", "getOrder").waitFor();
  await vscode.item("Response", "Timing").click();
  await vscode.item("Response", "First byte").waitFor();
  await vscode.tab("getOrder.soap").click();
  await vscode.codeLens("Send SOAP request").waitFor();
  await save("sending", 815);

  await vscode.runCommand("View: Join All Editor Groups");
  await vscode.runCommand("View: Toggle Primary Side Bar Visibility");
  await vscode.openFile("orders.wsdl");
  await vscode.placeCursor("orders.wsdl", '<wsdl:operation name="place$0Order"');
  await vscode.codeLens("Generate SOAP request").waitFor();
  await vscode.codeLens("reference").waitFor();
  await vscode.hover("placeOrder");
  await save("editing", 625);

  await vscode.press("Escape");
  await vscode.runCommand("Castile: Show diagram");
  const diagram = vscode.webview();
  await diagram.getByRole("treeitem", { name: /^placeOrder,.* operation/ }).waitFor();
  await vscode.runCommand("View: Toggle Maximize Editor Group");
  await diagram.locator("input").first().click();
  await vscode.type("shipTo");
  await vscode.press("Enter");
  await diagram.getByRole("treeitem", { name: /^shipTo/, selected: true }).waitFor();
  await save("diagram", 480);
});

test("the picture of a comparison", async () => {
  const [wsdl, xsd] = ["orders.wsdl", "orders.xsd"].map((name) => readFileSync(join(example, name), "utf8"));
  const older = xsd
    .replace('maxLength value="200"', 'maxLength value="500"')
    .replace('<xs:enumeration value="GBP"/>', "");
  const vscode = await openWorkspace({
    "orders.wsdl": wsdl,
    "orders.xsd": xsd,
    "v1/orders.wsdl": wsdl,
    "v1/orders.xsd": older,
    ".vscode/settings.json": '{ "editor.minimap.enabled": false, "editor.stickyScroll.enabled": false }',
  });
  const { page } = vscode;
  await vscode.setTheme("dark");
  await vscode.runCommand("Castile: Compare contract with…");
  await vscode.pick("Another file");
  await vscode.pick("v1/orders.wsdl");
  await vscode.item("Changes", "Note takes fewer values").click();
  await expect.poll(() => vscode.visibleText(page.locator(".editor-group-container").nth(1))).toContain('name="Note"');
  await page.mouse.move(0, 0);
  const path = join(projectRoot, "docs/images/comparison.png");
  await page.screenshot({ path, animations: "disabled", clip: { x: 0, y: 35, width: 1400, height: 625 } });
});
