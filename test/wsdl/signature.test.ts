import { expect, test } from "vitest";
import { textOf } from "../../server/src/base/spans";
import { findTarget } from "../../server/src/wsdl/endpoints";
import { memberDefinitionsOf, memberUsesOf } from "../../server/src/wsdl/members";
import { describeSignature, signatureOf } from "../../server/src/wsdl/signature";
import { loadContract } from "../support/fixture";
import { type Change, changed, ORDERS } from "./contract";

async function signature(name: string, ...changes: Change[]) {
  const { symbols } = await loadContract(changed(ORDERS, ...changes));
  const found = signatureOf(findTarget(symbols, name).operation);
  return `${found.style} ${describeSignature(found)}`;
}

test("a wrapper's children are the parameters, and what comes back unchanged is in-out", async () => {
  expect(await signature("get")).toBe(
    "wrapped get(in-out id: int, tag?: string[], header auth: string) → total: decimal throws missing",
  );
});

test("a one-way operation has no result", async () => expect(await signature("log")).toBe("bare log(line: string)"));

test.each<[string, Change]>([
  ["is not named after the operation", [/(element name="|"tns:)get"/g, '$1fetch"']],
  ["has an attribute", ["</xs:sequence>", '$&<xs:attribute name="a"/>']],
  ["holds a choice", [/xs:sequence/g, "xs:choice"]],
])("an element that %s is no wrapper", async (_, change) => {
  expect(await signature("get", change)).toMatch(/^bare get\(body: \w+, header auth: string\) → result: got /);
});

test("rpc parameters follow the parameter order", async () => {
  const changes: Change[] = [
    ['style="document"', 'style="rpc"'],
    [/<part name="line".*?>/, '<part name="a" type="xs:int"/><part name="b" type="xs:date"/>'],
    ['name="log"><input', 'name="log" parameterOrder="b a"><input'],
  ];
  expect(await signature("log", ...changes)).toBe("rpc log(b: date, a: int)");
});

test("without a binding, every part is in the body", async () => {
  const { symbols } = await loadContract(ORDERS);
  const [get] = symbols.all("portType")[0].component.operations;
  expect(describeSignature(signatureOf(get))).toBe("get(body: get, auth: string) → result: got throws missing");
});

test("each use of a member's name leads to the place where it is defined", async () => {
  const { symbols } = await loadContract(
    changed(ORDERS, ['name="get"><input', 'name="get" parameterOrder="auth nope"><input']),
  );
  const declarations = [...symbols.declarations()];
  const defined = declarations.flatMap(memberDefinitionsOf);
  const uses = declarations.flatMap(memberUsesOf).map(({ kind, span, target }) => {
    const definition = defined.find((member) => member.target?.node === target?.node);
    return `${kind} ${textOf(span)} → ${definition && textOf(definition.span)}`;
  });
  expect(uses).toEqual([
    "part auth → auth",
    "part nope → undefined",
    "operation get → get",
    "part body → body",
    "part auth → auth",
    "fault missing → missing",
    "fault missing → missing",
    "operation log → log",
  ]);
});
