import { describe, expect, test } from "vitest";
import { run, sequence, wsdlOf } from "../soap/contracts";
import { changesOf, summaryOf } from "./comparing";

const el = (name: string, more = "") =>
  `<xs:element name="${name}" ${/type=/.test(more) ? "" : 'type="xs:string"'} ${more}/>`;
const [a, b, c] = ["a", "b", "c"].map((name) => el(name));
const optional = (name: string) => el(name, 'minOccurs="0"');
const choice = (particles: string, counts = "") => `<xs:choice ${counts}>${particles}</xs:choice>`;
const holding = (particles: string) => run(sequence(particles));
const attribute = (more: string) => run(`<xs:attribute name="x" ${more}/>`);
const any = (more: string) => `<xs:any minOccurs="0" maxOccurs="unbounded" ${more}/>`;
/** `simple("int", "maxInclusive=5")` */
const simple = (base: string, ...facets: string[]) =>
  `<xs:simpleType><xs:restriction base="xs:${base}">${facets.map((facet) => facet.replace(/^(\w+)=(.*)/, '<xs:$1 value="$2"/>')).join("")}</xs:restriction></xs:simpleType>`;
const typed = (type: string) => holding(`<xs:element name="a">${type}</xs:element>`);
const value = (base: string, ...facets: string[]) => typed(simple(base, ...facets));
const union = (members: string) => typed(`<xs:simpleType><xs:union memberTypes="${members}"/></xs:simpleType>`);
const list = (item: string) => typed(`<xs:simpleType><xs:list itemType="xs:${item}"/></xs:simpleType>`);
const type = (name: string, particles: string, more = "") =>
  `<xs:complexType name="${name}" ${more}>${sequence(particles)}</xs:complexType>`;
const subtype = (name: string, particles = "") =>
  `<xs:complexType name="${name}"><xs:complexContent><xs:extension base="tns:Base">${sequence(particles)}</xs:extension></xs:complexContent></xs:complexType>`;
const ofBase = holding(el("item", 'type="tns:Base"'));
const withHead = holding('<xs:element ref="tns:head"/>') + el("head");

/** The one element is both the request and the response. */
const compared = (old: string, now: string) => changesOf(wsdlOf({ schema: old }), wsdlOf({ schema: now }));
const summaries = async (old: string, now: string) => (await compared(old, now)).map(summaryOf);

// prettier-ignore
const NARROWER: [title: string, wide: string, narrow: string, code: string, inResponse?: "risky"][] = [
  ["a required element", holding(optional("a")), holding(a), "occurrences-changed"],
  ["a lower maxOccurs", holding(el("a", 'maxOccurs="unbounded"')), holding(el("a", 'maxOccurs="99"')), "occurrences-changed"],
  ["a choice that repeats less", run(choice(a + b, 'maxOccurs="5"')), run(choice(a + b, 'maxOccurs="3"')), "occurrences-changed"],
  ["an optional element less", holding(a + optional("b") + c), holding(a + c), "element-removed", "risky"],
  ["a branch less", run(choice(a + b + c)), run(choice(a + b)), "element-removed", "risky"],
  ["the only other branch less", run(choice(a + b)), holding(a), "element-removed"],
  ["a sequence in place of all", run(`<xs:all>${a + b}</xs:all>`), holding(a + b), "content-changed"],
  ["a choice in place of two optional elements", holding(optional("a") + optional("b")), run(choice(a + b, 'minOccurs="0"')), "content-changed"],
  ["no wildcard", holding(a + any('namespace="##other" processContents="lax"')), holding(a), "wildcard-changed", "risky"],
  ["a strict wildcard", holding(any('processContents="lax"')), holding(any("")), "wildcard-changed", "risky"],
  ["no nil", holding(el("a", 'nillable="true"')), holding(a), "nillable-changed"],
  ["no text", run(sequence(a)).replace("<xs:complexType", '$& mixed="true"'), holding(a), "content-changed", "risky"],
  ["a type in place of anyType", holding(el("a", 'type="xs:anyType"')), holding(a), "content-changed"],
  ["an attribute less", attribute('type="xs:int"'), run(""), "attribute-removed", "risky"],
  ["a required attribute", attribute(""), attribute('use="required"'), "attribute-use-changed"],
  ["an attribute of a narrower type", attribute('type="xs:long"'), attribute('type="xs:int"'), "values-changed"],
  ["no attribute wildcard", run('<xs:anyAttribute processContents="lax"/>'), run(""), "wildcard-changed", "risky"],
  ["a fixed value", holding(a), holding(el("a", 'fixed="one"')), "fixed-value-changed"],
  ["a subtype less", ofBase + type("Base", a) + subtype("Sub"), ofBase + type("Base", a), "subtype-removed", "risky"],
  ["an abstract type", ofBase + type("Base", a) + subtype("Sub"), ofBase + type("Base", a, 'abstract="true"') + subtype("Sub"), "abstract-changed", "risky"],
  ["a change inside a subtype", ofBase + type("Base", a) + subtype("Sub", optional("b")), ofBase + type("Base", a) + subtype("Sub", b), "occurrences-changed"],
  ["a substitute less", withHead + el("member", 'substitutionGroup="tns:head"') + el("other", 'substitutionGroup="tns:head"'), withHead + el("other", 'substitutionGroup="tns:head"'), "element-removed", "risky"],
  ["an enumeration value less", value("string", "enumeration=A", "enumeration=B"), value("string", "enumeration=B"), "enumeration-value-removed", "risky"],
  ["an enumeration", value("string"), value("string", "enumeration=text"), "values-changed"],
  ["a shorter string", value("string", "maxLength=70"), value("string", "maxLength=35"), "values-changed"],
  ["no empty string", value("string"), value("string", "minLength=1"), "values-changed"],
  ["a narrower pattern", value("string", "pattern=[A-Z]{2}[0-9A-Z]{8}"), value("string", "pattern=[A-Z]{2}[0-9A-Y]{8}"), "values-changed"],
  ["a length that cuts a pattern", value("string", "pattern=(ab)+"), value("string", "pattern=(ab)+", "maxLength=9"), "values-changed"],
  ["a name in place of a token", value("NMTOKEN"), value("NCName"), "values-changed"],
  ["an exclusive bound", value("decimal", "maxInclusive=5"), value("decimal", "maxExclusive=5"), "values-changed"],
  ["fewer decimals", value("decimal", "fractionDigits=5"), value("decimal", "fractionDigits=2"), "values-changed"],
  ["fewer digits", value("decimal", "totalDigits=18"), value("decimal", "totalDigits=17"), "values-changed"],
  ["a whole number", value("decimal"), value("integer"), "values-changed"],
  ["a decimal in place of a double", value("double"), value("decimal"), "values-changed"],
  ["a later date", value("date", "minInclusive=2000-01-01"), value("date", "minInclusive=2020-01-01"), "values-changed"],
  ["a date in place of a string", value("string"), value("date"), "values-changed"],
  ["fewer bytes", value("base64Binary", "maxLength=20"), value("base64Binary", "maxLength=10"), "values-changed"],
  ["a member less", union("xs:int xs:date"), value("int"), "values-changed"],
  ["narrower items", list("long"), list("short"), "values-changed"],
];

