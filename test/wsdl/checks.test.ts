import { describe, expect, test } from "vitest";
import { rangeOf } from "../../server/src/base/spans";
import { checkContract } from "../../server/src/workspace/check-contract";
import { NS } from "../../server/src/xml/namespaces";
import { expectDiagnostics, loadFixture, reportedIn } from "../support/fixture";
import { briefsIn, type Change, changed, findingsIn, ORDERS } from "./contract";

type Case = [story: string, finding: string, ...changes: Change[]];

const LOG = /<operation name="log"><soap:operation.*/;
const LOG_BODY = "<soap:body use='literal'/>";
const action = (uri: string): Change => ['<input message="tns:In"', `$& xmlns:a="${NS.wsam}" a:Action="${uri}"`];
const policy = (uri: string): Change => ["<soap:binding ", `<p:PolicyReference xmlns:p="${NS.wsp}" URI="${uri}"/>$&`];
const POLICY: Change = ["<types>", `<p:Policy xmlns:p="${NS.wsp}" xml:id="secure"/>$&`];
const array = (attribute: string): Change => [
  "</xs:schema>",
  `<xs:complexType name="List"><xs:attribute ${attribute}/></xs:complexType>$&`,
];
const IMPORT_ENCODING: Change = ['<xs:element name="get">', `<xs:import namespace="${NS.soapenc}"/>$&`];

const CASES: Case[] = [
  ["a misspelt element", "error wsdl-element «ouput»", ['<output message="tns:Out"/>', '<ouput message="tns:Out"/>']],
  ["a misspelt extension", "error wsdl-element «soap:adress»", ["soap:address", "soap:adress"]],
  ["an extension without its prefix", "error wsdl-element «body»", [LOG_BODY, "<body use='literal'/>"]],
  ["an extension in the wrong place", "warning ignored-wsdl «soap:body»", [`<input>${LOG_BODY}`, `${LOG_BODY}<input>`]],
  [
    "a binding namespace without its last slash",
    "warning ignored-wsdl «s:address»",
    ["<soap:address", '<s:address xmlns:s="http://schemas.xmlsoap.org/wsdl/soap"'],
  ],
  ["a second input", "error wsdl-element «input»", ['<input message="tns:Log"/>', "$&$&"]],
  ["a misspelt attribute", "error wsdl-attribute «elemnt»", ['element="tns:log"', 'elemnt="tns:log"']],
  ["an attribute too many", "warning ignored-wsdl «nillable»", ['element="tns:log"', '$& nillable="true"']],
  ["an input without a message", "error wsdl-attribute «input»", [' message="tns:Log"', ""]],
  [
    "an operation that has lost its name",
    "error wsdl-attribute «operation»",
    ['<operation name="log"><input', "<operation><input"],
  ],
  ["a wrong use", "error wsdl-attribute «litteral»", ["'literal'", "'litteral'"]],
  ["a name with a space", "warning irregular-wsdl «my shop»", ['"Shop"', '"my shop"']],
  ["stray text", "warning ignored-wsdl «service»", ["</service>", ">$&"]],
  ["a schema in WSDL's namespace", "error wsdl-element «schema»", [/xs:schema/g, "schema"]],
  ["a part with neither element nor type", "error wsdl-attribute «part»", [' element="tns:log"', ""]],
  ["a part with both", "error element-and-type «type»", ['element="tns:log"', '$& type="xs:string"']],
  ["a part twice", "error duplicate-member «line»", [/<part name="line".*?>/, "$&$&"]],
  ["an operation twice", "error duplicate-member «log»", [/<operation name="log"><input.*/, "$&$&"]],
  ["an operation bound twice", "warning repeated-name «log»", [LOG, "$&$&"]],
  ["a fault twice", "warning repeated-name «missing»", [/<fault name="missing" message.*?>/, "$&$&"]],
  ["a port twice", "error duplicate-member «main»", [/<port .*<\/port>/, "$&$&"]],
  [
    "a port's name in two services",
    "warning repeated-name «main»",
    [/<service name="Shop"(.*)/, '$&<service name="Other"$1'],
  ],
  ["a misspelt bound operation", "error unresolved-operation «lgo»", ['"log"><soap', '"lgo"><soap']],
  ["an operation that is not bound", "warning unbound-operation «Soap»", [LOG, ""]],
  ["an output that is not bound", "warning binding-mismatch «get»", [/<output><soap:body.*/, ""]],
  [
    "a bound output of a one-way operation",
    "warning binding-mismatch «output»",
    [`${LOG_BODY}</input>`, `$&<output>${LOG_BODY}</output>`],
  ],
  [
    "an input under another name",
    "warning binding-mismatch «entry»",
    [`<input>${LOG_BODY}`, `<input name="entry">${LOG_BODY}`],
  ],
  ["a misspelt bound fault", "error unresolved-fault «mising»", ['<fault name="missing"><', '<fault name="mising"><']],
  ["a fault that is not bound", "warning binding-mismatch «get»", [/<fault name="missing"><.*/, ""]],
  ["a misspelt body part", "error unresolved-part «bdy»", ['parts="body"', 'parts="bdy"']],
  ["a misspelt header part", "error unresolved-part «aut»", ['part="auth"', 'part="aut"']],
  [
    "a misspelt parameter",
    "warning parameter-order «lin»",
    ['name="log"><input', 'name="log" parameterOrder="lin"><input'],
  ],
  ["an input without a body", "warning binding-protocol «input»", [LOG_BODY, ""]],
  ["a binding without a protocol", "warning binding-protocol «Soap»", [/<soap:binding.*/, ""]],
  ["a SOAP 1.2 body in a SOAP 1.1 binding", "warning mixed-protocols «soap12:body»", [LOG_BODY, "<soap12:body/>"]],
  [
    "a SOAP 1.2 address for a SOAP 1.1 binding",
    "warning mixed-protocols «soap12:address»",
    ["soap:address", "soap12:address"],
  ],
  ["a port without an address", "warning port-address «main»", [/<soap:address.*?>/, ""]],
  [
    "a fault of two parts",
    "warning unfit-parts «missing»",
    ['element="tns:why"/>', '$&<part name="more" element="tns:log"/>'],
  ],
  [
    "a type beside another part in a document",
    "warning unfit-parts «soap:body»",
    ['element="tns:log"/>', '$&<part name="more" type="xs:int"/>'],
  ],
  [
    "one body and one action for two operations",
    "warning ambiguous-operations «log»",
    ['element="tns:log"', 'element="tns:get"'],
    ["urn:log", "urn:get"],
  ],
  ["a relative action", "warning addressing-action «get»", action("get")],
  ["two actions for one request", "warning addressing-action «urn:get»", action("urn:fetch")],
  ["a misspelt policy", "warning unresolved-policy «#secur»", POLICY, policy("#secur")],
  [
    "an array type without brackets",
    "warning array-type «xs:int»",
    IMPORT_ENCODING,
    array('ref="soapenc:arrayType" wsdl:arrayType="xs:int"'),
  ],
  [
    "an array type on another attribute",
    "warning array-type «wsdl:arrayType»",
    array('name="size" wsdl:arrayType="xs:int[]"'),
  ],
  ["a prefix that leads nowhere", "error unresolved-element «tns:get»", [/<part /g, '$&xmlns:tns="urn:old" ']],
];

