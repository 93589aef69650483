import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { writeEnvelope } from "../../server/src/soap/envelope";
import { readFault } from "../../server/src/soap/faults";
import { draftElement } from "../../server/src/soap/samples/elements";
import { sampleFault, sampleMessage } from "../../server/src/soap/samples/messages";
import { NS } from "../../server/src/xml/namespaces";
import { writeXml } from "../../server/src/xml/writer";
import { envelopeOf, run, sequence, serviceOf, type Shape, wsdlOf } from "./contracts";

const int = (name: string, more = "") => `<xs:element name="${name}" type="xs:int" ${more}/>`;
const optional = 'minOccurs="0"';
const type = (name: string, content: string, more = "") =>
  `<xs:complexType name="${name}" ${more}>${content}</xs:complexType>`;
const extension = (base: string, content: string) =>
  `<xs:complexContent><xs:extension base="tns:${base}">${content}</xs:extension></xs:complexContent>`;
const sampleOf = async (schema: string, full = false) => (await serviceOf({ schema })).sample({ full });

describe("what a sample holds", () => {
  const schema = run(
    sequence(`${int("a")}${int("b", `${optional} maxOccurs="5"`)}<xs:choice>${int("c")}${int("d")}</xs:choice>`) +
      `<xs:attribute name="x" type="xs:int" use="required"/><xs:attribute name="y" type="xs:int"/>`,
  );

  test("by default, the parameters, and a comment on a choice", async () =>
    expect(await sampleOf(schema)).toBe(
      `<t:run x="1" y="1"><t:a>1</t:a><t:b>1</t:b><!-- Choice: c or d --><t:c>1</t:c></t:run>`,
    ));

  test("in full, what is optional, with comments", async () =>
    expect(await sampleOf(schema, true)).toBe(
      `<t:run x="1" y="1"><t:a>1</t:a><!-- Repeats: 0 to 5 --><t:b>1</t:b><!-- Choice: c or d --><t:c>1</t:c></t:run>`,
    ));

  test("an optional parameter is filled in", async () => {
    const inner = `<xs:element name="b" ${optional}><xs:complexType>${sequence(int("deep", optional))}</xs:complexType></xs:element>`;
    expect(await sampleOf(run(sequence(int("a", optional) + inner)))).toBe(
      "<t:run><t:a>1</t:a><t:b><t:deep>1</t:deep></t:b></t:run>",
    );
    expect(await sampleOf(run(sequence(inner)))).toBe("<t:run><t:b><t:deep>1</t:deep></t:b></t:run>");
  });

  test("fixed and default values, and as many repeats as are required", async () =>
    expect(
      await sampleOf(
        run(sequence(int("a", 'fixed="7"') + int("b", 'default="8"') + int("c", 'minOccurs="2" maxOccurs="9"'))),
      ),
    ).toBe("<t:run><t:a>7</t:a><t:b>8</t:b><t:c>1</t:c><t:c>2</t:c></t:run>"));

  test("a local element follows its form, and a global one is qualified", async () =>
    expect(await sampleOf(run(sequence(`${int("a", 'form="unqualified"')}<xs:element ref="tns:b"/>`)) + int("b"))).toBe(
      "<t:run><a>1</a><t:b>1</t:b></t:run>",
    ));

  test("an abstract type gets xsi:type, and its base's content first", async () => {
    const types =
      type("A", sequence(int("a")), 'abstract="true"') +
      type("B", extension("A", sequence(int("b"))), 'abstract="true"') +
      type("C", extension("B", sequence(int("c"))));
    expect(await sampleOf(`<xs:element name="run" type="tns:A"/>${types}`)).toBe(
      `<t:run xsi:type="t:C"><t:a>1</t:a><t:b>1</t:b><t:c>1</t:c></t:run>`,
    );
  });

  test("an abstract element gets a member of its group, also as a part", async () => {
    const group = (head: string) => int(head, 'abstract="true"') + int("member", `substitutionGroup="tns:${head}"`);
    expect(await sampleOf(run(sequence(`<xs:element ref="tns:head"/>`)) + group("head"))).toBe(
      "<t:run><t:member>1</t:member></t:run>",
    );
    expect(await sampleOf(group("run"))).toBe("<t:member>1</t:member>");
  });

  test("xs:anyType is a value, and xs:any a place for an element", async () => {
    expect(await sampleOf(run(sequence(`<xs:element name="a" type="xs:anyType"/>`)))).toContain(
      `<t:a xsi:type="xs:string">a</t:a>`,
    );
    expect(await sampleOf(run(sequence(`<xs:any namespace="##other" processContents="lax"/>`)))).toContain(
      "<any:any/>",
    );
    expect(await sampleOf(run(sequence(`<xs:any namespace="##targetNamespace"/>`)) + int("small"))).toContain(
      "<t:small>1</t:small>",
    );
    expect(await sampleOf(run(sequence(`<xs:any/>`)))).toContain(`<any:any xsi:type="xs:string">`);
  });

  test("a QName value and a qualified attribute have prefixes", async () => {
    const schema = run(
      sequence(`<xs:element name="a" type="xs:QName" fixed="tns:x"/>`) +
        `<xs:attribute name="b" type="xs:int" form="qualified" use="required"/>`,
    );
    expect(await sampleOf(schema)).toBe(`<t:run t:b="1"><t:a>t:x</t:a></t:run>`);
  });

  test("mixed content shows text", async () =>
    expect(await sampleOf(`<xs:element name="run"><xs:complexType mixed="true"/></xs:element>`)).toBe(
      "<t:run>text</t:run>",
    ));

  test("one element with only what it requires", async () => {
    const { symbols } = (await serviceOf({ schema: run(sequence(int("a", optional))) })).contract;
    expect(
      writeXml(draftElement(symbols, symbols.lookup("element", { namespace: "urn:test", localName: "run" })!)),
    ).toBe(`<test:run xmlns:test="urn:test"/>`);
  });
});