describe.each(NARROWER)("%s", (_, wide, narrow, code, inResponse = "breaking" as never) => {
  test("breaks requests, and the reverse endangers responses", async () => {
    expect(await summaries(wide, narrow)).toEqual([`breaking request ${code}, proven`]);
    expect(await summaries(narrow, wide)).toEqual([
      `${inResponse} response ${code.replace("removed", "added")}, proven`,
    ]);
  });
});

// prettier-ignore
test.each<[string, string, string, string[]]>([
  ["a new required element", holding(a), holding(a + b), ["breaking request element-added, proven", "risky response element-added, proven"]],
  ["a required element is gone", holding(a + b), holding(a), ["breaking request element-removed, proven", "breaking response element-removed, proven"]],
  ["a new element that another needs", holding(optional("a")), holding(`<xs:sequence minOccurs="0">${a + b}</xs:sequence>`), ["breaking request element-added, proven", "risky response element-added, proven"]],
  ["a renamed element", holding(a + b), holding(a + c), ["breaking request element-renamed, proven", "breaking response element-renamed, proven"]],
  ["another order", holding(a + b + c), holding(a + c + b), ["breaking request order-changed, proven", "breaking response order-changed, proven"]],
  ["another order, beside a new element", holding(a + b), holding(b + optional("n") + a), ["breaking request order-changed, proven", "breaking response order-changed, proven", "risky response element-added, proven"]],
  ["a value becomes elements", holding(a), typed(`<xs:complexType>${sequence(b)}</xs:complexType>`), ["breaking request content-changed, proven", "breaking response content-changed, proven"]],
  ["a new required attribute", run(""), attribute('use="required"'), ["breaking request attribute-added, proven", "risky response attribute-added, proven"]],
  ["unqualified elements", holding(a + b), holding(el("a", 'form="unqualified"') + el("b", 'form="unqualified"')), ["breaking request namespace-changed, proven"]],
  ["another default", attribute('default="1"'), attribute('default="2"'), ["risky default-changed"]],
  ["an element that needs its default", holding(el("a", 'type="xs:int" default="1"')), holding(el("a", 'type="xs:int"')), ["breaking request default-changed, proven"]],
  ["a renamed type", ofBase + type("Base", a), (ofBase + type("Base", a)).replaceAll("Base", "Item"), ["risky type-renamed"]],
  ["a new key", holding(el("a", 'maxOccurs="9"')), run(sequence(el("a", 'maxOccurs="9"')), '<xs:unique name="u"><xs:selector xpath="tns:a"/><xs:field xpath="."/></xs:unique>'), ["risky request constraint-changed"]],
  ["an element where a wildcard was", holding(any('processContents="lax"')), holding(el("a", 'type="xs:int" minOccurs="0"') + any('processContents="lax"')), ["risky request element-added"]],
  ["a type that one side cannot resolve", holding(a), holding(el("a", 'type="tns:Nowhere"')), ["risky not-compared"]],
  ["patterns that cannot be told apart from a number", value("string", "pattern=[0-9]{1,5}"), value("int"), ["breaking response values-changed, proven", "risky request values-changed"]],
])("%s", async (_, old, now, expected) => {
  expect(await summaries(old, now)).toEqual(expected);
});

