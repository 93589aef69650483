import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { projectRoot } from "../../support/cli";
import { seriousFaults } from "../accessibility";
import { hasBrowser, openWorkspace } from "../journey";

const MARKUP = '<img src="x" onerror="document.body.remove()"> [run](command:workbench.action.closeAllEditors)';
const example = (name: string) => readFileSync(join(projectRoot, "examples/orders", name), "utf8");

test.skipIf(!hasBrowser)("open the diagram, click through to the source, edit there, search and export", async () => {
  const wsdl = example("orders.wsdl").replace("Looks an order up by its number.", `<![CDATA[${MARKUP}]]>`);
  const vscode = await openWorkspace({ "orders.wsdl": wsdl, "orders.xsd": example("orders.xsd") });
  await vscode.page.getByRole("button", { name: "Show diagram" }).first().click();
  const page = vscode.webview();
  const row = (name: string) => page.getByRole("treeitem", { name: new RegExp(`^${name}`) });
  const selected = page.getByRole("treeitem", { selected: true });
  const source = vscode.page.locator(".editor-group-container").first();

  await row("getOrder,.* operation").click();
  await page.getByText(MARKUP).waitFor();
  expect(await page.locator("img, a").count()).toBe(0);
  await expect.poll(() => vscode.visibleText(source)).toContain('<wsdl:operation name="getOrder">');
  await vscode.screenshot("diagram-documentation");

  await vscode.press("Control+f");
  await vscode.type("shipTo");
  await vscode.press("Enter");
  await expect.poll(() => selected.getAttribute("aria-label")).toBe("shipTo, Address, 1, element");
  await vscode.press("ArrowUp", "Enter");
  await vscode.tab("orders.xsd").waitFor();
  await source.locator(".monaco-editor.focused").waitFor();
  await vscode.type("item");
  await row("item, OrderLine, 1..100, element").waitFor();
  expect(await row("shipTo").getAttribute("aria-expanded")).toBe("true");

  await page.getByRole("button", { name: "Export as SVG" }).click();
  await expect.poll(() => vscode.quickInput.inputValue()).toContain("orders.svg");
  await vscode.press("Enter");
  await vscode.notification("Saved the diagram").waitFor();
  const file = join(vscode.folder, "orders.svg");
  expect(readFileSync(file, "utf8")).toMatch(/^<svg xmlns=.*>item<\/text>/);

  // Hiding a page unloads it, so this is a restart from its saved state.
  await row("shipTo").click();
  await vscode.runCommand("File: New Untitled Text File");
  await vscode.tab("Untitled").waitFor();
  await vscode.page.getByRole("tab", { name: "Diagram of orders.wsdl" }).click();
  await expect.poll(() => selected.getAttribute("aria-expanded")).toBe("true");

  for (const theme of ["dark", "contrast", "light"] as const) {
    await vscode.setTheme(theme);
    await page.locator(`body.vscode-${theme === "contrast" ? "high-contrast" : theme}`).waitFor();
    expect(await seriousFaults(vscode)).toEqual([]);
    await page.getByRole("combobox").fill("order");
    await page.getByRole("option").first().waitFor();
    expect(await seriousFaults(vscode)).toEqual([]);
    await vscode.screenshot(`diagram-${theme}`);
    await page.getByRole("combobox").fill("");
  }
});