test("a sound contract has no diagnostic at all", async () => expect(await findingsIn(ORDERS)).toEqual([]));

describe("one mistake gives one diagnostic", () => {
  test.each(CASES)("%s", async (_, finding, ...changes) => {
    expect(await briefsIn(changed(ORDERS, ...changes))).toEqual([finding]);
  });
});

test.each(CASES)("a replacement, where there is one, mends %s", async (_, __, ...changes) => {
  const { workspace, uri } = await loadFixture(changed(ORDERS, ...changes));
  const contract = await workspace.contract(uri);
  const problem = checkContract(contract).find(({ rule }) => rule.code !== "unreferenced")!;
  const { start, end } = rangeOf(problem.span);
  const { text } = contract.root;
  const [replacement] = problem.replacements ?? [];
  workspace.documents.setText(uri, text.slice(0, start) + (replacement ?? text.slice(start, end)) + text.slice(end));
  const left = (await reportedIn(workspace, uri)).filter(({ severity }) => /error|warning/.test(severity));
  expect(left).toHaveLength(replacement ? 0 : 1);
});

test.each<[string, ...Change[]]>([
  ["a policy that is there", POLICY, policy("#secure")],
  ["a policy that the server keeps", policy("urn:policies:secure")],
  ["an action that agrees", action("urn:get")],
  [
    "extensions of other namespaces",
    ['<input message="tns:In"/>', '<input xmlns:x="urn:x" x:a="1" message="tns:In"><x:b/></input>'],
  ],
  ["SOAP 1.2 throughout", [/(<\/?)soap:/g, "$1soap12:"]],
])("%s: no diagnostic", async (_, ...changes) => expect(await findingsIn(changed(ORDERS, ...changes))).toEqual([]));

test("overloaded operations are told apart by the names of their inputs", async () => {
  const overloaded = changed(
    ORDERS,
    ['<operation name="log"><input', '<operation name="get"><input name="quietly"'],
    [/<operation name="log">(.*?)<input>/, '<operation name="get">$1<input name="quietly">'],
  );
  expect(await briefsIn(overloaded)).toEqual(["information wsi-R2304 «get»"]);
  expect(await briefsIn(changed(overloaded, ['<input name="quietly">', '<input name="softly">']))).toEqual([
    "information wsi-R2304 «get»",
    "error unresolved-operation «get»",
  ]);
});

