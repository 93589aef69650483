import { describe, expect, test } from "vitest";
import { refactoringsAt } from "../../../server/src/features/actions/refactorings";
import { envelopeText, run, sequence, wsdlOf } from "../../soap/contracts";
import { loadFixture } from "../../support/fixture";
import { apply, chosen, messagesOf } from "./apply";

const int = (name: string, more = "") => `<xs:element name="${name}" type="xs:int" ${more}/>`;
const optional = 'minOccurs="0"';
const derived = (name: string, content: string) =>
  `<xs:complexType name="${name}"><xs:complexContent><xs:extension base="tns:Payment">${content}</xs:extension></xs:complexContent></xs:complexType>`;

const schema =
  run(
    sequence(`${int("a", optional)}${int("b")}<xs:sequence ${optional}>${int("c")}${int("d")}</xs:sequence>
      <xs:choice>${int("e")}${sequence(int("f") + int("g"))}</xs:choice>
      <xs:element name="pay" type="tns:Payment" nillable="true" ${optional}/><xs:element ref="tns:head" ${optional}/>`) +
      `<xs:attribute name="lang" type="xs:language"/>`,
  ) +
  `<xs:complexType name="Payment">${sequence(int("sum"))}</xs:complexType>` +
  derived("Card", `${sequence(int("cvc"))}<xs:attribute name="kind" type="xs:int" use="required"/>`) +
  derived("Transfer", sequence(int("bank"))) +
  int("head") +
  int("member", 'substitutionGroup="tns:head"');

const KINDS = {
  request: (body: string) =>
    `//- a.soap\n# @contract ./main.wsdl\nPOST http://127.0.0.1:1/run\n\n${envelopeText(body)}\n//- main.wsdl\n${wsdlOf({ schema })}`,
  envelope: (body: string) => `//- a.xml\n${envelopeText(body)}\n//- main.wsdl\n${wsdlOf({ schema })}`,
  document: (body: string) =>
    `//- a.xml\n${body.replace("<t:run", `$& xmlns:t="urn:test" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="urn:test main.xsd"`)}\n//- main.xsd\n${schema}`,
};

describe.each(Object.entries(KINDS))("in a %s", (_, fixtureOf) => {
  /** The content of `run` after the action, which must leave the file valid. */
  async function after(content: string, title: string) {
    const loaded = await loadFixture(fixtureOf(`<t:run>${content}</t:run>`));
    const { workspace, uri, cursor } = loaded;
    const actions = await refactoringsAt(workspace, await workspace.file(uri), cursor!.offset);
    const [text] = Object.values(await apply(loaded, chosen(actions, title).change!)) as string[];
    expect((await messagesOf(loaded)).filter((message) => !/^(unre|unus|R\d|ws-i)/.test(message))).toEqual([]);
    return /<t:run[^>]*>([^]*)<\/t:run>/
      .exec(text)![1]
      .replace(/\s*\n\s*/g, "")
      .replaceAll("t:", "");
  }

  const least = "<t:b>7</t:b><t:e>8</t:e>";

  test("one action fills in all that is left out, and takes the comment away", async () =>
    expect(await after(`${least}<!-- Optional: a, $0c…, pay, head and @lang -->`, "Fill in")).toBe(
      "<a>1</a><b>7</b><c>1</c><d>1</d><e>8</e><pay><sum>1</sum></pay><head>1</head>",
    ));

  test("one optional part goes to its place, and out of the comment", async () =>
    expect(await after(`${least}<!-- Optional: $0a, c…, pay, head and @lang -->`, "Add <c>")).toBe(
      "<b>7</b><c>1</c><d>1</d><e>8</e><!-- Optional: a, pay, head and @lang -->",
    ));

  test("another branch, from the element or from the comment before it", async () => {
    expect(await after("<t:b>7</t:b><t:$0e>8</t:e>", "Switch to <f>")).toBe("<b>7</b><f>1</f><g>1</g>");
    expect(await after("<t:b>7</t:b><!-- $0 --><t:f>1</t:f><t:g>1</t:g>", "Switch to <e>")).toBe(
      "<b>7</b><!--  --><e>1</e>",
    );
  });

  test("another member of a substitution group", async () =>
    expect(await after(`${least}<t:head$0>1</t:head>`, "Switch to <member>")).toContain("</e><member>1</member>"));

  test("another subtype keeps what the two share", async () => {
    expect(await after(`${least}<t:pay$0><t:sum>9</t:sum></t:pay>`, "type to Card")).toContain(
      `<pay xsi:type="Card" kind="1"><sum>9</sum><cvc>1</cvc></pay>`,
    );
    const card = `<t:pay$0 xsi:type="t:Card" kind="1"><t:sum>9</t:sum><t:cvc>1</t:cvc></t:pay>`;
    expect(await after(least + card, "type to Transfer")).toContain(
      `<pay xsi:type="Transfer"><sum>9</sum><bank>1</bank></pay>`,
    );
  });

  test("a nil element gets content", async () =>
    expect(await after(`${least}<t:pay$0 xsi:nil="true"/>`, "Fill in")).toContain("<pay><sum>1</sum></pay>"));
});
