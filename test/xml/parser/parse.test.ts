import fc from "fast-check";
import { SaxesParser } from "saxes";
import { describe, expect, test } from "vitest";
import { offsetAt, positionAt } from "../../../server/src/base/lines";
import { textOf } from "../../../server/src/base/spans";
import { deepText, nodesOf } from "../../../server/src/xml/content";
import { parseXml } from "../../../server/src/xml/parser/parse";
import { attributeNameSpan, contentSpan, endNameSpan, tokenSpans, valueSpan } from "../../../server/src/xml/spans";
import { valueOf, walk } from "../../../server/src/xml/tree";
import { CONTRACT, edits, versionsOf } from "../generators";

const problemsIn = (text: string) => parseXml(text).problems.map(({ span, message }) => [textOf(span), message]);

describe("a well-formed document", () => {
  test("has a range for every name and value, also after characters outside the BMP", () => {
    const root = parseXml(`<a xmlns:p="urn:p" x="😀" p:y = 'it"s &lt;'>\r\n <p:b> 😀 text </p:b ></a>`).root!;
    expect(
      root.attributes.map((one) => [textOf(attributeNameSpan(one)), textOf(valueSpan(one)), one.value, one.namespace]),
    ).toEqual([
      ["x", "😀", "😀", ""],
      ["p:y", 'it"s &lt;', 'it"s <', "urn:p"],
    ]);
    expect([textOf(contentSpan(root.children[0])), textOf(endNameSpan(root.children[0]))]).toEqual(["😀 text", "p:b"]);
  });

  test("has a range for each item of a list, across line ends and references", () => {
    const [list] = parseXml('<a b="one\r\n  t&#119;o three"/>').root!.attributes;
    expect(tokenSpans(list).map(({ span }) => textOf(span))).toEqual(["one", "t&#119;o", "three"]);
  });

  test("gives its comments, CDATA and white space to those who ask", () => {
    const root = parseXml("<a> <!--c--><b>x&amp;<![CDATA[<y>]]></b><?p q?>z</a>").root!;
    expect(nodesOf(root).map((node) => node.kind)).toEqual(["text", "comment", "element", "instruction", "text"]);
    expect([root.text, root.children[0].text, deepText(root)]).toEqual(["z", "x&<y>", " x&<y>z"]);
  });

  test("has no attribute in no namespace whose name has a prefix", () =>
    expect(valueOf(parseXml('<a xml:lang="en"/>').root!, "xml:lang")).toBeUndefined());

  test("may be a slice of a larger text", () => {
    const document = parseXml('POST x\n\n<?xml version="1.0"?><a b="c"/>\n###', "", { start: 8, end: 39 });
    expect([document.problems, document.root!.start]).toEqual([[], 29]);
  });

  test("may declare entities in its DOCTYPE, also inside one another", () => {
    const document = parseXml(`<!DOCTYPE a [ <!-- ] > --> <!ENTITY n "urn:&m;"> <!ENTITY m 'x&#62;'> <!ENTITY e ""> ]>
      <a xmlns="&n;" v="&m;">&e;<b>&n;</b></a>`);
    const root = document.root!;
    expect([document.problems, root.namespace, valueOf(root, "v"), root.children[0].text]).toEqual([
      [],
      "urn:x>",
      "x>",
      "urn:x>",
    ]);
    expect(deepText(root)).toBe("urn:x>");
  });

  test("counts lines whatever ends them", () => {
    const source = { uri: "", text: "a\r\nb\rc\nd" };
    expect([3, 5, 7].map((offset) => positionAt(source, offset).line)).toEqual([1, 2, 3]);
    expect(offsetAt(source, { line: 0, character: 9 })).toBe(1);
  });
});

describe("one mistake gives one error, which says what to do", () => {
  test.each([
    ['<a><b c="1/></a>', '"1', "no closing quote"],
    ['<a><b c="1 d="2"/></a>', '"1', "no closing quote"],
    ['<a><b c="1></a>', '"1', "no closing quote"],
    ["<a><b c=1/></a>", "c=1", 'Write c="1"'],
    ["<a><b c/></a>", "c", "needs a value"],
    ['<a><b c="1"d="2"/></a>', "d", "Put a space"],
    ['<a><b c="1" c="2"/></a>', "c", "twice"],
    ['<a xmlns:p="u" xmlns:q="u" p:c="1" q:c="2"/>', "q:c", "another prefix"],
    ['<a><b c="1<2"/></a>', "<", "&lt;"],
    ['<a><b c="1"<d/></a>', "b", "not finished"],
    ["<a><b><c/></a>", "b", "Add </b>"],
    ["<a><bee></be></a>", "be", "Write </bee>"],
    ["<a></b></a>", "</b>", "no start tag"],
    ["<r><a><b><a/></a></b></a></r>", "</a>", "no start tag"],
    ["<a><b></</a>", "</", "not finished"],
    ["<a>x < y</a>", "<", "&lt;"],
    ["<a>x & y</a>", "&", "&amp;"],
    ['<a b="?x=1&y=2"/>', "&", "&amp;"],
    ["<a>&nbsp;</a>", "&nbsp;", "not declared"],
    ["<a>&#1;</a>", "&#1;", "not a character"],
    ["<a>\u0001</a>", "\u0001", "U+0001"],
    ["<a>]]></a>", "]]>", "]]&gt;"],
    ["<a><b/>]]><c/></a>", "]]>", "]]&gt;"],
    ["<?a:b?><a/>", "<?", "without a colon"],
    ["<a><!-- x -- y --></a>", "--", "cannot hold"],
    ["<a><!-- x <b/></a>", "<!--", "never closed"],
    ["<a/><b/>", "<b/>", "one root"],
    ["<a/> more", "more", "after the root"],
    ['junk <?xml version="1.0"?><a/>', "junk", "before the root"],
    ['\n\n<?xml version="1.0"?><a/>', "\n\n", "before the XML declaration"],
    ["<?xml version=1?><a/>", "<?xml version=1?>", "declaration is not well-formed"],
    ["<xs:a/>", "xs", 'xmlns:xs="http://www.w3.org/2001/XMLSchema"'],
    ["", "", "empty"],
    ['<!DOCTYPE a [<!ENTITY e SYSTEM "other.txt">]><a>&e;</a>', "&e;", "never read"],
    ['<!DOCTYPE a [<!ENTITY e "&e;">]><a>&e;</a>', "&e;", "refers to itself"],
  ])("%j", (text, marked, words) => {
    expect(problemsIn(text)).toEqual([[marked, expect.stringContaining(words)]]);
  });
});

