import fc from "fast-check";
import { expect, test } from "vitest";
import { attachmentFinder } from "../../server/src/codecs/mime/content-id";
import { attachment, envelopeOf, inChunks, receive } from "./fixtures";

const TYPE = "multipart/related; boundary=b";
const ENVELOPE = envelopeOf("<a/>");
const ROOT = `Content-Type: text/xml\r\nContent-ID: <root>\r\n\r\n${ENVELOPE}`;
const multipart = (...parts: string[]) =>
  Buffer.from(`${parts.map((part) => `--b\r\n${part}\r\n`).join("")}--b--\r\n`, "latin1");
const contents = async (body: Uint8Array | string) => (await receive(TYPE, body)).attachments.map((a) => a.content);

test("only the delimiter's own CRLF is cut from a binary part", async () => {
  const parts = ["\r\n\r\n", "\r", "\n", "", "x\r\n--bb\r\n--b-\r\n--b x\xff"];
  expect(await contents(multipart(ROOT, ...parts.map((part) => `Content-ID: <a>\r\n\r\n${part}`)))).toEqual(parts);
});

test("where lines end in LF alone, a part keeps its last CR", async () => {
  expect(await contents(`preamble\n--b \n\n${ENVELOPE}\n--b\n\nx\r\n--b--\nepilogue`)).toEqual(["x\r"]);
});

test("the result is the same however the stream is cut", () => {
  const bits = [
    "\r\n--b\r\n",
    "\n--b\n",
    "\r\n--b",
    "--",
    "-",
    "\r",
    "\n",
    "\r\n",
    " ",
    "=",
    "=4",
    "1",
    "QUJD",
    "A: b",
  ];
  const encodings = ["base64", "quoted-printable"].map((name) => `\n--b\nContent-Transfer-Encoding: ${name}\n\n`);
  const tails = fc.string({ unit: fc.constantFrom(...bits, ...encodings), maxLength: 30, size: "max" });
  const sizes = fc.array(fc.integer({ min: 1, max: 12 }), { minLength: 1 });
  // Parts longer than the room for headers reach the transfer decoders in pieces.
  const starts = fc.constantFrom("", ...encodings.map((headers) => headers + "A".repeat(16_000)));
  return fc.assert(
    fc.asyncProperty(starts, tails, sizes, async (start, tail, cuts) => {
      const head = `--b\r\n${ROOT}${start}`;
      const bytes = Buffer.from(head + tail);
      const chunked = inChunks(bytes, [head.length, ...Array.from({ length: 2000 }, (_, n) => cuts[n % cuts.length])]);
      expect(await receive(TYPE, chunked)).toEqual(await receive(TYPE, bytes));
    }),
    { numRuns: 300 },
  );
});

test("base64 and quoted-printable parts are decoded", async () => {
  const encoded = (name: string, text: string) => `Content-Transfer-Encoding: ${name}\r\n\r\n${text}`;
  const body = multipart(ROOT, encoded("BASE64", "QQ==\r\nQkM=\r\nRA"), encoded("quoted-printable", "a=3D=\r\nb=FF"));
  expect(await contents(body)).toEqual(["ABCD", "a=b\xff"]);
  expect((await receive(TYPE, multipart(ROOT, encoded("uuencode", "x")))).warnings).toEqual([
    expect.stringContaining('"uuencode"'),
  ]);
});

test("with no start, the first part is the root", async () => {
  const other = "Content-Type: text/plain\r\nContent-ID: <other>\r\n\r\nhello";
  expect((await receive(TYPE, multipart(other, ROOT))).envelope).toBe("hello");
  for (const start of ['"<root>"', "root"]) {
    const read = await receive(`${TYPE}; START=${start}`, multipart(other, ROOT));
    expect(read).toMatchObject({ envelope: ENVELOPE, attachments: [{ id: "other" }], warnings: [] });
  }
  const lost = await receive(`${TYPE}; start="<lost>"`, multipart(other, ROOT));
  expect(lost).toMatchObject({ envelope: ENVELOPE, warnings: [expect.stringContaining("part 2 was read")] });
});

test("MTOM is told from SwA by the parameters or by the root part", async () => {
  const xopRoot = ROOT.replace("text/xml", 'application/xop+xml;\r\n type="application/soap+xml"; action="urn:a"');
  expect((await receive(TYPE, multipart(ROOT))).codec).toBe("swa");
  expect((await receive(`${TYPE}; type=application/xop+xml`, multipart(ROOT))).codec).toBe("mtom");
  expect(await receive(TYPE, multipart(xopRoot))).toMatchObject({
    codec: "mtom",
    contentType: 'application/soap+xml; action="urn:a"',
  });
});

test("each part has its own charset", async () => {
  const root = `Content-Type: text/xml; charset=iso-8859-15\r\n\r\n${envelopeOf("\xa4")}`;
  expect((await receive(`${TYPE}; charset=utf-8`, multipart(root))).envelope).toBe(envelopeOf("€"));
});

test("cid: is percent-encoded and Content-ID is not", () => {
  const find = attachmentFinder([attachment("a%40b", ""), attachment("a@b", "", { location: "here.png" })]);
  const ids = ["cid:a%40b", "CID:a%2540b", "here.png", "cid:%"].map((url) => find(url)?.id);
  expect(ids).toEqual(["a@b", "a%40b", "a@b", undefined]);
});

test("a file name loses its folders", async () => {
  const names = [
    'filename="../../a.txt"',
    'filename="C:\\dir\\b.txt"',
    "filename*=UTF-8''%C3%A9%2F%C3%BC",
    "filename=..",
  ];
  const { attachments } = await receive(
    TYPE,
    multipart(ROOT, ...names.map((name) => `Content-Disposition: attachment; ${name}\r\n\r\n`)),
  );
  expect(attachments.map(({ fileName }) => fileName)).toEqual(["a.txt", "b.txt", "ü", undefined]);
});

test("what arrived of a cut-off body stays available", async () => {
  const root = ROOT.replace("<a/>", "<a>cid:late</a>");
  expect(await receive(TYPE, `--b\r\n${root}\r\n--b\r\nContent-ID: <a>\r\n\r\nhalf`)).toMatchObject({
    kind: "soap",
    incomplete: true,
    attachments: [{ id: "a", content: "half" }],
    warnings: [expect.stringContaining("cut off"), expect.stringContaining('"cid:late"')],
  });
});

test("a missing or wrong boundary is taken from the body", async () => {
  for (const type of ["multipart/related", "multipart/related; boundary=other"]) {
    const read = await receive(type, multipart(ROOT));
    expect(read).toMatchObject({ envelope: ENVELOPE, warnings: [expect.stringContaining('boundary, "b"')] });
  }
  expect(await receive(TYPE, "<html>Sorry</html>")).toMatchObject({ kind: "html", incomplete: true });
});

test("endless headers and endless parts are refused by their limits", async () => {
  const headers = await receive(TYPE, multipart(ROOT, `X: ${"y".repeat(20_000)}\r\n\r\n`));
  expect(headers).toMatchObject({ envelope: ENVELOPE, warnings: [expect.stringContaining("limit of 16000 bytes")] });
  const parts = await receive(TYPE, multipart(ROOT, ...Array(10_000).fill("\r\nx")));
  expect(parts.warnings).toEqual([expect.stringContaining("limit of 10000")]);
});