describe("a sample ends", () => {
  const node = (content: string) => `<xs:element name="run" type="tns:Node"/>${type("Node", content)}`;
  const next = (more = "") => `<xs:element name="next" type="tns:Node" ${more}/>`;

  test("a recursion by another branch, by nil, or by leaving it out", async () => {
    expect(await sampleOf(node(`<xs:choice>${next()}${int("end")}</xs:choice>`))).toBe(
      "<t:run><!-- Choice: next or end --><t:end>1</t:end></t:run>",
    );
    expect(await sampleOf(node(sequence(next('nillable="true"'))))).toBe(`<t:run><t:next xsi:nil="true"/></t:run>`);
    expect(await sampleOf(node(sequence(next(optional))), true)).toBe(
      "<t:run><t:next><!-- next may stand here, recursively --></t:next></t:run>",
    );
  });

  test("even where the schema allows no end", async () => {
    const { operation } = await serviceOf({ schema: node(sequence(next())) });
    expect(writeEnvelope(sampleMessage(operation, "request").envelope)).toContain("requires itself without end");
  });

  test("a fan-out by its budget, keeping the first level whole", async () => {
    const level = (depth: number) =>
      [..."abcdefghij"]
        .map((name) => `<xs:element name="${name}${depth}" type="tns:T${depth + 1}" ${optional}/>`)
        .join("");
    const types = Array.from({ length: 12 }, (_, depth) => type(`T${depth}`, sequence(level(depth)))).join("");
    const text = await sampleOf(`<xs:element name="run" type="tns:T0"/>${types}${type("T12", "")}`, true);
    expect(text.length).toBeLessThan(100_000);
    expect(text).toContain("<t:j0>");
  });

  test("a long chain without overflowing the stack", async () => {
    const types = Array.from({ length: 3000 }, (_, depth) =>
      type(`T${depth}`, sequence(`<xs:element name="a" type="tns:T${depth + 1}"/>`)),
    );
    expect(
      (await sampleOf(`<xs:element name="run" type="tns:T0"/>${types.join("")}${type("T3000", "")}`)).match(/<t:a\b/g),
    ).toHaveLength(3000);
  });

  test("with a refusal where the schema requires millions of elements", async () => {
    const { operation } = await serviceOf({
      schema: run(sequence(int("a", 'minOccurs="900000000" maxOccurs="unbounded"'))),
    });
    expect(() => sampleMessage(operation, "request")).toThrow(/limit of 500000 elements/);
  });
});