test("an HTTP binding", () =>
  expectDiagnostics(`
    <message name="In"><part name="id" type="xs:int"/></message>
    <portType name="P">
      <operation name="a"><input message="tns:In"/></operation>
      <operation name="b"><input message="tns:In"/></operation>
      <operation name="c"><input message="tns:In"/></operation>
    </portType>
    <binding name="B" type="tns:P">
      <http:binding verb="GET"/>
       ^^^^^^^^^^^^ hint wsi-R2401
      <operation name="a"><http:operation location="/a/(di)"/><input><http:urlReplacement/></input></operation>
                                                    ^^^^^^^ warning unfit-parts: "(id)"
      <operation name="b"><input><http:urlEncoded/></input></operation>
                       ^ warning binding-protocol
      <operation name="c"><http:operation location="/c"/><input><mime:mimeXml part="di"/></input></operation>
                                                                                    ^^ warning binding-mismatch: "id"
    </binding>`));

test("an import of another namespace, and one without a location", () =>
  expectDiagnostics(`
    //- main.wsdl
    <import namespace="urn:other" location="other.wsdl"/>
                       ^^^^^^^^^ warning wsdl-import-namespace: "urn:test"
    <import namespace="urn:far"/>
     ^^^^^^ warning irregular-wsdl: "location"
                       ^^^^^^^ error import-not-found: Add a location
    <binding xmlns:far="urn:far" name="A" type="far:A"><x:binding xmlns:x="urn:x"/></binding>
    <binding xmlns:far="urn:far" name="B" type="far:B"><x:binding xmlns:x="urn:x"/></binding>
    //- other.wsdl
    <message name="M"/>`));

test("a warning that every operation earns is given once, with the other places", async () => {
  const findings = await findingsIn(changed(ORDERS, [/soap:(?=body|operation)/g, "soap12:"]));
  expect(findings).toMatchObject([
    { code: "mixed-protocols", message: expect.stringContaining("4 more places in this binding") },
  ]);
});

describe("unreferenced declarations", () => {
  const adding = (declarations: string) => changed(ORDERS, ["</xs:schema>", `${declarations}$&`]);
  const faded = async (fixture: string) =>
    (await findingsIn(fixture))
      .filter(({ code }) => code === "unreferenced")
      .map(({ brief }) => /«(.*)»/.exec(brief)![1]);
  const derived = (name: string, base: string) =>
    `<xs:complexType name="${name}"><xs:complexContent><xs:extension base="tns:${base}"/></xs:complexContent></xs:complexType>`;

  test("a message, and a type that only uses itself", async () => {
    const node =
      '<xs:complexType name="Node"><xs:sequence><xs:element name="next" type="tns:Node" minOccurs="0"/></xs:sequence></xs:complexType>';
    expect(await faded(`${adding(node)}<message name="Spare"/>`)).toEqual(["Node", "Spare"]);
  });

  test("subtypes and substitutes of what is used are used; those of what is not are not", async () => {
    const types = `<xs:complexType name="A"/>${derived("B", "A")}${derived("C", "B")}<xs:complexType name="X"/>${derived("Y", "X")}`;
    const fixture = adding(`${types}<xs:element name="entry" substitutionGroup="tns:log"/>`);
    expect(await faded(changed(fixture, ['name="why" type="xs:string"', 'name="why" type="tns:A"']))).toEqual(["Y"]);
  });

  test("what a misspelt reference means is not faded", async () => {
    expect(await faded(changed(ORDERS, ['"tns:token"', '"tns:tokn"']))).toEqual([]);
  });

  test("a schema file, and a WSDL of messages alone, are libraries", async () => {
    const main = changed(
      ORDERS,
      ['<xs:element name="get">', '<xs:include schemaLocation="library.xsd"/>$&'],
      ["<types>", '<import namespace="urn:test" location="faults.wsdl"/>$&'],
    );
    const others = '//- library.xsd\n<xs:complexType name="Spare"/>\n//- faults.wsdl\n<message name="Spare"/>';
    expect(await findingsIn(`//- main.wsdl${main}\n${others}`)).toEqual([]);
  });
});

test("after each change, and each change back, the diagnostics are those of a fresh load", async () => {
  const { workspace, uri, files } = await loadFixture(ORDERS);
  const sound = files.get("main.wsdl")!;
  for (const [, , ...changes] of CASES) {
    const text = changed(sound, ...changes);
    workspace.documents.setText(uri, text);
    const fresh = await loadFixture(text);
    expect(await reportedIn(workspace, uri)).toEqual(await reportedIn(fresh.workspace, uri));
    workspace.documents.setText(uri, sound);
    expect(await reportedIn(workspace, uri)).toEqual([]);
  }
});

test("an HTTP binding that names the element for the part, as Axis2's do, has a warning", () =>
  expectDiagnostics(`
    <message name="In"><part name="parameters" type="xs:string"/></message>
    <portType name="P"><operation name="getBank"><input message="tns:In"/></operation></portType>
    <binding name="B" type="tns:P"><http:binding verb="POST"/>
      <operation name="getBank"><http:operation location="getBank"/>
        <input><mime:content type="text/xml" part="getBank"/></input>
                                                   ^^^^^^^ warning binding-mismatch: Did you mean "parameters"?
      </operation>
    </binding>`));
