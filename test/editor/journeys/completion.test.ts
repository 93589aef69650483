import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { castile, projectRoot } from "../../support/cli";
import { hasBrowser, openWorkspace } from "../journey";

const SCHEMA = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:invoices">
  <xs:complexType name="Invoice">
    <xs:sequence></xs:sequence>
  </xs:complexType>
</xs:schema>
`;
const examples = join(projectRoot, "examples/orders");

test.runIf(hasBrowser)("a schema and a request are written with completion", async () => {
  const sample = await castile(["sample", "orders.wsdl", "placeOrder"], { cwd: examples });
  const [, name, value] = /<(\w+:currency)>(\w+)</.exec(sample.stdout);
  const code = await openWorkspace({
    "invoices.xsd": SCHEMA,
    "orders.wsdl": readFileSync(join(examples, "orders.wsdl")),
    "orders.xsd": readFileSync(join(examples, "orders.xsd")),
    "order.soap": sample.stdout
      .replace(/@contract .*/, "@contract ./orders.wsdl")
      .replace(`<${name}>${value}<`, `<${name}>XYZ<`),
  });
  const shown = () => expect.poll(() => code.visibleText());

  await code.editor.getByText("0 references").waitFor();
  await code.placeCursor("invoices.xsd", "<xs:sequence>$0");
  await code.press("Enter");
  await code.type("<el");
  await code.suggestion("xs:element").waitFor();
  await code.press("Enter");
  await code.type("payment");
  await code.press("Tab");
  await code.type("Paym");
  await code.suggestion(":Payment").waitFor();
  await code.press("Control+Space");
  await code.screenshot("completion-of-a-type");
  await code.press("Enter");
  await shown().toMatch(
    /<xs:import namespace="[^"]*" schemaLocation="orders.xsd"\/>[^]*<xs:element name="payment" type="\w+:Payment"\/>/,
  );

  await code.press("Escape", "End");
  await code.type('<xs:choice id="a">');
  await shown().toContain('<xs:choice id="a"></xs:choice>');
  await code.runCommand("Format Document");
  await shown().toContain('/>\n      <xs:choice id="a"></xs:choice>\n    </xs:sequence>');
  await code.screenshot("completion-then-formatting");

  const version = (text: string) => code.page.locator(".statusbar-item", { hasText: text });
  await version("XSD 1.0").click();
  await code.page.getByText("What most SOAP stacks read").waitFor();
  await code.screenshot("completion-choosing-xsd-1.1");
  await code.pick("XSD 1.1");
  await version("XSD 1.1").waitFor();
  expect(JSON.parse(readFileSync(join(code.folder, "castile.json"), "utf8"))).toEqual({ xsd: "1.1" });
  await code.press("End", "ArrowDown", "End", "Enter");
  await code.type("<asse");
  await code.suggestion("xs:assert").waitFor();
  await code.press("Enter");
  await code.suggestion("payment").waitFor();
  await code.type("pay");
  await code.screenshot("completion-in-a-test");
  await code.press("Enter");
  await shown().toContain('</xs:sequence>\n    <xs:assert test="payment"/>');

  await code.openFile("order.soap");
  await code.placeCursor("order.soap", `<${name}>XYZ$0<`);
  await code.squiggles().first().waitFor();
  await code.press("Control+Space");
  await code.suggestion("EUR").waitFor();
  await code.screenshot("completion-of-an-enumeration");
  await code.press("Enter");
  await shown().toContain(`<${name}>EUR</`);
  await expect.poll(() => code.squiggles().count()).toBe(0);
});
