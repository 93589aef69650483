// For each row of docs/limits.md: an input of a given size, the sizes on both sides of the limit, and the words that
// show it to be passed.

import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { NS } from "../../server/src/xml/namespaces";
import { nested, schema, times } from "../support/extremes";

export interface Input {
  files?: Record<string, string | Uint8Array>;
  /** By default, sends a.soap. */
  args?: string[];
  /** Lines for the head of a.soap, and what its server answers. */
  head?: string;
  answer?: { status?: number; headers?: Record<string, string>; body?: string | Buffer; redirects?: number };
}

interface Case {
  /** The start of its row. */
  row: string;
  sizes: [within: number, past: number];
  make: (size: number) => Input;
  /** Printed past the limit only. With `isPassedOver`, within it only: the finding of a check that is then left out. */
  words: RegExp;
  isPassedOver?: true;
}

export const envelope = (body = "", header = "") =>
  `<s:Envelope xmlns:s="${NS.soapenv}">${header}<s:Body>${body}</s:Body></s:Envelope>`;
const checked = (content: string, before = ""): Input => ({
  files: { "a.xsd": before + schema(content) },
  args: ["check", "a.xsd", "--strict"],
});
const validated = (declarations: string, content: string): Input => ({
  files: { "a.xsd": schema(declarations), "a.xml": `<e>${content}</e>` },
  args: ["check", "a.xml", "--schema", "a.xsd"],
});
const sampled = (declarations: string): Input => ({
  files: { "a.xsd": schema(declarations) },
  args: ["sample", "a.xsd", "e"],
});
const compared = (old: string, now: string): Input => ({
  files: { "a.xsd": schema(old), "b.xsd": schema(now) },
  args: ["diff", "a.xsd", "b.xsd"],
});
const tested = (answer: Input["answer"], head = ""): Input => ({ answer, head, args: ["test", "a.soap"] });
const sequence = (content: string) => `<xs:sequence>${content}</xs:sequence>`;
const holding = (content: string) => `<xs:element name="e"><xs:complexType>${content}</xs:complexType></xs:element>`;
const valued = (facets: string, counts = "", name = "e") =>
  `<xs:element name="${name}" ${counts}><xs:simpleType><xs:restriction base="xs:string">${facets}</xs:restriction></xs:simpleType></xs:element>`;
const derived = (name: string, how: string, base: string, content: string) =>
  `<xs:complexType name="${name}"><xs:complexContent><xs:${how} base="${base}">${content}</xs:${how}></xs:complexContent></xs:complexType>`;
const restricting = (own: string, base: string) =>
  checked(`<xs:complexType name="B">${base}</xs:complexType>${derived("R", "restriction", "B", own)}`);
const asserting = (test: string) => holding(`<xs:assert test="${test}"/>`);
const filled = (open: string, close: string, size: number) =>
  Buffer.concat([Buffer.from(open), Buffer.alloc(size - open.length - close.length, "x"), Buffer.from(close)]);
const envelopeOf = (size: number) => filled(...(envelope("<a>|</a>").split("|") as [string, string]), size);
const multipart = (parts: string) => ({
  headers: { "Content-Type": 'multipart/related; boundary=b; type="text/xml"' },
  body: `--b\r\nContent-Type: text/xml\r\n\r\n${envelope()}${parts}\r\n--b--`,
});
const entities = (count: number, value: (index: number) => string, last: string) =>
  checked(
    "<xs:annotation><xs:documentation>&e0;</xs:documentation></xs:annotation>",
    `<!DOCTYPE s [${times(count, (index) => `<!ENTITY e${index} "${value(index)}">`)}<!ENTITY e${count} "${last}">]>`,
  );
const variables = (head: string): Input => ({ head: `${head}\n@sent = {{v0}}`, answer: { body: envelope() } });

