import fc from "fast-check";
import { rangeOf } from "../../server/src/base/spans";
import { walk, type XmlDocument } from "../../server/src/xml/tree";

/** What people type, delete and paste while they write XML. */
export const FRAGMENTS = [
  ...["<", ">", "/", "/>", "</", '"', "'", "=", " ", "\n", "\n  ", "&", "&amp;", ":", "x", "😀", "\r\n", "\u0001"],
  ...["<!--", "-->", "<!-- c -->", "<![CDATA[", "]]>", "<?p", "?>", " text ", ' a="1"', ' xmlns:xs="urn:other"'],
  ...[
    "<xs:element",
    '<xs:element name="N"/>',
    '<xs:element name="N">',
    "</xs:element>",
    '\n  <xs:complexType name="T">',
  ],
  ...["</xs:complexType>", "<xs:sequence>", "</xs:sequence>", "<xs:schema>", "</xs:schema>", "<u:a/>", "</types>"],
];

export function edits(fragments: readonly string[] = FRAGMENTS, maxLength = 8) {
  const edit = fc.record({
    at: fc.noBias(fc.nat(100_000)),
    remove: fc.constantFrom(0, 0, 0, 1, 1, 2, 5, 20, 70),
    insert: fc.constantFrom("", ...fragments),
    undo: fc.boolean(),
  });
  return fc.array(edit, { minLength: 1, maxLength });
}

/** The texts that a series of edits passes through. */
export function* versionsOf(start: string, series: { at: number; remove: number; insert: string; undo: boolean }[]) {
  let text = start;
  for (const { at, remove, insert, undo } of series) {
    const offset = at % (text.length + 1);
    const edited = text.slice(0, offset) + insert + text.slice(offset + remove);
    yield edited;
    if (undo) yield text;
    else text = edited;
  }
}

/** All that a tree says, as lines. */
export function describeTree(document: XmlDocument) {
  const lines = document.problems.map(({ span, message }) => `${JSON.stringify(rangeOf(span))} ${message}`);
  if (!document.root) return lines;
  walk(document.root, ({ name, namespace, parent, start, contentStart, contentEnd, end, text, attributes }) => {
    const values = attributes.map((one) => [
      one.name,
      one.namespace,
      one.value,
      one.nameFrom,
      one.valueFrom,
      one.valueTo,
    ]);
    lines.push(JSON.stringify([name, namespace, parent?.start, start, contentStart, contentEnd, end, text, values]));
  });
  return lines;
}

export const CONTRACT = `<?xml version="1.0"?>
<definitions xmlns="urn:wsdl" xmlns:xs="urn:xs">
  <types>
    <xs:schema>
      <xs:element name="A" type="xs:string"/>
      <xs:complexType name="B" xmlns:p="urn:p">
        <xs:sequence>
          <xs:element name="c" p:d='e &amp; f'/>
          <xs:element name="g"><xs:annotation>Some text</xs:annotation></xs:element>
        </xs:sequence>
      </xs:complexType>
      <!-- between -->
      <xs:simpleType name="C"><xs:restriction base="xs:int"/></xs:simpleType><xs:element name="D"/>
      <xs:element name="E">
        <xs:complexType/>
      </xs:element>
    </xs:schema>
  </types>
  <message name="M">
    <part name="p" element="A"/>
  </message>
  <message name="N"/>
  <portType name="P"><operation name="o"/></portType>
</definitions>
`;
