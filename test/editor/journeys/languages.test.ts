import { expect, test } from "vitest";
import { hasBrowser, openWorkspace } from "../journey";

const schema = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
  <xs:element name="count" type="xs:int"/>
</xs:schema>
`;

test.skipIf(!hasBrowser)("the installed extension knows schemas and requests", async () => {
  const vscode = await openWorkspace({ "count.xsd": schema, "count.soap": "POST http://127.0.0.1:8088/orders\n" });
  await vscode.statusItem("XML Schema").waitFor();
  await vscode.placeCursor("count.xsd", 'name="count$0"');
  await vscode.type("er");
  await expect.poll(() => vscode.visibleText()).toContain('name="counter"');

  await vscode.openFile("count.soap");
  await vscode.statusItem("SOAP Request").waitFor();
  for (const theme of ["contrast", "light", "dark"] as const) {
    await vscode.setTheme(theme);
    await vscode.screenshot(`request-${theme}`);
  }
});