export const CASES: Case[] = [
  {
    row: "The test of an assertion",
    sizes: [59, 60],
    make: (size) => ({ ...checked(asserting(`${"(".repeat(size)}1${")".repeat(size)}`)), args: ["check", "a.xsd"] }),
    words: /limit of 60 levels/,
  },
  {
    row: "Steps of a document's assertions",
    sizes: [500, 1_000],
    make: (size) => validated(asserting(`every $a in 1 to ${size}, $b in 1 to ${size} satisfies $b`), ""),
    words: /limit of steps/,
  },
  {
    row: "Steps of a test on one value",
    sizes: [4_000, 6_000],
    make: (size) => validated(valued(`<xs:assertion test="count(1 to ${size})"/>`), "a"),
    words: /limit of steps/,
  },
  {
    row: "A decimal in a test",
    sizes: [1_000, 1_001],
    make: (size) => validated(valued('<xs:assertion test="xs:decimal($value) gt 0"/>'), "9".repeat(size)),
    words: /limit of 1000 digits/,
  },
  {
    row: "A pattern in a test",
    sizes: [9_000, 11_000],
    make: (size) => validated(valued(`<xs:assertion test="matches($value, 'a{1,${size}}')"/>`), "a"),
    words: /limit of 20000 parts/,
  },
  {
    row: "A restriction under XSD 1.1",
    sizes: [9_000, 30_000],
    // Both allow as many of each name, so only a search of the contents finds the other order.
    make: (size) => {
      const many = `<xs:element name="a" minOccurs="${size}" maxOccurs="${size}"/>`;
      const [b, c] = ["b", "c"].map((name) => `<xs:element name="${name}"/>`);
      const input = restricting(sequence(many + b + c), sequence(many + c + b));
      return { ...input, args: [...input.args!, "--xsd", "1.1"] };
    },
    words: /particle-restriction/,
    isPassedOver: true,
  },
  {
    row: "A document",
    sizes: [200e6, 200e6 + 1],
    make: (size) => ({
      files: { "a.xsd": filled(...(schema("<!--|-->").split("|") as [string, string]), size) },
      args: ["check", "a.xsd"],
    }),
    words: /limit of 200 MB/,
  },
  {
    row: "Elements and attributes in",
    sizes: [2_050_000, 2_150_000],
    make: (size) => ({ answer: { body: envelope(`<r>${"<a>1</a>".repeat(size)}</r>`) } }),
    words: /limit of \d+ elements and attributes/,
  },
  {
    row: "The same, for XPath",
    sizes: [470_000, 500_000],
    make: (size) =>
      tested({ body: envelope(`<r>${"<a>1</a>".repeat(size)}</r>`) }, "# @expect xpath sum(/*/*/r/a) > 0"),
    words: /For XPath.*limit of \d+ elements/,
  },
  {
    row: "Nesting, in XML",
    sizes: [5000, 5001],
    make: (size) => validated('<xs:element name="e"/>', nested(size - 1, "<e>", "</e>")),
    words: /limit of 5000/,
  },
  {
    row: "Syntax errors",
    sizes: [99, 100],
    make: (size) => checked("</a>".repeat(size)),
    words: /limit of 100 syntax/,
  },
  {
    row: "Entity expansion",
    sizes: [4_900, 10_001],
    make: (size) => entities(1, () => "&e1;".repeat(size), "x".repeat(1000)),
    words: /limit of 10 MB/,
  },
  {
    row: "Entity expansion",
    sizes: [199, 201],
    make: (size) => entities(size, (index) => `&e${index + 1};`, "x"),
    words: /200 levels/,
  },
  {
    row: "Documents in a contract",
    sizes: [10_000, 10_001],
    make: (size) => ({
      files: Object.fromEntries(
        Array.from({ length: size }, (_, index) => [
          `${index}.xsd`,
          schema(index + 1 < size ? `<xs:include schemaLocation="${index + 1}.xsd"/>` : ""),
        ]),
      ),
      args: ["check", "0.xsd"],
    }),
    words: /limit of 10000 documents/,
  },
  {
    row: "A zip",
    sizes: [200e6, 200e6 + 1],
    make: (size) => {
      const files = { "a.xsd": Buffer.from(schema("")), "b.xml": Buffer.alloc(size - schema("").length, " ") };
      return { files: { "a.zip": zipSync(files, { level: 1 }) }, args: ["import", "a.zip", "--out", "out"] };
    },
    words: /limit of 200 MB/,
  },
  {
    row: "Folders in a Postman collection",
    sizes: [30, 31],
    make: (size) => ({
      files: { "a.json": `${'{ "name": "a", "item": ['.repeat(size + 1)}${"]}".repeat(size + 1)}` },
      args: ["import", "a.json", "--out", "out"],
    }),
    words: /limit of 30/,
  },
  {
    row: "A content model",
    sizes: [499, 500],
    make: (size) =>
      checked(
        `<xs:group name="g">${sequence('<xs:element name="a"/>'.repeat(999))}</xs:group>` +
          holding(sequence('<xs:group ref="g"/>'.repeat(size))),
      ),
    words: /limit of 500000 particles/,
  },
  {
    row: "An element's children",
    sizes: [495, 501],
    make: (size) =>
      validated(
        holding(times(size, (n) => `<xs:sequence><xs:element name="a${n}"/>`) + "</xs:sequence>".repeat(size)),
        times(size, (n) => `<a${n}/>`),
      ),
    words: /limit of 250000 steps/,
  },
  {
    row: "Base types or named groups",
    sizes: [198, 202],
    make: (size) => {
      const optional = sequence('<xs:element name="a" minOccurs="0"/>');
      const chain = times(size, (n) => derived(`T${n}`, "extension", `T${n + 1}`, n === 0 ? optional : ""));
      return checked(`${chain}<xs:complexType name="T${size}">${optional}</xs:complexType>`);
    },
    words: /error/,
    isPassedOver: true,
  },
  {
    row: "A restriction of elements",
    sizes: [19_990, 20_001],
    make: (size) =>
      restricting(sequence('<xs:element name="b"/>'), sequence(times(size, (n) => `<xs:element name="a${n}"/>`))),
    words: /error/,
    isPassedOver: true,
  },
  {
    row: "A restriction of elements",
    sizes: [195, 202],
    make: (size) =>
      restricting(
        sequence('<xs:element name="b"/>'),
        nested(size, '<xs:sequence minOccurs="0">', "</xs:sequence>", '<xs:element name="a"/>'),
      ),
    words: /error/,
    isPassedOver: true,
  },
  {
    row: "A union",
    sizes: [2000, 2001],
    make: (size) =>
      validated(
        times(
          size,
          (n) =>
            `<xs:simpleType name="T${n}"><xs:restriction base="xs:int"><xs:maxInclusive value="${n}"/></xs:restriction></xs:simpleType>`,
        ) +
          `<xs:element name="e"><xs:simpleType><xs:union memberTypes="${times(size, (n) => `T${n}`)}"/></xs:simpleType></xs:element>`,
        "x",
      ),
    words: /fits no member/,
    isPassedOver: true,
  },
  {
    row: "Nesting in a pattern",
    sizes: [200, 201],
    make: (size) => checked(valued(`<xs:pattern value="${nested(size, "(", ")", "a")}"/>`)),
    words: /limit of 200/,
  },
  {
    row: "Ways in which a value",
    sizes: [190, 220],
    make: (size) => validated(valued(`<xs:pattern value=".*a.{${size - 1}}"/>`), "ab".repeat(5000)),
    words: /limit of 100 ways/,
  },
  {
    row: "Problems in a message",
    sizes: [999, 1001],
    make: (size) =>
      validated(
        holding(sequence('<xs:element name="a" type="xs:int" maxOccurs="unbounded"/>')),
        `${"<a>x</a>".repeat(size - 1)}<a>last</a>`,
      ),
    words: /"last"/,
    isPassedOver: true,
  },
  {
    row: "A sample ",
    sizes: [499_000, 500_001],
    make: (size) =>
      sampled(holding(sequence(`<xs:element name="a" type="xs:int" minOccurs="${size}" maxOccurs="${size}"/>`))),
    words: /limit of 500000 elements/,
  },
  {
    row: "A sample ",
    sizes: [20, 21],
    make: (size) =>
      sampled(
        holding(sequence(valued('<xs:length value="1000000"/>', `minOccurs="${size}" maxOccurs="${size}"`, "a"))),
      ),
    words: /limit of 20000000 characters/,
  },
  {
    row: "A sample's value",
    sizes: [2e6, 2e6 + 1],
    make: (size) => sampled(valued(`<xs:length value="${size}"/>`)),
    words: /<!--/,
  },
  {
    row: "Shared values",
    sizes: [99, 103],
    make: (size) =>
      tested(
        { body: envelope(`<r>${'<a href="#v"/>'.repeat(size)}</r><v id="v">${"<b/>".repeat(999)}</v>`) },
        "# @expect xpath not(/*/*/r/a/@href)",
      ),
    words: /FAIL/,
  },
  {
    row: "A variable that uses",
    sizes: [98, 101],
    make: (size) => variables(`${times(size, (n) => `@v${n} = {{v${n + 1}}}`)}\n@v${size} = x`),
    words: /limit|100/,
  },
  {
    row: "A variable that uses",
    sizes: [1000, 1001],
    make: (size) => variables(`@v0 = ${"{{v1}}".repeat(size)}\n@v1 = ${"x".repeat(10_000)}`),
    words: /limit of 10 MB/,
  },
  {
    row: "Redirects",
    sizes: [10, 11],
    make: (redirects) => tested({ redirects, body: envelope() }),
    words: /limit of 10 redirects/,
  },
  {
    row: "A response's headers",
    sizes: [255_000, 263_000],
    make: (size) => tested({ headers: { "X-Long": "x".repeat(size) }, body: envelope() }),
    words: /limit of 256 KB/,
  },
  {
    row: "An envelope, after",
    sizes: [500e6, 500e6 + 1],
    make: (size) => tested({ headers: { "Content-Encoding": "gzip" }, body: gzipSync(envelopeOf(size), { level: 1 }) }),
    words: /limit of 500 MB/,
  },
  {
    row: "A multipart message",
    sizes: [10_000, 10_001],
    make: (size) => tested(multipart(times(size - 1, (n) => `\r\n--b\r\nContent-ID: <${n}>\r\n\r\nx`))),
    words: /limit of 10000/,
  },
  {
    row: "A multipart message",
    sizes: [15_980, 16_001],
    make: (size) => tested(multipart(`\r\n--b\r\nX-Long: ${"x".repeat(size)}\r\n\r\nx`)),
    words: /limit of 16000 bytes/,
  },
  {
    row: "Two content models in a comparison",
    sizes: [19_990, 20_001],
    make(size) {
      const [old, now] = [size, size - 1].map((count) =>
        holding(sequence(times(count, (n) => `<xs:element name="a${n}"/>`))),
      );
      return compared(old, now);
    },
    words: /limit of 20000 particles/,
  },
  {
    row: "Two content models in a comparison",
    sizes: [195, 201],
    make(size) {
      const nest = (name: string) =>
        "<xs:sequence>".repeat(size) + `<xs:element name="${name}"/>` + "</xs:sequence>".repeat(size);
      return compared(holding(nest("a")), holding(nest("b")));
    },
    words: /or 200 levels/,
  },
  {
    row: "Two content models in a comparison",
    sizes: [4_900, 5_100],
    make(size) {
      const [a, b] = ['<xs:element name="a"/>', '<xs:element name="b"/>'];
      const pairs = (most: number) => `<xs:sequence minOccurs="0" maxOccurs="${most}">${a}${b}</xs:sequence>`;
      return compared(
        holding(sequence(a + b + pairs(size))),
        holding(sequence(a + pairs(size).replace(a + b, b + a) + b)),
      );
    },
    words: /limit of 200000 steps/,
  },
  {
    row: "Two patterns in a comparison",
    sizes: [19_000, 21_000],
    make: (size) =>
      compared(valued(`<xs:pattern value="a{1,${size}}"/>`), valued(`<xs:pattern value="aa{0,${size - 1}}"/>`)),
    words: /limit of 20000 states/,
  },
  {
    row: "A witness",
    sizes: [9_999, 10_000],
    make(size) {
      const [old, now] = ["unbounded", size].map((most) =>
        holding(sequence(`<xs:element name="a" maxOccurs="${most}"/>`)),
      );
      return compared(old, now);
    },
    words: /OLD allows this/,
    isPassedOver: true,
  },
  {
    row: "A witness",
    sizes: [99_999, 100_000],
    make: (size) => compared(valued(""), valued(`<xs:maxLength value="${size}"/>`)),
    words: /OLD allows this/,
    isPassedOver: true,
  },
  {
    row: "A key or certificate file",
    sizes: [16e6, 17e6],
    make: (size) => ({
      ...tested({ body: envelope() }, "# @wss sign key=a.pem"),
      files: { "a.pem": Buffer.alloc(size, " ") },
    }),
    words: /at most 16 MB/,
  },
];
