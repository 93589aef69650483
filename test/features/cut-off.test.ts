import { expect, test } from "vitest";
import { offsetAt } from "../../server/src/base/lines";
import { completionsAt } from "../../server/src/features/completion";
import { foldingRangesOf } from "../../server/src/features/folding";
import { formattingOf } from "../../server/src/features/formatting";
import { linkedNamesAt } from "../../server/src/features/linked-editing";
import { selectionRangeAt } from "../../server/src/features/selection-ranges";
import { closingAt } from "../../server/src/features/tag-closing";
import { xmlPartAt } from "../../server/src/features/xml-parts";
import { NS } from "../../server/src/xml/namespaces";
import { loadFixture, uriOf } from "../support/fixture";

const ENVELOPE = `<s:Envelope xmlns:s="${NS.soapenv}" xmlns:i="${NS.xsi}" xmlns="urn:t">
  <s:Header><e s:actor="a"/></s:Header>
  <s:Body><e i:type="T" a="x"><b>{{v}}</b></e></s:Body>
  </s:Envelope>`;
const FIXTURE = `
  //- a.wsdl
  <?xml version="1.0"?>
  <definitions xmlns="${NS.wsdl}" xmlns:x="${NS.xs}" xmlns:s="${NS.soap}" xmlns:t="urn:t" targetNamespace="urn:t">
    <types><x:schema targetNamespace="urn:t"><x:include schemaLocation="./b.xsd"/>
      <!-- c --><x:element name="e" type="t:T"/></x:schema></types>
    <message name="m"><part name="p" element="t:e"/></message>
    <portType name="P"><operation name="o" parameterOrder="p"><input message="t:m"/></operation></portType>
    <binding name="B" type="t:P"><s:binding style="document"/>
      <operation name="o"><input><s:body parts="p"/></input></operation>
    </binding>
    <service name="S"><port name="q" binding="t:B"><s:address location="http://localhost"/></port></service>
  </definitions>
  //- b.xsd
  <schema xmlns="${NS.xs}" elementFormDefault="qualified">
    <complexType name="T">
      <sequence><element name="b" type="boolean" default='true'/></sequence>
      <attribute name="a"><simpleType><union memberTypes="int date"/></simpleType></attribute>
    </complexType>
  </schema>
  //- c.soap
  @v = true
  ### one
  # @contract ./a.wsdl
  # @operation o
  # @wss sign key="a b" parts=body,timestamp
  POST http://localhost/{{v}}
  SOAPAction: ""

  ${ENVELOPE}
  //- d.xml
  ${ENVELOPE}`;

test.each(["a.wsdl", "b.xsd", "c.soap", "d.xml"])(
  "%s, cut off at any offset, gives edits that an editor can apply",
  async (name) => {
    const { workspace, files } = await loadFixture(FIXTURE);
    const [uri, whole] = [uriOf(name), files.get(name)!];
    let offered = 0;
    for (let offset = 0; offset <= whole.length; offset++) {
      const restOfFile = whole.slice(offset).replace(/^.*/, "");
      for (const text of [whole.slice(0, offset), whole.slice(0, offset) + restOfFile]) {
        workspace.documents.setText(uri, text);
        const file = await workspace.file(uri);
        const { list, documentationOf } = await completionsAt(workspace, file, offset, { snippets: true });
        documentationOf(0);
        offered += list.items.length;
        for (const { textEdit, additionalTextEdits = [] } of list.items) {
          const { range } = textEdit as (typeof additionalTextEdits)[0];
          const [start, end] = [offsetAt(file, range.start), offsetAt(file, range.end)];
          const overlaps = additionalTextEdits.some(
            (edit) => offsetAt(file, edit.range.start) < end && offsetAt(file, edit.range.end) > start,
          );
          if (start > offset || end < offset || range.start.line !== range.end.line || overlaps)
            expect.fail(`${text}\n${JSON.stringify(textEdit)}`);
        }
        const xml = xmlPartAt(file, offset);
        if (xml) closingAt(xml, offset);
        if (xml) linkedNamesAt(xml, offset);
        await foldingRangesOf(file);
        selectionRangeAt(file, offset);
        formattingOf(file);
      }
    }
    expect(offered).toBeGreaterThan(100);
  },
  180_000,
);
