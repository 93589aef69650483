import { describe, expect, test } from "vitest";
import { NS } from "../../../server/src/xml/namespaces";
import { complete, labelsAt } from "../../support/completion";

const CONTRACT = `
//- shop.wsdl
<types><xs:schema targetNamespace="urn:test" elementFormDefault="qualified">
  <xs:simpleType name="Speed"><xs:restriction base="xs:string">
    <xs:enumeration value="next day"><xs:annotation><xs:documentation>By noon.</xs:documentation></xs:annotation></xs:enumeration>
    <xs:enumeration value="slow"/><xs:enumeration value="{{$secret KEY}}"/>
  </xs:restriction></xs:simpleType>
  <xs:complexType name="Payment" abstract="true"/>
  <xs:complexType name="Card"><xs:complexContent><xs:extension base="tns:Payment"/></xs:complexContent></xs:complexType>
  <xs:element name="session" type="xs:int"/>
  <xs:element name="cancel" type="xs:boolean"/>
  <xs:element name="order"><xs:complexType><xs:sequence>
    <xs:element name="note" type="xs:string" minOccurs="0" nillable="true"/>
    <xs:element name="item"><xs:complexType>
      <xs:sequence><xs:element name="gift" type="xs:boolean" fixed="true"/></xs:sequence>
      <xs:attribute name="speed" type="tns:Speed" use="required"/>
    </xs:complexType></xs:element>
    <xs:element name="speed" type="tns:Speed" minOccurs="0"/>
    <xs:element name="payment" type="tns:Payment" minOccurs="0"/>
  </xs:sequence></xs:complexType></xs:element>
</xs:schema></types>
<message name="order"><part name="p" element="tns:order"/></message>
<message name="cancel"><part name="p" element="tns:cancel"/></message>
<message name="session"><part name="p" element="tns:session"/></message>
<portType name="P">
  <operation name="order"><input message="tns:order"/><output message="tns:session"/></operation>
  <operation name="cancel"><input message="tns:cancel"/></operation>
</portType>
<binding name="B" type="tns:P"><soap:binding transport="http://schemas.xmlsoap.org/soap/http"/>
  <operation name="order"><soap:operation soapAction="urn:order"/>
    <input><soap:header message="tns:session" part="p" use="literal"/><soap:body use="literal"/></input>
    <output><soap:body use="literal"/></output>
  </operation>
  <operation name="cancel"><soap:operation soapAction="urn:cancel"/><input><soap:body use="literal"/></input></operation>
</binding>
<service name="S"><port name="Shop" binding="tns:B"><soap:address location="http://localhost:8088/shop"/></port></service>
//- keys/my key.pem
//- http-client.env.json
{ "local": { "host": "localhost" } }`;

const HEAD = '# @contract ./shop.wsdl\nPOST http://localhost/\nContent-Type: text/xml\nSOAPAction: "urn:order"\n\n';
const envelope = (body: string, header = "") =>
  `<s:Envelope xmlns:s="${NS.soapenv}" xmlns:t="urn:test">${header}\n  <s:Body>\n    ${body}\n  </s:Body>\n</s:Envelope>`;
const request = (text: string, name = "a.soap") => `//- ${name}\n${text}${CONTRACT}`;
const inBody = (body: string, header?: string) => request(HEAD + envelope(body, header));
const ITEM = '<t:item speed="slow"><t:gift>true</t:gift></t:item>';

