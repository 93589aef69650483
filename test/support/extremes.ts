import { NS } from "../../server/src/xml/namespaces";

// Correct contracts that are extreme in one way, yet below every limit. Each declares an element `e`.

export const schema = (content: string) => `<xs:schema xmlns:xs="${NS.xs}">${content}</xs:schema>`;
export const times = (count: number, write: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => write(index)).join("\n");
export const nested = (count: number, open: string, close: string, inner = "") =>
  open.repeat(count) + inner + close.repeat(count);

interface Extreme {
  declarations: string;
  /** Valid content and attributes for `e`. */
  content?: string;
  attributes?: string;
  /** What the WSDL starts with, and further files. */
  imports?: string;
  files?: Record<string, string>;
}

const holding = (content: string) => `<xs:element name="e"><xs:complexType>${content}</xs:complexType></xs:element>`;
const restricting = (base: string, facets = "") => `<xs:restriction base="${base}">${facets}</xs:restriction>`;
const simple = (name: string, content: string) => `<xs:simpleType name="${name}">${content}</xs:simpleType>`;
const valued = (facets: string) =>
  `<xs:element name="e"><xs:simpleType>${restricting("xs:string", facets)}</xs:simpleType></xs:element>`;
const extending = (name: string, base: string, content: string) =>
  `<xs:complexType name="${name}"><xs:complexContent><xs:extension base="${base}">${content}</xs:extension></xs:complexContent></xs:complexType>`;
const sequence = (content: string) => `<xs:sequence>${content}</xs:sequence>`;
const group = (name: string, content: string) => `<xs:group name="${name}">${content}</xs:group>`;
const definitions = (namespace: string, content: string) =>
  `<w:definitions xmlns:w="${NS.wsdl}" xmlns:s="${NS.soap}" xmlns:t="urn:t" targetNamespace="${namespace}">${content}</w:definitions>`;

/** Links n0 to n1, and so on up to `last`. */
const chain = (length: number, link: (name: string, next: string) => string) =>
  times(length, (index) => link(`n${index}`, index + 1 < length ? `n${index + 1}` : "last"));
const chainOfFiles = (length: number, suffix: string, write: (index: number, last: boolean) => string) =>
  Object.fromEntries(Array.from({ length }, (_, index) => [index + suffix, write(index, index === length - 1)]));

