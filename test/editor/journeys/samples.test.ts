import { expect, test } from "vitest";
import { NS } from "../../../server/src/xml/namespaces";
import { hasBrowser, openWorkspace } from "../journey";

const SCHEMA = `<xs:schema xmlns:xs="${NS.xs}" xmlns="urn:shop" targetNamespace="urn:shop" elementFormDefault="qualified">
  <xs:element name="order">
    <xs:complexType>
      <xs:sequence>
        <xs:element name="customerEmail" type="xs:string" minOccurs="0"/>
        <xs:choice>
          <xs:element name="cardNumber" type="xs:string"/>
          <xs:element name="iban" type="xs:string"/>
        </xs:choice>
        <xs:element name="delivery" type="Delivery"/>
      </xs:sequence>
    </xs:complexType>
  </xs:element>
  <xs:complexType name="Delivery">
    <xs:sequence>
      <xs:element name="date" type="xs:date"/>
      <xs:element name="fallback" type="Delivery" minOccurs="0"/>
    </xs:sequence>
  </xs:complexType>
</xs:schema>
`;

test.skipIf(!hasBrowser)("make an instance of a schema, switch its choice and fill in what it leaves out", async () => {
  const vscode = await openWorkspace({ "shop.xsd": SCHEMA });
  await vscode.openFile("shop.xsd");
  await vscode.codeLens("Generate sample XML").click();
  await expect.poll(() => vscode.visibleText()).toContain("Optional: fallback");
  await vscode.screenshot("samples-1-instance");

  async function refactor(line: number, title: string, picture: string) {
    await vscode.goTo(line, 8);
    await vscode.editor.locator(".lightBulbWidget:visible, .codicon-gutter-lightbulb:visible").first().waitFor();
    await vscode.press("Control+.");
    await vscode.page.locator(".action-widget").getByText(title).waitFor({ timeout: 30_000 });
    await vscode.screenshot(picture);
    await vscode.press("Enter");
  }

  await refactor(8, "Fill in what <delivery> leaves out", "samples-2-fill-in");
  await expect.poll(() => vscode.visibleText()).toContain("<fallback>");
  await refactor(5, "Switch to <iban>", "samples-3-switch");
  await expect.poll(() => vscode.visibleText()).toContain("<iban>DE89");
  expect(await vscode.visibleText()).not.toContain("<cardNumber>");
  expect(await vscode.squiggles().count()).toBe(0);
  await vscode.screenshot("samples-4-done");
});