describe("in an envelope", () => {
  test("what may come next, the required first, with its required content", async () => {
    const { labels, accept, problemsAfter } = await complete(inBody("<t:order>\n      <$0\n    </t:order>"));
    expect(labels).toEqual(["t:item", "t:note"]);
    expect(accept("t:item")).toContain(
      '\n      <t:item speed="next day">\n        <t:gift>true</t:gift>\n      </t:item>\n    </t:order>',
    );
    expect(await problemsAfter("t:item")).toEqual([]);
  });

  test("its values are tab stops", async () => {
    const { item } = await complete(inBody("<t:order><$0</t:order>"), { snippets: true });
    expect(item("t:item").textEdit?.newText).toBe(
      't:item speed="${1:next day}">\n  <t:gift>${2:true}</t:gift>\n</t:item>',
    );
  });

  test.each([
    [`<t:order><$0${ITEM}</t:order>`, ["t:note"]],
    [`<t:order>${ITEM}<t:$0</t:order>`, ["t:speed", "t:payment"]],
    ["<$0", ["t:order", "t:cancel"]],
    ["<t:ca$0", ["t:cancel", "t:order"]],
    ["<t:cancel>$0</t:cancel>", ["true", "false"]],
    ["<t:order><t:item $0/></t:order>", ["speed"]],
    ["<t:order><t:note $0/></t:order>", ["xsi:nil"]],
    [`<t:order>${ITEM}<t:payment $0/></t:order>`, ["xsi:type"]],
    [`<t:order>${ITEM}<t:payment xmlns:i="${NS.xsi}" i:type="$0"/></t:order>`, ["t:Card"]],
  ])("%s", async (body, labels) => expect(await labelsAt(inBody(body))).toEqual(labels));

  test("a wrong enumeration value is mended", async () => {
    const { accept, problemsAfter, documentation } = await complete(
      inBody(`<t:order>${ITEM}<t:speed>next w$0eek</t:speed></t:order>`),
    );
    expect(accept("next day")).toContain("<t:speed>next day</t:speed>");
    expect(documentation("next day")).toBe("By noon.");
    expect(await problemsAfter("next day")).toEqual([]);
  });

  test("a value that resembles none is not filtered away", async () => {
    const { items } = await complete(inBody(`<t:order>${ITEM}<t:speed>zzz$0</t:speed></t:order>`));
    expect(items.map(({ filterText }) => filterText)).toEqual(["zzz", "zzz", "zzz"]);
  });

  test("a contract's text becomes neither a variable nor snippet syntax", async () => {
    const { accept } = await complete(inBody('<t:order><t:item speed="$0"/></t:order>'), { snippets: true });
    expect(accept("{{$secret KEY}}")).toContain('speed="&#123;{$secret KEY}}"');
  });

  test("xsi gets its declaration on the envelope", async () => {
    const { accept } = await complete(inBody(`<t:order>${ITEM}<$0</t:order>`));
    expect(accept("t:payment")).toMatch(/xmlns:t="urn:test" xmlns:xsi="[^"]*">[^]*<t:payment xsi:type="t:Card"\/>/);
  });

  test("header blocks, and their attributes", async () => {
    const order = `<t:order>${ITEM}</t:order>`;
    expect((await labelsAt(inBody(order, "<s:Header><$0</s:Header>"))).slice(0, 2)).toEqual([
      "t:session",
      "wsa:Action",
    ]);
    expect(await labelsAt(inBody(order, "<s:Header><t:session $0/></s:Header>"))).toEqual([
      "s:mustUnderstand",
      "s:actor",
    ]);
    expect(await labelsAt(inBody(order, '<s:Header><t:session s:mustUnderstand="$0"/></s:Header>'))).toEqual([
      "1",
      "0",
    ]);
    expect(await labelsAt(inBody(order, "<$0"))).toEqual(["s:Header"]);
  });

  test("@operation decides what the body starts with", async () =>
    expect(await labelsAt(request(`# @operation cancel\n${HEAD}${envelope("<$0")}`))).toEqual(["t:cancel"]));

  test.each(["<$0", "$0"])("a whole envelope, at %s", async (typed) => {
    const { problemsAfter, accept } = await complete(request(`# @operation order\n${HEAD}${typed}`));
    expect(accept("soap:Envelope")).toMatch(/\n\n<soap:Envelope [^]*:gift>true</);
    expect(await problemsAfter("soap:Envelope")).toEqual([]);
  });

  test("a plain envelope finds its contract in the workspace", async () => {
    expect(await labelsAt(request(envelope("<t:order><$0</t:order>"), "a.xml"))).toEqual(["t:item", "t:note"]);
    expect(await labelsAt(request(envelope("<$0"), "a.xml"))).toEqual(["t:order", "t:cancel"]);
  });

  test("a mock's answer is a response", async () =>
    expect(
      await labelsAt(request(`# @contract ./shop.wsdl\nHTTP/1.1 200 OK\n\n${envelope("<$0")}`, "shop.mock.soap")),
    ).toEqual(["t:session", "s:Fault"]));

  test("other XML is not ours", async () =>
    expect(await labelsAt(request("<project><$0</project>", "pom.xml"))).toEqual([]));
});

