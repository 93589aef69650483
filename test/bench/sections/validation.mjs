import { spawnSync } from "node:child_process";
import { statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { bundle } from "../../../scripts/project.mjs";
import { inScratchFolder, times } from "../generated.mjs";
import { compareProcesses } from "../measure.mjs";
import { markdownTable, timeAndMemory } from "../table.mjs";

export const SCHEMA = `<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:o="urn:orders" targetNamespace="urn:orders" elementFormDefault="qualified">
  <element name="orders"><complexType><sequence><element name="order" type="o:Order" maxOccurs="unbounded"/></sequence></complexType></element>
  <complexType name="Order">
    <sequence>
      <element name="customer" type="string"/>
      <element name="placed" type="dateTime"/>
      <element name="status" type="o:Status"/>
      <element name="line" type="o:Line" maxOccurs="100"/>
      <element name="note" type="string" minOccurs="0"/>
    </sequence>
    <attribute name="id" type="long" use="required"/>
  </complexType>
  <complexType name="Line">
    <sequence><element name="sku" type="o:Sku"/><element name="quantity" type="positiveInteger"/><element name="price" type="decimal"/></sequence>
  </complexType>
  <simpleType name="Sku"><restriction base="string"><pattern value="[A-Z]{3}-\\d{5}"/></restriction></simpleType>
  <simpleType name="Status"><restriction base="string"><enumeration value="open"/><enumeration value="shipped"/></restriction></simpleType>
</schema>`;

export function order(index) {
  const line = (number) => `
    <line>
      <sku>ABC-${10_000 + ((index * 3 + number) % 90_000)}</sku>
      <quantity>${1 + (index % 40)}</quantity>
      <price>${index % 1000}.${10 + number}</price>
    </line>`;
  return `
  <order id="${index}">
    <customer>Customer number ${index}</customer>
    <placed>${new Date(1.7e12 + index * 1e5).toISOString()}</placed>
    <status>${index % 2 ? "open" : "shipped"}</status>${times(3, line)}
    <note>Leave it with the neighbour at number ${index % 200}.</note>
  </order>`;
}

export default function validation({ runs }) {
  if (spawnSync("xmllint", ["--version"]).status !== 0) return "Skipping validation: there is no xmllint.";
  return inScratchFolder((folder) => {
    console.error("Validating a large message…");
    const [schema, message] = [join(folder, "orders.xsd"), join(folder, "orders.xml")];
    const hint = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="urn:orders orders.xsd"';
    writeFileSync(schema, SCHEMA);
    writeFileSync(message, `<orders xmlns="urn:orders" ${hint}>${times(94_500, order)}\n</orders>`);
    const commands = [
      [process.execPath, bundle, "check", message],
      ["xmllint", "--noout", "--schema", schema, message],
    ];
    const [own, peer] = compareProcesses(
      commands.map((command) => ({ command })),
      runs,
    );
    const row = [
      (statSync(message).size / 1e6).toFixed(0),
      timeAndMemory(own),
      timeAndMemory(peer),
      (own.seconds / peer.seconds).toFixed(2),
    ];
    const table = markdownTable(["MB", "`castile check`", "`xmllint --schema`", "Castile ÷ xmllint"], [row]);
    return [
      "## Validation",
      "A generated message of orders, with a pattern, an enumeration, dates and decimals.",
      table,
    ].join("\n\n");
  });
}
