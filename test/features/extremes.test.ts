import { expect, test } from "vitest";
import { positionAt } from "../../server/src/base/lines";
import { completionsAt } from "../../server/src/features/completion";
import { hoverAt } from "../../server/src/features/hover";
import { generateRequest } from "../../server/src/requests/generate";
import { Workspace } from "../../server/src/workspace/workspace";
import { findTarget } from "../../server/src/wsdl/endpoints";
import { describeSignature, signatureOf } from "../../server/src/wsdl/signature";
import { usageOf, usageTest } from "../../server/src/wsdl/usage";
import { formatXml } from "../../server/src/xml/format";
import { EXTREMES, filesOf } from "../support/extremes";
import { memoryHost, uriOf } from "../support/fixture";

// Chains are short here: CASTILE_CHAIN=10000 makes them as long as the command line's test has them.
const LONG = Number(process.env.CASTILE_CHAIN ?? 300);

test.each(Object.keys(EXTREMES))("samples, signatures, symbols, formatting, hover and completion: %s", async (kind) => {
  const workspace = new Workspace(memoryHost(new Map(Object.entries(filesOf(kind, LONG)))), {});
  const [wsdl, xsd, xml] = await Promise.all(["a.wsdl", "a.xsd", "a.xml"].map((name) => workspace.file(uriOf(name))));
  const contract = await workspace.contract(wsdl.uri);
  const target = findTarget(contract.symbols, "o");
  expect(generateRequest(contract, target, { full: true })).toMatch(/<e\b/);
  expect(describeSignature(signatureOf(target.operation))).toMatch(/\bo\(/);
  const isUsed = usageTest();
  expect(contract.symbols.all("element").some((element) => isUsed(usageOf(element)))).toBe(true);
  expect(formatXml(xsd.text, { indent: "  " }).replace(/\s/g, "") === xsd.text.replace(/\s/g, "")).toBe(true);

  const name = wsdl.text.indexOf('element="e"') + 'element="'.length;
  expect(await hoverAt(workspace, wsdl, positionAt(wsdl, name))).toHaveProperty("contents.value");
  const { list } = await completionsAt(workspace, wsdl, name + 1, { snippets: true });
  expect(list.items.map(({ label }) => label)).toContain("e");
  await completionsAt(workspace, xml, xml.text.length - "</e>".length, { snippets: true });
});