describe("above the envelope", () => {
  const inHead = (line: string) => request(`# @contract ./shop.wsdl\n${line}\nPOST http://localhost/`);

  test.each([
    ["# @oper$0", "@operation", "# @operation \n"],
    ["#$0", "@codec", "# @codec \n"],
    ["$0", "@name", "\n# @name \n"],
    ["// @codec m$0x", "mtom", "// @codec mtom\n"],
    ["# @expect t$0", "time", "# @expect time < \n"],
    ["# @wss sign key=a parts=body,$0", "timestamp", "parts=body,timestamp\n"],
    ["# @wss sign key=./keys/$0", "my key.pem", 'key=./keys/"my key.pem"\n'],
    ['# @attach a "keys/m$0"', "my key.pem", '"keys/my key.pem"\n'],
  ])("%s", async (line, label, after) => expect((await complete(inHead(line))).accept(label)).toContain(after));

  test.each([
    ["# @operation $0", ["order", "cancel"]],
    ["# @port $0", ["Shop"]],
    ["# @auth $0", ["basic", "digest", "ntlm", "bearer", "oauth2"]],
    ["# @auth basic $0", []],
    ["# @wss username me secret digest $0", ["nonce=", "created="]],
    ["# @wss username me secret nonce=$0", ["on", "off"]],
    ["# a remark $0", []],
    ["### $0", []],
  ])("%s", async (line, labels) => expect(await labelsAt(inHead(line))).toEqual(labels));

  test("a directive that is there is not offered again", async () =>
    expect(await labelsAt(inHead("# @$0"))).not.toContain("@contract"));

  test("contracts come first among the files", async () =>
    expect((await labelsAt(request("# @contract ./$0")))[0]).toBe("shop.wsdl"));

  test("the port's address", async () => {
    expect(await labelsAt(request("# @contract ./shop.wsdl\nPOST $0"))).toEqual(["http://localhost:8088/shop"]);
    expect((await labelsAt(request("# @contract ./shop.wsdl\nP$0")))[0]).toBe("POST http://localhost:8088/shop");
  });

  test("headers, with the binding's values", async () => {
    const head = "# @contract ./shop.wsdl\n# @operation cancel\nPOST http://localhost/\nContent-Type: text/xml\n";
    const names = await complete(request(`${head}$0`));
    expect(names.labels).not.toContain("Content-Type");
    expect(names.accept(names.labels[0])).toContain('\nSOAPAction: "urn:cancel"');
    expect(await labelsAt(request(`${head}soapaction: $0`))).toEqual(['"urn:cancel"']);
  });

  test("variables: the file's, captured, of an environment, and built in", async () => {
    const before = "@customer = 1\n###\n# @capture id = //id\nPOST http://localhost/\n###\n";
    const { labels, accept } = await complete(request(`${before}POST http://{{$0`));
    expect(labels).toEqual(expect.arrayContaining(["customer", "id", "host", "$uuid", "$secret"]));
    expect(accept("host")).toMatch(/POST http:\/\/\{\{host\}\}$/);
    expect(
      (await complete(request(`${before}${HEAD}${envelope("<t:cancel>{{cu$0s}}</t:cancel>")}`))).accept("customer"),
    ).toContain(">{{customer}}<");
  });
});
