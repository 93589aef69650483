import { readdirSync, readFileSync, statSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { infoset, inChunks, receive } from "../codecs/fixtures";
import { corpusPath, hasCorpus } from "../support/shared";

const read = (name: string) => readFileSync(corpusPath("wire", name));
const files = (hasCorpus ? readdirSync(corpusPath("wire"), { recursive: true, encoding: "utf8" }) : [])
  .map((name) => name.replaceAll("\\", "/"))
  .filter((name) => statSync(corpusPath("wire", name)).isFile() && !name.endsWith(".tsv"))
  .sort();

/** A capture's content type is in its own headers, in a table beside it, or follows from its first delimiter. */
function capture(name: string): { type: string; body: Buffer } {
  const body = read(name);
  if (/\.(xml|xsd)$/.test(name)) return { type: "text/xml", body };
  if (name.endsWith(".finf")) return { type: "application/fastinfoset", body };
  const text = body.toString("latin1");
  const head = /^(?:POST|MIME-Version)[^]*?\n\r?\n/.exec(text)?.[0];
  if (head) return { type: /^content-type:(.*(?:\r?\n[ \t].*)*)/im.exec(head)![1], body: body.subarray(head.length) };
  const rows = String(read("axiom/CONTENT-TYPES.tsv")).split("\n");
  const listed = rows.map((row) => row.split("\t")).find(([file]) => `axiom/${file}` === name)?.[1];
  return { type: listed ?? `multipart/related; boundary="${/^--(\S+)/m.exec(text)![1]}"`, body };
}

function open(name: string) {
  const { type, body } = capture(name);
  return receive(type, body);
}

/** The captures that are faulty, and what must be said about each. */
const FAULTY: Record<string, string[]> = {
  "axis2/integration/test-resources/mtom/wmtom.bin": ["no attachment has that id"],
  "fastinfoset/UBL-example-refvocab.finf": ["needs the external vocabulary"],
  "mimepull/msg-invalid-closing-boundary.txt": ["cut off"],
  "mimepull/msg-no-closing-boundary.txt": ["cut off"],
  "saaj/mime/data/msg.txt": ["cut off"],
  "saaj/mime/data/msg2.txt": ["cut off"],
};

describe.skipIf(!hasCorpus)("captured messages", () => {
  test.each(files)("%s", async (name) => {
    const message = await open(name);
    expect(message.warnings).toEqual((FAULTY[name] ?? []).map((words) => expect.stringContaining(words)));
    if (message.kind === "soap" || message.kind === "xml") expect(infoset(message.envelope)).not.toEqual([]);
    const { type, body } = capture(name);
    for (const sizes of [[1, 2, 3, 5, 8, 13, 21], [61], [4096]]) {
      expect(await receive(type, inChunks(body, sizes))).toEqual(message);
    }
  });

  test.each(["cxf/mimedata2", "ImageMTOMOut.bin", "mtom/sample1.msg"])(
    "the photographs in %s are whole",
    async (end) => {
      const { attachments } = await open(files.find((name) => name.endsWith(end))!);
      const marks = attachments.map(({ content }) => content.slice(0, 2) + content.slice(-2));
      expect(new Set(marks)).toEqual(new Set(["\xff\xd8\xff\xd9"]));
    },
  );

  test("the Fast Infoset standard's example is its XML", async () => {
    const meaning = (xml: string) => infoset(xml).filter((event) => !/^!|^'\s*$/.test(event));
    const { envelope } = await open("fastinfoset/UBL-example.finf");
    expect(meaning(envelope)).toEqual(meaning(String(read("fastinfoset/UBL-example.xml"))));
  });
});
