// Each thing that can grow: its usual size, and for any size the files and the command that work on that many.
// `url` is the address under which the files are served.

const each = (count, write) => Array.from({ length: count }, (_, index) => write(index)).join("\n");
const filesOf = (count, write) => Object.fromEntries(Array.from({ length: count }, (_, index) => write(index)));
const schema = (content) => `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">${content}</xs:schema>`;
const sequence = (content, counts = "") => `<xs:sequence ${counts}>${content}</xs:sequence>`;
const type = (name, content) => `<xs:complexType name="${name}">${sequence(content)}</xs:complexType>`;
const root = (content, constraints = "") =>
  `<xs:element name="e"><xs:complexType>${content}</xs:complexType>${constraints}</xs:element>`;
const restricted = (facets) =>
  `<xs:simpleType name="V"><xs:restriction base="xs:string">${facets}</xs:restriction></xs:simpleType>`;
const constraint = (kind, name, selector, more = "") =>
  `<xs:${kind} name="${name}" ${more}><xs:selector xpath="${selector}"/><xs:field xpath="."/></xs:${kind}>`;
const envelope = (body) =>
  `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body>${body}</s:Body></s:Envelope>`;
const rows = (count) => envelope(`<r>${each(count, (index) => `<row><id>${index}</id></row>`)}</r>`);
const request = (url, head = "", body = "<a/>") => `###\n${head}\nPOST ${url}\n\n${envelope(body)}\n`;
const MANY = '<xs:element name="a" type="xs:int" maxOccurs="unbounded"/>';

function wsdl(count, bound = "o") {
  const body = '<w:input><s:body use="literal"/></w:input>';
  return `<w:definitions xmlns:w="http://schemas.xmlsoap.org/wsdl/" xmlns:s="http://schemas.xmlsoap.org/wsdl/soap/"
    xmlns:t="urn:t" targetNamespace="urn:t">
  <w:types>${schema(each(count, (i) => `<xs:element name="e${i}" type="xs:string"/>`))}</w:types>
  ${each(count, (i) => `<w:message name="m${i}"><w:part name="p" element="e${i}"/></w:message>`)}
  <w:portType name="P">${each(count, (i) => `<w:operation name="o${i}"><w:input message="t:m${i}"/></w:operation>`)}</w:portType>
  <w:binding name="B" type="t:P"><s:binding transport="http://schemas.xmlsoap.org/soap/http"/>
    ${each(count, (i) => `<w:operation name="${bound}${i}"><s:operation soapAction="o${i}"/>${body}</w:operation>`)}
  </w:binding>
  <w:service name="S"><w:port name="q" binding="t:B"><s:address location="http://127.0.0.1/"/></w:port></w:service>
</w:definitions>`;
}

const checked = (text, name = "a.xsd") => ({ files: { [name]: text }, args: ["check", name] });
const validated = (declarations, content, files = {}) => ({
  files: { "a.xsd": schema(declarations), "a.xml": `<e>${content}</e>`, ...files },
  args: ["check", "a.xml", "--schema", "a.xsd"],
});
const tested = (text, answer, name = "r.xml") => ({
  files: { "a.soap": text, [name]: answer },
  args: ["test", "a.soap"],
});
const onOperations = (...args) => [1500, (n) => ({ files: { "a.wsdl": wsdl(n) }, args })];
const expecting = (xpath) => [5000, (n, url) => tested(request(`${url}/r.xml`, `# @expect xpath ${xpath}`), rows(n))];