describe("identities", () => {
  const item = (name: string, attributes: string, more = "") =>
    `<xs:element name="${name}" ${more}><xs:complexType>${attributes}</xs:complexType></xs:element>`;
  const code = (use: string, kind = "string") => `<xs:attribute name="code" type="xs:${kind}" use="${use}"/>`;
  const key = (selector: string) =>
    `<xs:key name="key"><xs:selector xpath="${selector}"/><xs:field xpath="@code"/></xs:key>`;

  test("keys differ, and are there even where their field is optional", async () =>
    expect(
      await sampleOf(
        run(sequence(item("a", code("optional", "int")) + item("b", code("optional", "int"))), key("tns:a|tns:b")),
      ),
    ).toBe(`<t:run><t:a code="1"/><t:b code="2"/></t:run>`));

  test("a key reference gets its key, even an optional one", async () => {
    const keyref = `<xs:keyref name="ref" refer="tns:key"><xs:selector xpath="tns:use"/><xs:field xpath="."/></xs:keyref>`;
    const schema = run(
      sequence(`${item("a", code("required"), optional)}<xs:element name="use" type="xs:string"/>`),
      key("tns:a") + keyref,
    );
    expect(await sampleOf(schema)).toBe(`<t:run><t:a code="code"/><t:use>code</t:use></t:run>`);
  });

  test("IDs differ, and an IDREF names one or is left out", async () => {
    const reference = (more = "") => `<xs:element name="to" type="xs:IDREF" ${more}/>`;
    expect(
      await sampleOf(
        run(sequence(item("a", code("optional", "ID")) + item("b", code("optional", "ID")) + reference())),
      ),
    ).toMatch(/<t:a code="(\w+)"\/><t:b code="(?!\1")\w+"\/><t:to>\1</);
    expect(await sampleOf(run(sequence(int("a") + reference(optional))), true)).toBe("<t:run><t:a>1</t:a></t:run>");
  });
});

