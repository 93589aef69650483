import { expect, test } from "vitest";
import { castile, temporaryFolder } from "../support/cli";
import { parseFixture } from "../support/fixture";

const { files } = parseFixture(`
  <xs:element name="order" type="tns:Order"/>
  <xs:complexType name="Order"/>`);
const symbols = (...args: string[]) =>
  castile(["symbols", "main.xsd", ...args], { cwd: temporaryFolder(Object.fromEntries(files)) });

test("text has a line for each symbol, and marks what is unreferenced", async () => {
  const { status, stdout } = await symbols();
  expect(status).toBe(0);
  expect(
    stdout
      .trimEnd()
      .split("\n")
      .map((line) => line.split(/ {2,}/)),
  ).toEqual([
    ["type", "{urn:test}Order", "main.xsd:3:23"],
    ["element", "{urn:test}order", "main.xsd:2:19", "unreferenced"],
  ]);
});

test("JSON has the same", async () => {
  expect(JSON.parse((await symbols("--format", "json")).stdout)).toEqual([
    { kind: "type", namespace: "urn:test", name: "Order", file: "main.xsd", line: 3, column: 23, referenced: true },
    { kind: "element", namespace: "urn:test", name: "order", file: "main.xsd", line: 2, column: 19, referenced: false },
  ]);
});
