import { expect } from "vitest";
import type { Location, LocationLink, WorkspaceEdit } from "vscode-languageserver";
import { offsetAt, type Position } from "../../server/src/base/lines";
import { applyEdits } from "../../server/src/base/text-edits";
import { hoverAt } from "../../server/src/features/hover";
import { renameAt } from "../../server/src/features/rename";
import type { TextFile } from "../../server/src/workspace/documents";
import type { Workspace } from "../../server/src/workspace/workspace";
import { FOLDER, loadFixture, nameOf } from "../support/fixture";

type Finder = (workspace: Workspace, file: TextFile, position: Position) => Promise<(Location | LocationLink)[]>;

export async function atCursor(fixture: string) {
  const loaded = await loadFixture(fixture);
  const file = await loaded.workspace.file(loaded.cursor?.uri ?? loaded.uri);
  return { ...loaded, file, place: [loaded.workspace, file, loaded.cursor?.position as Position] as const };
}

/** What is found from the cursor must be just the carets. */
export async function expectPlaces(find: Finder, fixture: string) {
  const { place, marks } = await atCursor(fixture);
  const found = (await find(...place)).map((one) => {
    const [uri, { start, end }] = "uri" in one ? [one.uri, one.range] : [one.targetUri, one.targetSelectionRange];
    return `${nameOf(uri)}:${start.line}:${start.character}+${end.character - start.character}`;
  });
  expect(found.sort()).toEqual(marks.map((m) => `${m.file}:${m.line}:${m.character}+${m.length}`).sort());
}

export async function hoverText(fixture: string) {
  const hover = await hoverAt(...(await atCursor(fixture)).place);
  return (hover?.contents as { value: string } | undefined)?.value;
}

/** The new text of each file that the edit changes, by URI. */
export async function applied(workspace: Workspace, { changes = {} }: WorkspaceEdit) {
  const texts = new Map<string, string>();
  for (const [uri, edits] of Object.entries(changes)) {
    const file = await workspace.file(uri);
    const offsets = edits.map(({ range, newText }) => ({
      start: offsetAt(file, range.start),
      end: offsetAt(file, range.end),
      text: newText,
    }));
    texts.set(uri, applyEdits(file.text, offsets));
  }
  return texts;
}

export async function rename(fixture: string, newName: string) {
  return renameAt(...(await atCursor(fixture)).place, { newName, folders: [FOLDER] });
}

/** In the fixture, each name in «» must change, and nothing else. */
export async function expectRename(fixture: string, newName = "renamed") {
  const { place, workspace, files } = await atCursor(fixture.replace(/[«»]/g, ""));
  const texts = await applied(workspace, await renameAt(...place, { newName, folders: [FOLDER] }));
  for (const [uri, text] of texts) files.set(nameOf(uri), text);
  const expected = await loadFixture(fixture.replace(/«[^»]*»/g, newName));
  expect(Object.fromEntries(files)).toEqual(Object.fromEntries(expected.files));
}

/** A document/literal contract, to which a test adds its own files. */
export const SHOP = `
  //- shop.wsdl
  <types><xs:schema targetNamespace="urn:test" elementFormDefault="qualified">
    <xs:include schemaLocation="types.xsd"/>
  </xs:schema></types>
  <message name="OrderIn"><part name="body" element="tns:order"/><part name="session" element="tns:session"/></message>
  <message name="OrderOut"><part name="body" element="tns:orderResponse"/></message>
  <message name="Refusal"><part name="detail" element="tns:refusal"/></message>
  <portType name="Shop">
    <operation name="order">
      <documentation>Places an order.</documentation>
      <input message="tns:OrderIn"/><output message="tns:OrderOut"/><fault name="refused" message="tns:Refusal"/>
    </operation>
  </portType>
  <binding name="ShopBinding" type="tns:Shop">
    <soap:binding transport="http://schemas.xmlsoap.org/soap/http"/>
    <operation name="order">
      <soap:operation soapAction="urn:order"/>
      <input><soap:body use="literal" parts="body"/><soap:header message="tns:OrderIn" part="session" use="literal"/></input>
      <output><soap:body use="literal"/></output>
      <fault name="refused"><soap:fault name="refused" use="literal"/></fault>
    </operation>
  </binding>
  <service name="Shops">
    <port name="Main" binding="tns:ShopBinding"><soap:address location="http://127.0.0.1/shop"/></port>
  </service>
  //- types.xsd
  <xs:element name="order"><xs:complexType><xs:sequence>
    <xs:element name="item" type="tns:Item" maxOccurs="unbounded"/>
  </xs:sequence></xs:complexType></xs:element>
  <xs:element name="orderResponse"><xs:complexType><xs:sequence>
    <xs:element name="id" type="xs:long"/>
  </xs:sequence></xs:complexType></xs:element>
  <xs:element name="session" type="xs:string"/>
  <xs:element name="refusal" type="xs:string"/>
  <xs:complexType name="Item">
    <xs:sequence><xs:element name="sku" type="xs:string"/></xs:sequence><xs:attribute name="count" type="xs:int"/>
  </xs:complexType>
  <xs:complexType name="Gift"><xs:complexContent><xs:extension base="tns:Item"/></xs:complexContent></xs:complexType>`;

/** The fixture with its cursor where the `$0` in `text` says. */
export function pointAt(fixture: string, text: string) {
  expect(fixture).toContain(text.replace("$0", ""));
  return fixture.replace(text.replace("$0", ""), () => text);
}