describe("damage stays inside its declaration", () => {
  const declarationsOf = (text: string) =>
    parseXml(text).root!.children[0].children[0].children.map((node) => valueOf(node, "name"));
  const mistakes = [
    ["</xs:complexType>", ""],
    ["</xs:complexType>", "</xs:complexTyp>"],
    ["</xs:sequence>", ""],
    ['name="B"', 'name="B'],
    ['type="xs:string"/>', 'type="xs:str'],
    ['type="xs:string"/>', 'type="xs:string">'],
    ["<xs:sequence>", "<xs:sequence><xs:"],
    ["<xs:sequence>", ""],
  ];
  test.each(mistakes)("%j becomes %j", (from, to) => {
    for (const layout of [CONTRACT, CONTRACT.replace(/\n */g, "")]) {
      expect(declarationsOf(layout.replace(from, to))).toEqual(["A", "B", "C", "D", "E"]);
    }
  });
});

describe("limits", () => {
  const nested = (depth: number) => "<a>".repeat(depth) + "</a>".repeat(depth);

  test("elements may nest 5,000 deep, and no deeper", () => {
    expect(problemsIn(nested(5000))).toEqual([]);
    expect(problemsIn(nested(200_000))).toEqual([["<a>", expect.stringContaining("limit of 5000")]]);
  });

  test("entities that multiply are refused", () => {
    const entities = Array.from({ length: 12 }, (_, level) => `<!ENTITY e${level + 1} "${`&e${level};`.repeat(10)}">`);
    const text = `<!DOCTYPE a [<!ENTITY e0 "lol">${entities.join("")}]><a>&e12;</a>`;
    expect(problemsIn(text)).toEqual([["&e12;", expect.stringContaining("limit of 10 MB")]]);
  });

  test("so is one large entity that is used many times", () => {
    const text = `<!DOCTYPE a [<!ENTITY e "${"x".repeat(100_000)}">]><a>${"<b>&e;</b>".repeat(200)}</a>`;
    expect(problemsIn(text)).toEqual([["&e;", expect.stringContaining("limit of 10 MB")]]);
  });

  test("reading stops after 100 syntax errors", () => {
    const document = parseXml(`<a>${"<b>&</b>".repeat(5000)}</a>`);
    expect([document.problems.length, document.truncated]).toEqual([101, true]);
  });
});

test("a mutated document has errors just when saxes, reading it whole, refuses it; and its ranges nest", () => {
  const refuses = (text: string) => {
    try {
      new SaxesParser({ xmlns: true }).write(text).close();
      return false;
    } catch {
      return true;
    }
  };
  fc.assert(
    fc.property(edits(undefined, 3), (series) => {
      for (const text of versionsOf(CONTRACT, series)) {
        const { problems, root } = parseXml(text);
        expect(problems.length > 0, text).toBe(refuses(text));
        if (!root) continue;
        walk(root, ({ start, contentStart, contentEnd, end, children }) => {
          const offsets = [
            start,
            contentStart,
            ...children.flatMap((child) => [child.start, child.end]),
            contentEnd,
            end,
            text.length,
          ];
          if (offsets.some((offset, index) => offset < offsets[index - 1]))
            expect.fail(`Ranges cross at ${start} in:\n${text}`);
        });
      }
    }),
    { numRuns: Number(process.env.CASTILE_FUZZ_RUNS ?? 1000) },
  );
});

test("text with references and comments is what saxes reads, and is refused where saxes refuses it", () => {
  const unit = fc.constantFrom(
    ...[
      "a",
      " ",
      "\r",
      "\n",
      "&lt;",
      "&amp;",
      "&quot;",
      "&apos;",
      "&gt;",
      "amp;",
      "&#10;",
      "&",
      "]",
      "]]>",
      "é",
      "\u0001",
    ],
    ...["<!--", "-->", "-", "<!-- a-b -->", "<!---->", "<!--<&]]>-->"],
  );
  fc.assert(
    fc.property(fc.string({ unit, maxLength: 6 }), (content) => {
      let expected: string | undefined = "";
      const parser = new SaxesParser();
      parser.on("text", (text) => (expected += text));
      try {
        parser.write(`<a>${content}</a>`).close();
      } catch {
        expected = undefined;
      }
      const { root, problems } = parseXml(`<a>${content}</a>`);
      expect(problems.length === 0 ? root!.text : undefined).toBe(expected);
    }),
    { numRuns: Number(process.env.CASTILE_FUZZ_RUNS ?? 2000) },
  );
});
