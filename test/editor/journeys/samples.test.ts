import { readFileSync } from "node:fs";
import { join } from "node:path";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { NS } from "../../../server/src/xml/namespaces";
import { counterContract } from "../../support/counter-service";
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

test.skipIf(!hasBrowser)("make and reshape an instance, restore a pasted schema, and import a zip", async () => {
  const vscode = await openWorkspace({
    "shop.xsd": SCHEMA,
    "pasted.xsd": SCHEMA.replace(/^ +/gm, (margin) => "\u00a0".repeat(margin.length)),
    "counter.zip": zipSync({ "wsdl/counter.wsdl": Buffer.from(counterContract("http://127.0.0.1:1/")) }),
  });
  await vscode.openFile("shop.xsd");
  await vscode.codeLens("Generate sample XML").click();
  await expect.poll(() => vscode.visibleText()).toContain("Optional: fallback");
  await vscode.screenshot("samples-1-instance");

  async function refactor(line: number, title: string, picture: string) {
    await vscode.goTo(line, 8);
    await vscode.takeAction(title, picture);
  }

  await refactor(8, "Fill in what <delivery> leaves out", "samples-2-fill-in");
  await expect.poll(() => vscode.visibleText()).toContain("<fallback>");
  await refactor(5, "Switch to <iban>", "samples-3-switch");
  await expect.poll(() => vscode.visibleText()).toContain("<iban>DE89");
  expect(await vscode.visibleText()).not.toContain("<cardNumber>");
  expect(await vscode.squiggles().count()).toBe(0);
  await vscode.screenshot("samples-4-done");

  // The instance names its schema, so it is completed by that, and leads there.
  await vscode.placeOnScreen("$0<!-- Optional: fallback");
  await vscode.type("<");
  await vscode.suggestion("fallback").waitFor();
  await vscode.press("Escape", "Backspace");
  await vscode.placeOnScreen("</ib$0an>");
  await vscode.press("F12");
  await vscode.tab("shop.xsd").waitFor();
  await expect.poll(() => vscode.cursor()).toMatchObject({ line: 8 });

  await vscode.openFile("pasted.xsd");
  await vscode.squiggles().first().waitFor();
  await vscode.press("F8", "Escape");
  await vscode.takeAction("Restore the pasted text, in all places", "samples-5-pasted");
  await expect
    .poll(() => vscode.press("ControlOrMeta+S").then(() => readFileSync(join(vscode.folder, "pasted.xsd"), "utf8")))
    .toBe(SCHEMA);

  await vscode.runCommand("Castile: Import WSDL from a zip");
  await vscode.choose("counter.zip");
  await vscode.tab("counter.wsdl").waitFor();
  await vscode.item("Services", /^count$/).waitFor();
  await vscode.screenshot("samples-6-zip");
});
