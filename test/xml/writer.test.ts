import fc from "fast-check";
import { expect, test } from "vitest";
import { comment, element, text } from "../../server/src/xml/draft";
import { qname } from "../../server/src/xml/names";
import { NS } from "../../server/src/xml/namespaces";
import { parseXml } from "../../server/src/xml/parser/parse";
import { resolveName } from "../../server/src/xml/scopes";
import { writeXml } from "../../server/src/xml/writer";

const order = (name: string) => qname("http://example.com/orders/v2", name);

test("prefixes are readable and declared once", () => {
  const type = { name: qname(NS.xsi, "type"), value: order("Card") };
  const draft = element(order("pay"), {}, [
    comment("one -- two"),
    element(order("how"), [type]),
    element(qname("", "note"), {}, ["a < b"]),
  ]);
  expect(writeXml(draft)).toBe(`<orders:pay xmlns:orders="http://example.com/orders/v2"
  xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <!-- one - - two -->
  <orders:how xsi:type="orders:Card"/>
  <note>a &lt; b</note>
</orders:pay>`);
});

test("prefixes that are in scope are used, and not shadowed", () => {
  const { scope } = parseXml('<a xmlns="urn:a" xmlns:orders="urn:taken"/>').root!;
  expect(writeXml(element(qname("urn:a", "b"), {}, [element(order("c"))]), { scope, indent: false })).toBe(
    '<b xmlns:orders2="http://example.com/orders/v2"><orders2:c/></b>',
  );
});

test("whatever is written reads back the same, in any scope", () => {
  const name = fc.record({
    namespace: fc.constantFrom("", "urn:a", "urn:b", 'urn:"&', NS.xs),
    localName: fc.constantFrom("x", "é"),
  });
  const data = fc.string({ unit: fc.constantFrom(..."<>&\"' \t\r\n]a", "😀") });
  const outer = fc.constantFrom("", 'xmlns="urn:a"', 'xmlns:xs="urn:b"', 'xmlns="urn:b" xmlns:ns1="urn:c"');
  fc.assert(
    fc.property(outer, name, name, name, name, data, (declarations, top, child, attribute, value, content) => {
      const draft = element(
        top,
        [{ name: attribute, value: content }],
        [element(child, {}, [content]), element(child, {}, [text(value)])],
      );
      const written = writeXml(draft, { scope: parseXml(`<o ${declarations}/>`).root!.scope });
      const document = parseXml(`<o ${declarations}>${written}</o>`);
      const [read] = document.root!.children;
      expect(document.problems).toEqual([]);
      expect([read, read.children[0], read.attributes[0]]).toMatchObject([
        top,
        { ...child, text: content },
        { ...attribute, value: content },
      ]);
      expect(resolveName(read.children[1].scope, read.children[1].text)).toEqual({ ...value });
    }),
    { numRuns: 300 },
  );
});