/** Those whose name ends with "!" have errors, so their status is 1. */
export const GROWING = {
  "Operations: check": onOperations("check", "a.wsdl"),
  "Operations: operations": onOperations("operations", "a.wsdl"),
  "Operations: sample": onOperations("sample", "a.wsdl", "o1"),
  "Operations: symbols": onOperations("symbols", "a.wsdl"),
  "Operations: format !": onOperations("format", "--check", "a.wsdl"),
  "Misspelt operations !": [1000, (n) => checked(wsdl(n, "p"), "a.wsdl")],
  "Unresolved names !": [
    2000,
    (n) => checked(schema(each(n, (i) => type(`Type${i}`, `<xs:element name="a" type="Tipe${i}"/>`)))),
  ],
  "Types of one name !": [2000, (n) => checked(schema(each(n, () => type("T", ""))))],
  "Declarations with a wrong attribute !": [
    2000,
    (n) => checked(schema(each(n, (i) => `<xs:element name="e${i}" tipe="xs:int"/>`))),
  ],
  "Lines indented with no-break spaces !": [
    5000,
    (n) => checked(schema(each(n, (i) => `\u00a0\u00a0${type(`T${i}`, '\n\u00a0<xs:element name="a"/>')}`))),
  ],
  "Files that all include each other": [
    100,
    (n) => ({
      files: {
        "all.xsd": schema(each(n, (i) => `<xs:include schemaLocation="f${i}.xsd"/>`)),
        ...filesOf(n, (i) => [
          `f${i}.xsd`,
          schema(`<xs:include schemaLocation="all.xsd"/>${each(20, (j) => type(`T${i}_${j}`, MANY))}`),
        ]),
      },
      args: ["check", "."],
    }),
  ],
  "Files that stand alone": [
    200,
    (n) => ({ files: filesOf(n, (i) => [`f${i}.xsd`, schema(type("T", MANY))]), args: ["check", "."] }),
  ],
  "Redefinitions of one name": [
    900,
    (n) => {
      const extension = (i) =>
        `<xs:complexType name="T"><xs:complexContent><xs:extension base="T">${sequence(`<xs:element name="n${i}" minOccurs="0"/>`)}</xs:extension></xs:complexContent></xs:complexType>`;
      const link = (i) => `<xs:redefine schemaLocation="${i + 1}.xsd">${extension(i)}</xs:redefine>`;
      const files = filesOf(n, (i) => [`${i}.xsd`, schema(i < n - 1 ? link(i) : type("T", ""))]);
      return validated('<xs:include schemaLocation="0.xsd"/><xs:element name="e" type="T"/>', "<n0/>", files);
    },
  ],
  "Identity constraints, and elements": [
    300,
    (n) =>
      validated(
        root(
          sequence(MANY),
          each(n, (i) => constraint("unique", `u${i}`, i === 0 ? ".//a" : `.//b${i}/a`)),
        ),
        each(20 * n, (i) => `<a>${i}</a>`),
      ),
  ],
  "Keys, and references to them": [
    20_000,
    (n) =>
      validated(
        root(sequence(MANY), constraint("key", "k", ".//a") + constraint("keyref", "r", "a", 'refer="k"')),
        each(n, (i) => `<a>${i}</a>`),
      ),
  ],
  "Optional groups side by side, and children": [
    1000,
    (n) =>
      validated(
        root(
          sequence(each(n, (i) => sequence(`<xs:element name="a${i}"/><xs:element name="b${i}"/>`, 'minOccurs="0"'))),
        ),
        each(n, (i) => `<a${i}/><b${i}/>`),
      ),
  ],
  "Optional groups nested, and children": [
    49,
    (n) =>
      validated(
        root(
          each(n, (i) => `<xs:sequence minOccurs="0"><xs:element name="a${i}" minOccurs="0"/>`) +
            "</xs:sequence>".repeat(n),
        ),
        each(n, (i) => `<a${i}/>`),
      ),
  ],
  "Enumerations, and wrong values !": [
    2000,
    (n) =>
      validated(
        restricted(each(n, (i) => `<xs:enumeration value="value${i}"/>`)) +
          root(sequence('<xs:element name="a" type="V" maxOccurs="unbounded"/>')),
        each(n, (i) => `<a>valve${i}</a>`),
      ),
  ],
  "A pattern's count, and the value's length, to its limit !": [
    1000,
    (n) =>
      validated(
        `${restricted(`<xs:pattern value=".*a.{${n}}"/>`)}<xs:element name="e" type="V"/>`,
        Array.from({ length: 10 * n }, (_, i) => (i < 9 * n && (i * i) % 7 < 2 && i !== 9 * n - 1 ? "b" : "a")).join(
          "",
        ),
      ),
  ],
  "A sample's elements": [
    20_000,
    (n) => ({
      files: {
        "a.xsd": schema(root(sequence(`<xs:element name="a" type="xs:int" minOccurs="${n}" maxOccurs="${n}"/>`))),
      },
      args: ["sample", "a.xsd", "e"],
    }),
  ],
  "Requests and operations: check": [
    500,
    (n, url) => ({
      files: {
        "a.wsdl": wsdl(n),
        "a.soap": each(n, (i) => request(url, `# @contract ./a.wsdl\n# @operation o${i}`, `<e${i}/>`)),
      },
      args: ["check", "a.soap"],
    }),
  ],
  "Requests with variables and captures: test": [
    200,
    (n, url) =>
      tested(
        each(
          n,
          (i) =>
            `@v${i} = ${i}\n${request(`${url}/r.xml`, `# @name r${i}\n# @capture c${i} = //id`, `<a>{{v${i}}}</a>`)}`,
        ),
        rows(1),
      ),
  ],
  "Misspelt variables": [
    1000,
    (n, url) =>
      checked(
        each(n, (i) => `@name${i} = 1`) + `\n${request(url, "", `<a>${each(n, (i) => `{{nome${i}}}`)}</a>`)}`,
        "a.soap",
      ),
  ],
  "Missing attachments, and files beside them !": [
    300,
    (n, url) => ({
      files: {
        ...filesOf(n, (i) => [`file${i}.pdf`, ""]),
        "a.soap": each(n, (i) => request(url, `# @attach a ./fila${i}.pdf`)),
      },
      args: ["check", "a.soap"],
    }),
  ],
  "Secrets, and the response that repeats them": [
    300,
    (n, url) => ({
      files: {
        "a.soap": request(`${url}/r.xml`, "", `<a>${each(n, (i) => `{{$secret S${i}}}`)}</a>`),
        "r.xml": envelope(`<r>${each(20 * n, (i) => `<a>secret-value-${i % n}.</a>`)}</r>`),
      },
      environment: filesOf(n, (i) => [`S${i}`, `secret-value-${i}.`]),
      args: ["send", "a.soap"],
    }),
  ],
  "A response's rows: send": [
    30_000,
    (n, url) => ({ ...tested(request(`${url}/r.xml`), rows(n)), args: ["send", "a.soap"] }),
  ],
  "A response's rows: sum": expecting("sum(//id) > 0"),
  "A response's rows: distinct-values": expecting("count(distinct-values(//id)) = count(//row)"),
  "A response's rows: a union, with a predicate": expecting("count(//row[id > 0] | //id) > 0"),
  "A response's attachments": [
    900,
    (n, url) =>
      tested(
        request(`${url}/r.mime`),
        `--b\r\nContent-Type: text/xml\r\n\r\n${rows(1)}${each(n, (i) => `\r\n--b\r\nContent-ID: <${i}>\r\n\r\ntext`)}\r\n--b--`,
        "r.mime",
      ),
  ],
};
