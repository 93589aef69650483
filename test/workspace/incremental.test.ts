import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { SYMBOL_KINDS } from "../../server/src/symbols/kinds";
import { Workspace } from "../../server/src/workspace/workspace";
import { nameKey } from "../../server/src/xml/names";
import { memoryHost, parseFixture, reportedIn, uriOf } from "../support/fixture";
import { FRAGMENTS } from "../xml/generators";

const example = (name: string) =>
  [name, readFileSync(new URL(`../../examples/orders/${name}`, import.meta.url), "utf8")] as const;

const TANGLED = parseFixture(`
  //- main.wsdl
  <types>
    <xs:schema targetNamespace="urn:test">
      <xs:include schemaLocation="a.xsd"/>
      <xs:element name="E" type="tns:B"/>
      <xs:element name="F" substitutionGroup="tns:E"/>
      <xs:element name="G" type="tns:S" default="3"/>
    </xs:schema>
  </types>
  <message name="M"><part name="p" element="tns:E"/></message>
  <message name="N"><part name="p" element="tns:G"/></message>
  <portType name="P"><operation name="E"><input message="tns:M"/><output message="tns:N"/></operation></portType>
  <binding name="Q" type="tns:P">
    <soap:binding transport="http://schemas.xmlsoap.org/soap/http"/>
    <operation name="E"><input><soap:body parts="p"/></input><output><soap:body/></output></operation>
  </binding>
  <service name="V"><port name="W" binding="tns:Q"><soap:address location="http://127.0.0.1/"/></port></service>
  //- a.xsd
  <xs:redefine schemaLocation="b.xsd">
    <xs:simpleType name="S"><xs:restriction base="tns:S"><xs:maxInclusive value="5"/></xs:restriction></xs:simpleType>
  </xs:redefine>
  <xs:complexType name="A"><xs:group ref="tns:H"/><xs:attributeGroup ref="tns:I"/></xs:complexType>
  <xs:complexType name="B"><xs:complexContent><xs:extension base="tns:A"><xs:group ref="tns:J"/></xs:extension></xs:complexContent></xs:complexType>
  <xs:complexType name="C"><xs:complexContent><xs:restriction base="tns:A"><xs:group ref="tns:H"/></xs:restriction></xs:complexContent></xs:complexType>
  <xs:group name="H"><xs:sequence><xs:element ref="tns:E" minOccurs="0"/></xs:sequence></xs:group>
  <xs:group name="J"><xs:choice><xs:element ref="tns:G"/><xs:group ref="tns:H"/></xs:choice></xs:group>
  <xs:attributeGroup name="I"><xs:attribute name="i" type="tns:T" fixed="7"/></xs:attributeGroup>
  //- b.xsd
  <xs:simpleType name="S"><xs:restriction base="tns:T"><xs:minInclusive value="2"/></xs:restriction></xs:simpleType>
  <xs:simpleType name="T"><xs:restriction base="xs:int"/></xs:simpleType>`).files;

const CONTRACTS = [TANGLED, new Map([example("orders.wsdl"), example("orders.xsd")])];

const step = fc.record({
  file: fc.nat(5),
  kind: fc.constantFrom("value", "value", "value", "delete", "copy", "type", "undo"),
  at: fc.noBias(fc.nat(100_000)),
  from: fc.noBias(fc.nat(100_000)),
});

/** Mostly edits that change the meaning and keep the syntax: one attribute gets the value of another like it. */
function edited(text: string, original: string, { kind, at, from }: { kind: string; at: number; from: number }) {
  const lines = text.split("\n");
  if (kind === "undo") return original;
  if (kind === "delete") return lines.toSpliced(at % lines.length, 1).join("\n");
  if (kind === "copy") return lines.toSpliced(at % lines.length, 0, lines[from % lines.length]).join("\n");
  if (kind === "type")
    return text.slice(0, at % text.length) + FRAGMENTS[from % FRAGMENTS.length] + text.slice(at % text.length);
  const values = [...text.matchAll(/(?<= \w+="(?:\w+:)?)\w+(?=")/g)];
  if (values.length === 0) return text;
  const { index, 0: value } = values[at % values.length];
  return text.slice(0, index) + values[from % values.length][0] + text.slice(index + value.length);
}

async function stateOf(workspace: Workspace, uri: string) {
  const diagnostics = await reportedIn(workspace, uri);
  const { symbols } = await workspace.contract(uri);
  const definitions = SYMBOL_KINDS.flatMap((kind) => symbols.all(kind)).map(
    ({ kind, name, nameAttribute: { owner } }) => `${kind} ${nameKey(name)} ${owner.document.uri} ${owner.start}`,
  );
  return { diagnostics, definitions };
}

test("after any series of edits, across files, symbols and diagnostics are those of a fresh load", () =>
  fc.assert(
    fc.asyncProperty(
      fc.constantFrom(0, 0, 0, 1),
      fc.array(step, { minLength: 3, maxLength: 10 }),
      async (choice, steps) => {
        const files = new Map(CONTRACTS[choice]);
        const names = [...files.keys()];
        const root = uriOf(names[0]);
        const live = new Workspace(memoryHost(CONTRACTS[choice]), { strict: true });
        await stateOf(live, root);
        for (const { file, ...edit } of steps) {
          const name = names[file % names.length];
          files.set(name, edited(files.get(name)!, CONTRACTS[choice].get(name)!, edit));
          live.documents.setText(uriOf(name), files.get(name)!);
          expect(await stateOf(live, root)).toEqual(
            await stateOf(new Workspace(memoryHost(files), { strict: true }), root),
          );
        }
      },
    ),
    { numRuns: Number(process.env.CASTILE_FUZZ_RUNS ?? 150) },
  ));
