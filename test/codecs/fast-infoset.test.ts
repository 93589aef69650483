import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeFastInfoset } from "../../server/src/codecs/fast-infoset/decoder";
import { encodeFastInfoset } from "../../server/src/codecs/fast-infoset/encoder";
import * as format from "../../server/src/codecs/fast-infoset/format";
import { OctetReader, OctetWriter } from "../../server/src/codecs/fast-infoset/octets";
import { documents, ENCODED_CHUNKS, hex, infoset, withContent, withManyNames } from "./fixtures";

const again = (xml: string) => decodeFastInfoset(encodeFastInfoset(xml));

test("a document keeps its infoset", () =>
  fc.assert(fc.property(documents, (xml) => void expect(infoset(again(xml))).toEqual(infoset(xml)))));

test("comments and instructions around the root are kept", () => {
  expect(again('<?xml version="1.0"?>\n<!--a--><r/><?b c?>')).toBe("<!--a--><r/><?b c?>");
});

test("what comes again is written as an index", () => {
  const xml = withManyNames(2100);
  expect(again(xml)).toBe(xml);
  expect(encodeFastInfoset(`<r>${"<item kind='same'>again</item>".repeat(100)}</r>`).length).toBeLessThan(650);
});

test("numbers survive at both ends of every form", () => {
  const { COUNT, LENGTH_2, LENGTH_5, LENGTH_7, INDEX_2, INDEX_3, INDEX_4, TABLE_SIZE } = format;
  for (const shape of [COUNT, LENGTH_2, LENGTH_5, LENGTH_7, INDEX_2, INDEX_3, INDEX_4]) {
    for (const value of [...shape.forms.flatMap(({ least }) => [least - 1 || 1, least]), TABLE_SIZE]) {
      const output = new OctetWriter();
      output.number(shape, 0, value);
      const input = new OctetReader(output.finish());
      expect([input.number(shape), input.left]).toEqual([value, 0]);
    }
  }
});

test.each(ENCODED_CHUNKS)("characters in %s", (_, chunk, text) => {
  expect(decodeFastInfoset(withContent(chunk))).toBe(`<v>${text}</v>`);
});

test("an initial vocabulary supplies an alphabet, names and values", () => {
  const tables = "0892  00 01 7879  00 00 76  00 00 6b  00 00 00";
  expect(decodeFastInfoset(hex(`e0000001 20 ${tables}  00 88 3c 13 ff`))).toBe("<v>xyx</v>");
});

test("a declaration, additional data, notations, entities and a document type are passed over", () => {
  const header = "5f  00 0061 0062  c2 006e 0073 f0  d0 0065 80 80 f0  04 5554462d38  01  02 312e30";
  const body = hex(`e0000001 ${header}  c6 80 f0  3c 00 76 ff`);
  expect(decodeFastInfoset(Buffer.concat([Buffer.from("<?xml encoding='finf'?>"), body]))).toBe("<v/>");
});

test.each([
  ["an external vocabulary", hex("e0000001 20 1000 04 75726e3a76"), 'external vocabulary "urn:v"'],
  ["an application's algorithm", hex("e0000001 20 0400 00 04 75726e3a61 3c0076 8c7c00 ff"), 'algorithm "urn:a"'],
  ["a length that lies", withContent("83 ffffffff 61"), "claims 4294967554 bytes where 2 are left"],
  ["a count that lies", hex("e0000001 20 0080 8fffff 0061"), "ends too early"],
  ["an index past its table", withContent("a5"), "outside its vocabulary table"],
  ["three bytes as an int", withContent("8c 0e 00 010203"), "does not fit"],
  ["markup in a name", hex("e0000001 00 3c 02 612f3e ff"), '"a/>" is not an XML name'],
  ["markup in a comment", withContent("e2 02 2d2d3e"), "a comment holds"],
  ["an undeclared namespace", hex("e0000001 00 3d 0075 0076 ff"), "is not declared"],
  ["no root", hex("e0000001 00 f0"), "0 root elements"],
  ["another version", hex("e0000002 00 3c0076 ff"), "version 1"],
])("%s is refused", (_, bytes, reason) => {
  expect(() => decodeFastInfoset(bytes)).toThrow(reason);
});

test("indexes cannot expand a document past the limit", () => {
  const bytes = withContent(`92 ff ${"61".repeat(258)} ${"a0".repeat(10_000)}`);
  expect(() => decodeFastInfoset(bytes, 2_000_000)).toThrow("limit of 2 MB");
});

test("nesting is read and written up to the limit, and refused past it", () => {
  const nested = (depth: number) => `${"<a>".repeat(depth)}x${"</a>".repeat(depth)}`;
  expect(again(nested(5000))).toBe(nested(5000));
  expect(() => encodeFastInfoset(nested(5001))).toThrow(/5,?000/);
  expect(() => decodeFastInfoset(withContent("00".repeat(5000)))).toThrow("limit of 5000");
});

test("ill-formed XML is refused with its line", () => {
  expect(() => encodeFastInfoset("<a>\n<p:b/></a>")).toThrow(/Line 2 .*"p" is not declared/);
});