describe("bindings", () => {
  const array = (ranks: string) =>
    type(
      "Numbers",
      `<xs:complexContent><xs:restriction base="soapenc:Array"><xs:attribute ref="soapenc:arrayType" wsdl:arrayType="xs:int${ranks}"/></xs:restriction></xs:complexContent>`,
    );
  const encoded = (ranks: string): Shape => ({
    style: "rpc",
    use: "encoded",
    schema: array(ranks),
    input: `<part name="n" type="tns:Numbers"/>`,
  });

  test("bound headers are in the envelope", async () =>
    expect(
      (
        await serviceOf({ schema: int("run") + int("token"), header: `<part name="header" element="tns:token"/>` })
      ).sample(),
    ).toBe("<soap:Header><t:token>1</t:token></soap:Header><t:run>1</t:run>"));

  test("a bound WS-Addressing action is the operation's", async () => {
    const header = `<part name="header" xmlns:a="${NS.wsa}" element="a:Action"/>`;
    expect((await serviceOf({ schema: int("run"), header })).sample()).toContain("<wsa:Action>urn:run</wsa:Action>");
  });

  test("faults whose parts share a name are told apart by their types", async () => {
    const schema = type("A", sequence(int("a"))) + type("B", sequence(int("b")));
    const more = `<message name="other"><part name="fault" type="tns:B"/></message>`;
    const wsdl = wsdlOf({
      style: "rpc",
      use: "encoded",
      schema,
      input: "",
      fault: `<part name="fault" type="tns:A"/>`,
      more,
    })
      .replace(`message="tns:fault"/>`, `$&<fault name="Other" message="tns:other"/>`)
      .replace("</fault>", `$&<fault name="Other"><soap:fault name="Other" use="encoded"/></fault>`);
    const { operation, problems } = await serviceOf(wsdl);
    const text = writeEnvelope(sampleFault(operation, operation.faults[1]).envelope);
    expect(problems(text, { direction: "response" })).toEqual([]);
  });

  test("an rpc wrapper has the namespace of soap:body, and its parts none", async () => {
    const { sample } = await serviceOf({ style: "rpc", input: `<part name="a" type="xs:int"/>` });
    expect(sample()).toBe("<r:run><a>1</a></r:run>");
    expect(sample({ direction: "response" })).toBe("<r:runResponse><a>1</a></r:runResponse>");
  });

  test("encoded arrays of SOAP 1.1: plain, with two dimensions, and nested", async () => {
    expect((await serviceOf(encoded("[]"))).sample()).toBe(
      `<r:run soap:encodingStyle="${NS.soapenc}"><n xsi:type="soapenc:Array" soapenc:arrayType="xs:int[1]"><item xsi:type="xs:int">1</item></n></r:run>`,
    );
    expect((await serviceOf(encoded("[,]"))).sample()).toContain(`"xs:int[1,1]"><item xsi:type="xs:int">`);
    expect((await serviceOf(encoded("[][]"))).sample()).toContain(
      `"xs:int[][1]"><item xsi:type="soapenc:Array" soapenc:arrayType="xs:int[1]">`,
    );
  });

  test("encoded arrays of SOAP 1.2", async () =>
    expect((await serviceOf({ ...encoded("[]"), version: "1.2" })).sample()).toContain(
      `soap:encodingStyle="${NS.enc}"><n enc:itemType="xs:int" enc:arraySize="1">`,
    ));

  test("a swaRef and a MIME part are attachments", async () => {
    const swaRef = await serviceOf({ schema: run(sequence(`<xs:element name="scan" type="swa:swaRef"/>`)) });
    expect(swaRef.sample()).toBe("<t:run><t:scan>cid:scan</t:scan></t:run>");
    const wsdl = wsdlOf({ style: "rpc", use: "encoded", input: `<part name="photo" type="xs:base64Binary"/>` }).replace(
      /<input>(.*?)<\/input>/,
      `<input><mime:multipartRelated><mime:part>$1</mime:part><mime:part><mime:content part="photo" type="image/png"/></mime:part></mime:multipartRelated></input>`,
    );
    const mime = await serviceOf(wsdl);
    expect(mime.sample()).toContain(`<photo href="cid:photo"/>`);
    expect(sampleMessage(mime.operation, "request").attachments).toEqual([{ id: "photo", mediaType: "image/png" }]);
  });

  test.each(["1.1", "1.2"] as const)("a declared fault of SOAP %s", async (version) => {
    const { operation, problems } = await serviceOf({
      version,
      schema: int("run") + int("why"),
      fault: `<part name="f" element="tns:why"/>`,
    });
    const text = writeEnvelope(sampleFault(operation, operation.faults[0]).envelope);
    expect(problems(text, { direction: "response" })).toEqual([]);
    expect(readFault(envelopeOf(text))?.detail?.children.map(({ localName }) => localName)).toEqual(["why"]);
  });
});

test("the samples of random recursive content models are valid", async () => {
  const counts = fc.constantFrom("", optional, 'minOccurs="2" maxOccurs="3"', `${optional} maxOccurs="unbounded"`);
  const { particle } = fc.letrec<{ particle: string; group: string }>((tie) => ({
    particle: fc.oneof(
      { maxDepth: 3 },
      counts.map((count) => `<xs:element name="NAME" type="xs:date" ${count}/>`),
      fc
        .tuple(fc.nat(2), fc.constantFrom(optional, 'nillable="true"'))
        .map(([to, how]) => `<xs:element name="NAME" type="tns:T${to}" ${how}/>`),
      tie("group"),
    ),
    group: fc
      .tuple(fc.constantFrom("sequence", "choice"), counts, fc.array(tie("particle"), { minLength: 1, maxLength: 3 }))
      .map(([kind, count, inner]) => `<xs:${kind} ${count}>${inner.join("")}</xs:${kind}>`),
  }));
  await fc.assert(
    fc.asyncProperty(fc.tuple(particle, particle, particle), fc.boolean(), async (models, full) => {
      let number = 0;
      const types = models.map((model, index) =>
        type(`T${index}`, sequence(model.replace(/NAME/g, () => `e${number++}`))),
      );
      expect(await sampleOf(`<xs:element name="run" type="tns:T0"/>${types.join("")}`, full)).toMatch(/^<t:run/);
    }),
    { numRuns: 150 },
  );
});
