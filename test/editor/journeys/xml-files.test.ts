import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { castile } from "../../support/cli";
import { corpusPath, hasCorpus } from "../../support/shared";
import { hasBrowser, openWorkspace } from "../journey";

const UBL = "urn:oasis:names:specification:ubl:schema:xsd";
const INVOICE = `<Invoice xmlns="${UBL}:Invoice-2"
    xmlns:cac="${UBL}:CommonAggregateComponents-2"
    xmlns:cbc="${UBL}:CommonBasicComponents-2">
  <cbc:ID>2024-17</cbc:ID>
  <cbc:IssueDate>24.12.2024</cbc:IssueDate>
  <cac:AccountingSupplierParty/>
  <cac:AccountingCustomerParty/>
  <cac:InvoiceLine>
    <cbc:ID>1</cbc:ID>
    <cbc:LineExtensionAmount currencyID="EUR">12.50</cbc:LineExtensionAmount>
    <cac:Item/>
  </cac:InvoiceLine>
</Invoice>
`;

function ublSchemas() {
  const top = corpusPath("versions/ubl-invoice/new");
  const names = readdirSync(top, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".xsd"));
  return Object.fromEntries(names.map((name) => [`ubl/${name}`, readFileSync(join(top, name))]));
}

test.skipIf(!hasBrowser || !hasCorpus)("a UBL invoice is bound to its schema, and edited by it", async () => {
  const vscode = await openWorkspace({ "invoices/17.xml": INVOICE, ...ublSchemas() });
  const shown = () => expect.poll(() => vscode.visibleText());
  const check = () => castile(["check", "invoices"], { cwd: vscode.folder });

  await vscode.openFile("invoices/17.xml");
  await vscode.runCommand("Castile: Bind XML file to a schema");
  await vscode.asks("Declares this file's root element");
  await vscode.screenshot("xml-1-bind");
  await vscode.press("Enter");
  await vscode.choose("All XML files in its folder");
  await expect.poll(() => vscode.squiggles().count()).toBe(2);
  expect(await check()).toMatchObject({ status: 1, stdout: expect.stringContaining("24.12.2024") });

  await vscode.placeOnScreen("$024.12.2024");
  await vscode.press(...Array(10).fill("Delete"));
  await vscode.type("2024-12-24");
  await expect.poll(() => vscode.squiggles().count()).toBe(1);
  await vscode.placeOnScreen("<cac:Invoice$0Line>");
  await vscode.takeAction("Add <LegalMonetaryTotal>", "xml-2-fix");
  await shown().toMatch(/<cac:LegalMonetaryTotal>\n +<cbc:PayableAmount currencyID=/);

  await vscode.placeOnScreen("</cbc:IssueDate>$0");
  await vscode.type("\n<Due");
  await vscode.suggestion("cbc:DueDate").waitFor();
  await vscode.screenshot("xml-3-completion");
  await vscode.press("Enter");
  await vscode.type("2025-01-31");
  await vscode.press("Tab", "End");
  await vscode.type('\n<cbc:Note languageID="en">');
  await shown().toContain('  <cbc:DueDate>2025-01-31</cbc:DueDate>\n  <cbc:Note languageID="en"></cbc:Note>');
  await vscode.placeOnScreen("<cac:Item$0/>");
  await vscode.press("Delete", "Delete");
  await vscode.type(">");
  await shown().toContain("<cac:Item></cac:Item>");
  await vscode.type("\n<Nam");
  await vscode.suggestion("cbc:Name").waitFor();
  await vscode.press("Enter");
  await vscode.type("Soap");
  await shown().toContain("    <cac:Item>\n      <cbc:Name>Soap</cbc:Name>\n    </cac:Item>");
  await vscode.press("Escape", "ControlOrMeta+S");
  await expect.poll(() => vscode.squiggles().count()).toBe(0);
  await expect.poll(async () => (await check()).status).toBe(0);

  await vscode.runCommand("Castile: Evaluate XPath");
  await vscode.page.getByPlaceholder("Prefixes: cac, cbc;").waitFor();
  await vscode.type("//cbc:ID");
  await vscode.asks("2 matches");
  await vscode.screenshot("xml-4-xpath");
  await vscode.choose("/cac:InvoiceLine/cbc:ID");
  await vscode.runCommand("Castile: Copy XPath");
  await vscode.statusItem("Copied /*:Invoice/cac:InvoiceLine/cbc:ID").waitFor();

  await vscode.placeOnScreen("<cbc:Due$0Date>");
  await vscode.hover("DueDateType");
  await vscode.screenshot("xml-5-hover");
  await vscode.press("Escape", "F12");
  await vscode.tab("UBL-CommonBasicComponents-2.2.xsd").waitFor();
  await shown().toContain('name="DueDate"');
});