// prettier-ignore
test.each([
  ["a named type", typed(`<xs:complexType>${sequence(b)}</xs:complexType>`), holding(el("a", 'type="tns:A"')) + type("A", b)],
  ["a group", holding(a + b + c), `${holding(`${a}<xs:group ref="tns:G"/>`)}<xs:group name="G">${sequence(b + c)}</xs:group>`],
  ["a reference", holding(a), holding('<xs:element ref="tns:a"/>') + a],
  ["a base type", holding(a + b), run(`<xs:complexContent><xs:extension base="tns:Base">${sequence(b)}</xs:extension></xs:complexContent>`) + type("Base", a)],
  ["branches in another order", run(choice(a + b)), run(choice(b + a))],
  ["a common start taken out of a choice", run(choice(sequence(a + b) + sequence(a + c))), holding(a + choice(b + c))],
  ["a count written out", holding(el("a", 'minOccurs="2" maxOccurs="3"')), holding(a + a + optional("a"))],
  ["a repeated sequence for a repeated choice", run(choice(a + b, 'minOccurs="0" maxOccurs="unbounded"')), run(`<xs:sequence maxOccurs="unbounded">${optional("a") + optional("b")}</xs:sequence>`)],
  ["a pattern spelled otherwise", value("string", "pattern=[0-9]{2,3}"), value("string", "pattern=[0-9][0-9][0-9]?")],
  ["a pattern for an enumeration", value("string", "enumeration=A", "enumeration=B"), value("string", "pattern=[AB]")],
  ["an exclusive bound for an inclusive one", value("int", "maxInclusive=99999"), value("int", "maxExclusive=100000")],
  ["bounds for a built-in type", value("short"), value("integer", "minInclusive=-32768", "maxInclusive=32767")],
  ["members in another order", union("xs:int xs:date"), union("xs:date xs:int")],
])("a rewrite with %s is no change", async (_, old, now) => {
  expect(await summaries(old, now)).toEqual([]);
  expect(await summaries(now, old)).toEqual([]);
});

test("a change to a base type or a simple type is one, wherever those are used", async () => {
  const schema = (counts: string, length: number) =>
    holding(el("x", 'type="tns:One"') + el("y", 'type="tns:Two"') + el("z", 'type="tns:Short"')) +
    type("Base", el("a", `type="tns:Text" ${counts}`)) +
    subtype("One", b) +
    subtype("Two", el("c", 'type="tns:Text"')) +
    simple("string", `maxLength=${length}`).replace("<xs:simpleType", '$& name="Text"') +
    '<xs:simpleType name="Short"><xs:restriction base="tns:Text"><xs:minLength value="1"/></xs:restriction></xs:simpleType>';
  const changes = await compared(schema('minOccurs="0"', 9), schema("", 8));
  expect(changes.map(({ message }) => message)).toEqual([
    "In Base, <a> goes from optional to required.",
    "Text takes fewer values: maxLength 9 becomes 8.",
  ]);
});

test("a witness has only what leads to the change", async () => {
  const [{ witness }] = await changesOf(holding(optional("a") + b + optional("c")), holding(optional("a") + b));
  expect(witness?.replace(/>\s+</g, "><")).toBe(
    '<test:run xmlns:test="urn:test"><test:b>b</test:b><test:c>c</test:c></test:run>',
  );
});

test("of two bare schemas, only OLD's documents count", async () => {
  const changes = await changesOf(a + b, el("a", 'nillable="true"') + c);
  expect(changes.map(summaryOf)).toEqual([
    "breaking request element-removed, proven",
    "compatible request nillable-changed",
    "compatible request element-added",
  ]);
  expect(changes.flatMap(({ operations }) => operations)).toEqual([]);
});

test("two neighbours that change places are found among a thousand optional elements", async () => {
  const names = Array.from({ length: 1000 }, (_, index) => `e${index}`);
  const [old, now] = [names, names.toSpliced(900, 2, "e901", "e900")].map((all) => holding(all.map(optional).join("")));
  const changes = await changesOf(old, now);
  expect(changes.map(summaryOf)).toEqual(["breaking request order-changed, proven"]);
  expect(changes[0].message).toBe("In run, <e901> now comes before <e900>.");
});