/** `long` is the length of chains. Lists are wider, and chains of files shorter. */
export const EXTREMES: Record<string, (long: number) => Extreme> = {
  "nested-types": () => ({
    declarations: nested(
      1600,
      '<xs:element name="e"><xs:complexType><xs:sequence minOccurs="0">',
      "</xs:sequence></xs:complexType></xs:element>",
    ),
    content: nested(1500, "<e>", "</e>"),
  }),
  "nested-groups": () => ({
    declarations: holding(
      nested(2490, "<xs:sequence><xs:choice>", "</xs:choice></xs:sequence>", '<xs:element name="a"/>'),
    ),
    content: "<a/>",
  }),
  "nested-unions": () => ({
    declarations: `<xs:element name="e">${nested(2490, "<xs:simpleType><xs:union>", "</xs:union></xs:simpleType>", `<xs:simpleType>${restricting("xs:int")}</xs:simpleType>`)}</xs:element>`,
    content: "1",
  }),
  "nested-instance": () => ({
    declarations: holding(sequence('<xs:element ref="e" minOccurs="0"/>')),
    content: nested(4990, "<e>", "</e>"),
  }),
  "chain-of-extensions": (long) => ({
    declarations:
      chain(long, (name, next) => extending(name, next, sequence(`<xs:element name="${name}" minOccurs="0"/>`))) +
      '<xs:complexType name="last"/><xs:element name="e" type="n0"/>',
    content: "<n5/><n0/>",
  }),
  "chain-of-extensions-by-attributes": (long) => ({
    declarations:
      chain(long, (name, next) => extending(name, next, `<xs:attribute name="${name}"/>`)) +
      '<xs:complexType name="last"/><xs:element name="e" type="n0"/>',
    attributes: 'n5="x"',
  }),
  "chain-of-restrictions": (long) => ({
    declarations:
      chain(long, (name, next) => simple(name, restricting(next, '<xs:maxLength value="9"/>'))) +
      `${simple("last", restricting("xs:string"))}<xs:element name="e" type="n0"/>`,
    content: "short",
  }),
  "chain-of-restricted-unions": (long) => ({
    declarations:
      chain(
        long / 2,
        (name, next) =>
          simple(name, restricting(`u${name}`, '<xs:pattern value="\\d"/>')) +
          simple(`u${name}`, `<xs:union memberTypes="${next}"/>`),
      ) + `${simple("last", restricting("xs:int"))}<xs:element name="e" type="n0"/>`,
    content: "1",
  }),
  "chain-of-groups": (long) => ({
    declarations:
      chain(long, (name, next) =>
        group(name, sequence(`<xs:element name="${name}" minOccurs="0"/><xs:group ref="${next}"/>`)),
      ) +
      group("last", sequence('<xs:element name="a"/>')) +
      holding('<xs:group ref="n0"/>'),
    content: "<a/>",
  }),
  "chain-of-attribute-groups": (long) => ({
    declarations:
      chain(
        long,
        (name, next) =>
          `<xs:attributeGroup name="${name}"><xs:attribute name="${name}"/><xs:attributeGroup ref="${next}"/></xs:attributeGroup>`,
      ) + `<xs:attributeGroup name="last"/>${holding('<xs:attributeGroup ref="n0"/>')}`,
    attributes: 'n5="x"',
  }),
  "chain-of-substitutions": (long) => ({
    declarations:
      chain(long, (name, next) => `<xs:element name="${name}" substitutionGroup="${next}"/>`) +
      `<xs:element name="last" type="xs:int"/>${holding(sequence('<xs:element ref="last"/>'))}`,
    content: "<n0>1</n0>",
  }),
  "chain-of-typed-substitutions": (long) => ({
    declarations:
      chain(
        long / 2,
        (name, next) =>
          `<xs:element name="${name}" type="${name}" substitutionGroup="${next}"/>${extending(name, next, "")}`,
      ) +
      `<xs:element name="last" type="last"/><xs:complexType name="last"/>${holding(sequence('<xs:element ref="last"/>'))}`,
    content: "<n0/>",
  }),
  "chain-of-redefines": (long) => ({
    declarations: '<xs:include schemaLocation="0.xsd"/><xs:element name="e" type="T"/>',
    files: chainOfFiles(long / 10, ".xsd", (index, last) =>
      schema(
        last
          ? '<xs:complexType name="T"/>'
          : `<xs:redefine schemaLocation="${index + 1}.xsd">${extending("T", "T", sequence(`<xs:element name="n${index}" minOccurs="0"/>`))}</xs:redefine>`,
      ),
    ),
    content: "<n5/><n0/>",
  }),
  "chain-of-wsdl-imports": (long) => ({
    declarations: holding(""),
    imports: '<w:import namespace="urn:n0" location="0.wsdl"/>',
    files: chainOfFiles(long / 10, ".wsdl", (index, last) =>
      definitions(
        `urn:n${index}`,
        last ? "" : `<w:import namespace="urn:n${index + 1}" location="${index + 1}.wsdl"/>`,
      ),
    ),
  }),
  "doubling-groups": () => ({
    declarations:
      chain(16, (name, next) => group(name, sequence(`<xs:group ref="${next}"/>`.repeat(2)))) +
      group("last", sequence('<xs:element name="a"/>')) +
      holding('<xs:group ref="n0" minOccurs="0"/>'),
  }),
  "doubling-attribute-groups": () => ({
    declarations:
      chain(
        60,
        (name, next) =>
          `<xs:attributeGroup name="${name}">${`<xs:attributeGroup ref="${next}"/>`.repeat(2)}</xs:attributeGroup>`,
      ) +
      `<xs:attributeGroup name="last"><xs:attribute name="a"/></xs:attributeGroup>${holding('<xs:attributeGroup ref="n0"/>')}`,
    attributes: 'a="x"',
  }),
  "doubling-unions": () => ({
    declarations:
      chain(60, (name, next) => simple(name, `<xs:union memberTypes="${next} ${next}"/>`)) +
      `${simple("last", restricting("xs:int"))}<xs:element name="e" type="n0"/>`,
    content: "1",
  }),
  "wide-sequence": (long) => ({
    declarations: holding(sequence(times(5 * long, (index) => `<xs:element name="n${index}" minOccurs="0"/>`))),
    content: times(5 * long, (index) => `<n${index}/>`),
  }),
  "wide-choice": (long) => ({
    declarations: holding(
      `<xs:choice maxOccurs="unbounded">${times(5 * long, (index) => `<xs:element name="n${index}"/>`)}</xs:choice>`,
    ),
    content: times(5 * long, (index) => `<n${index}/>`),
  }),
  "wide-all-group": (long) => ({
    declarations: holding(`<xs:all>${times(long, (index) => `<xs:element name="n${index}"/>`)}</xs:all>`),
    content: times(long, (index) => `<n${long - 1 - index}/>`),
  }),
  "recurring-names": (long) => {
    const optional = times(2 * long, (index) => `<xs:element name="n${index}" minOccurs="0"/>`);
    return {
      declarations: holding(sequence(`${optional}<xs:element name="a"/>${optional}`)),
      content: "<n5/><a/><n5/>",
    };
  },
  "many-constraints": (long) => ({
    declarations: `<xs:element name="e"><xs:complexType>${sequence('<xs:element name="a" type="xs:int"/>')}</xs:complexType>
      ${times(long, (index) => `<xs:key name="k${index}"><xs:selector xpath="a"/><xs:field xpath="."/></xs:key><xs:keyref name="r${index}" refer="k${index}"><xs:selector xpath="a"/><xs:field xpath="."/></xs:keyref>`)}</xs:element>`,
    content: "<a>1</a>",
  }),
  "wide-substitution-group": (long) => ({
    declarations:
      times(3 * long, (index) => `<xs:element name="n${index}" substitutionGroup="head"/>`) +
      `<xs:element name="head" abstract="true"/>${holding(sequence('<xs:element ref="head" maxOccurs="unbounded"/>'))}`,
    content: times(3 * long, (index) => `<n${index}/>`),
  }),
  "many-enumerations": (long) => ({
    declarations: valued(times(10 * long, (index) => `<xs:enumeration value="n${index}"/>`)),
    content: "n5",
  }),
  "many-attributes": (long) => ({
    declarations: holding(times(10 * long, (index) => `<xs:attribute name="n${index}" use="required"/>`)),
    attributes: times(10 * long, (index) => `n${index}="x"`),
  }),
  "many-keys": (long) => ({
    declarations: `<xs:element name="e"><xs:complexType>${sequence('<xs:element name="a" type="xs:int" maxOccurs="unbounded"/>')}</xs:complexType>
      <xs:key name="k"><xs:selector xpath=".//a"/><xs:field xpath="."/></xs:key>
      <xs:keyref name="r" refer="k"><xs:selector xpath="a"/><xs:field xpath="."/></xs:keyref></xs:element>`,
    content: times(5 * long, (index) => `<a>${index}</a>`),
  }),
  "huge-counts": (long) => ({
    declarations: holding(
      '<xs:sequence maxOccurs="99999999999999999999"><xs:element name="a" minOccurs="2" maxOccurs="100000"/></xs:sequence>',
    ),
    content: "<a/>".repeat(2 * long),
  }),
  "backtracking-pattern": (long) => ({
    declarations: valued('<xs:pattern value="(a+)+b|(a|aa)*c"/>'),
    content: `${"a".repeat(2 * long)}c`,
  }),
};

/** a.xsd, its instance a.xml, and a.wsdl, whose operation `o` takes `e`. */
export function filesOf(kind: string, long: number): Record<string, string> {
  const { declarations, content = "", attributes = "", imports = "", files } = EXTREMES[kind](long);
  const service = `${imports}
    <w:types>${schema('<xs:include schemaLocation="a.xsd"/>')}</w:types>
    <w:message name="m"><w:part name="p" element="e"/></w:message>
    <w:portType name="P"><w:operation name="o"><w:input message="t:m"/></w:operation></w:portType>
    <w:binding name="B" type="t:P"><s:binding transport="http://schemas.xmlsoap.org/soap/http"/>
      <w:operation name="o"><s:operation soapAction="o"/><w:input><s:body use="literal"/></w:input></w:operation>
    </w:binding>
    <w:service name="S"><w:port name="q" binding="t:B"><s:address location="http://127.0.0.1/"/></w:port></w:service>`;
  return {
    "a.wsdl": definitions("urn:t", service),
    "a.xsd": schema(declarations),
    "a.xml": `<e xmlns:xsi="${NS.xsi}" xsi:noNamespaceSchemaLocation="a.xsd" ${attributes}>${content}</e>`,
    ...files,
  };
}
