import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { decodeMessage } from "../../server/src/codecs/decode";
import { encodeMessage } from "../../server/src/codecs/encode";
import { type Attachment, CODEC_NAMES, type CodecName, type EncodeOptions } from "../../server/src/codecs/message";
import { parseMediaType } from "../../server/src/codecs/mime/media-type";
import { acceptHeader, replyCodec } from "../../server/src/codecs/negotiation";
import { readPayload } from "../../server/src/codecs/payload";
import { Spool } from "../../server/src/codecs/spool";
import { inlineAttachments, optimise } from "../../server/src/codecs/xop";
import { attachment, documents, envelopeOf, infoset, receive, SOAP11, SOAP12 } from "./fixtures";

const messageOf = (body: string, attachments: Attachment[] = [], contentType = SOAP11) => ({
  envelope: envelopeOf(body),
  contentType,
  attachments,
});

async function travel(message: ReturnType<typeof messageOf>, codec: CodecName, options?: EncodeOptions) {
  const { contentType, payload } = await encodeMessage(message, codec, options);
  return receive(contentType, payload);
}

const LARGE = Buffer.from(Array.from({ length: 900 }, (_, n) => n)).toString("base64");
const include = (id: string) => `<xop:Include xmlns:xop="http://www.w3.org/2004/08/xop/include" href="cid:${id}"/>`;

describe.each(CODEC_NAMES)("%s", (codec) => {
  test("carries any envelope and attachment", () =>
    fc.assert(
      fc.asyncProperty(documents, fc.uint8Array(), async (xml, bytes) => {
        const message = messageOf(`${xml}<data>cid:a</data>`, [attachment("a", bytes)]);
        const { contentType, payload } = await encodeMessage(message, codec);
        const read = await decodeMessage({ "content-type": contentType }, payload, new Spool());
        expect(read).toMatchObject({ codec, kind: "soap", warnings: [], incomplete: false });
        const expected = envelopeOf(`${xml}<data>${Buffer.from(bytes).toString("base64")}</data>`);
        expect(infoset((await inlineAttachments(read.message)).envelope)).toEqual(infoset(expected));
      }),
      { numRuns: 20 },
    ));

  test("keeps the SOAP 1.2 action", async () => {
    const { essence, parameters } = parseMediaType((await travel(messageOf("", [], SOAP12), codec)).contentType);
    expect([essence, parameters.action]).toEqual(["application/soap+xml", "urn:act"]);
  });

  test("warns of a reference to nothing", async () => {
    const { warnings } = await encodeMessage(messageOf("<a>cid:lost</a>"), codec);
    expect(warnings).toEqual([expect.stringContaining('"cid:lost", but no attachment')]);
  });

  test("takes an envelope at the limit of nesting", async () => {
    const message = messageOf(`${"<a>".repeat(4998)}cid:a${"</a>".repeat(4998)}`, [attachment("a", "x")]);
    const { kind, warnings } = await travel(message, codec);
    expect([kind, warnings]).toEqual(["soap", []]);
  });
});

describe("MTOM", () => {
  test("the action is inside start-info and beside it", async () => {
    const { contentType } = await encodeMessage(messageOf("", [], SOAP12), "mtom");
    expect(contentType).toMatch(/^multipart\/related; type="application\/xop\+xml"; boundary="/);
    expect(contentType).toContain('start-info="application/soap+xml; action=\\"urn:act\\""; action="urn:act"');
  });

  test("cid:ID becomes an include, and its part keeps its name and type", async () => {
    const photo = attachment("my photo", "PNG", { type: "image/png", fileName: 'Zoë "1".png' });
    expect(await travel(messageOf("<a> cid:my photo </a>", [photo]), "mtom")).toMatchObject({
      envelope: envelopeOf(`<a>${include("my%20photo")}</a>`),
      attachments: [{ id: "my photo", type: "image/png", fileName: 'Zoë "1".png', content: "PNG" }],
    });
  });

  test("an attachment that is used twice gets two parts", async () => {
    const { attachments } = await travel(messageOf("<a>cid:x</a><b>cid:x</b>", [attachment("x", "X")]), "mtom");
    expect(attachments.map(({ content }) => content)).toEqual(["X", "X"]);
  });

  test("xmime:contentType makes a part of any size, and gives its type", async () => {
    const body = '<a xmlns:m="http://www.w3.org/2005/05/xmlmime" m:contentType="text/csv">QUJD</a>';
    expect((await travel(messageOf(body), "mtom")).attachments).toMatchObject([{ type: "text/csv", content: "ABC" }]);
  });

  test.each([
    ["large base64", `<a>${LARGE}</a>`, 1],
    ["short base64", "<a>QUJD</a>", 0],
    ["base64 in lines", `<a>${LARGE.replace(/.{76}/g, "$&\n")}</a>`, 0],
    ["base64 beside a comment", `<a><!--c-->${LARGE}</a>`, 0],
    ["hexadecimal", `<a>${"0AF9".repeat(300)}</a>`, 0],
    ["cipher text", `<CipherValue xmlns="http://www.w3.org/2001/04/xmlenc#">${LARGE}</CipherValue>`, 0],
  ])("parts made of %s", (_, body, count) => expect(optimise(messageOf(body)).attachments).toHaveLength(count));

  test("the contract overrules the look of a value", async () => {
    const zeros = "A".repeat(2000);
    const read = await travel(messageOf(`<text>${LARGE}</text><data>${zeros}</data>`), "mtom", {
      binaryElements: ({ root }) => [root!.children[0].children[1]],
    });
    expect(read.envelope).toBe(envelopeOf(`<text>${LARGE}</text><data>${include(read.attachments[0].id)}</data>`));
  });

  test("inlining and optimising again leave all else byte for byte", async () => {
    const body = `\r\n<a  b = 'c&#65;' >cid:a</a ><!-- x --><![CDATA[y]]><e></e><big>${LARGE}</big>`;
    const signed = await inlineAttachments(messageOf(body, [attachment("a", "twelve bytes", { type: "text/plain" })]));
    expect(signed.envelope).toBe(envelopeOf(body.replace("cid:a", "dHdlbHZlIGJ5dGVz")));
    const sent = optimise(signed);
    expect(sent.attachments).toMatchObject([{ id: "a", type: "text/plain" }, {}]);
    expect((await inlineAttachments(sent, "includes")).envelope).toBe(signed.envelope);
  });

  test("attachments too large to inline are refused before they are read", async () => {
    const huge = { ...attachment("a", ""), payload: { length: 1e9, open: () => expect.unreachable() } };
    await expect(encodeMessage(messageOf("<a>cid:a</a>", [huge]), "text")).rejects.toThrow("limit of 500 MB");
  });
});

describe("SwA", () => {
  test("a swaRef stays, and a WSDL part is named in its Content-ID", async () => {
    const message = messageOf("<a>cid:ref</a>", [attachment("ref", "R"), attachment("photo", "P")]);
    const { envelope, attachments } = await travel(message, "swa", { mimeParts: ["photo"] });
    expect(envelope).toBe(message.envelope);
    expect(attachments.map(({ id }) => id)).toEqual(["ref", expect.stringMatching(/^photo=[\w-]+@/)]);
    expect((await inlineAttachments(message, "includes")).envelope).toBe(message.envelope);
  });

  test("an id or a type cannot add a header, and ids are unique", async () => {
    const send = (...parts: Attachment[]) => encodeMessage(messageOf("", parts), "swa");
    await expect(send(attachment("a\r\nX: y", ""))).rejects.toThrow("line break");
    await expect(send(attachment("a", "", { type: "a/b\nX: y" }))).rejects.toThrow("line break");
    await expect(send(attachment("a", ""), attachment("a", ""))).rejects.toThrow("Two attachments");
  });
});

describe("text", () => {
  async function sent(envelope: string, contentType: string) {
    const { payload, ...rest } = await encodeMessage({ envelope, contentType, attachments: [] }, "text");
    return { ...rest, bytes: (await readPayload(payload)).toString("latin1") };
  }

  test("an attachment that nothing refers to is not dropped", () =>
    expect(encodeMessage(messageOf("", [attachment("a", "")]), "text")).rejects.toThrow('No element holds "cid:a"'));

  test("characters that the charset lacks become references", async () => {
    expect((await sent("<é a='>€'>é😀?<![CDATA[€]]></é>", "text/xml; charset=ISO-8859-1")).bytes).toBe(
      "<\xe9 a='>&#8364;'>\xe9&#128512;?<![CDATA[]]>&#8364;<![CDATA[]]></\xe9>",
    );
    await expect(sent("<名/>", "text/xml; charset=us-ascii")).rejects.toThrow('cannot hold "名" (U+540D)');
    await expect(sent("<a><!--'€'--></a>", "text/xml; charset=latin1")).rejects.toThrow("cannot hold");
    await expect(sent("<a>\ud83d</a>", SOAP11)).rejects.toThrow("U+D83D");
    await expect(sent("<a/>", "text/xml; charset=klingon")).rejects.toThrow('"klingon"');
  });

  test.each(["utf-16", "UTF-16BE", "us-ascii", "windows-1252", "Shift_JIS", "EUC-KR", "GB18030", "Big5", "koi8-r"])(
    "%s loses nothing",
    async (charset) => {
      const message = messageOf(
        "<a b='ü'>é € ¥ \\ ~ 日本語 한글 жук 😀 \uFFFD</a>",
        [],
        `text/xml; charset=${charset}`,
      );
      const { envelope, warnings } = await travel(message, "text");
      expect([infoset(envelope), warnings]).toEqual([infoset(message.envelope), []]);
    },
  );

  test("vendors' extensions of a charset are read, but not written", async () => {
    const korean = await receive("text/xml; charset=ks_c_5601-1987", Buffer.from("<a>\x8c\x63</a>", "latin1"));
    expect(korean.envelope).toBe("<a>똠</a>");
    expect((await sent("<a>똠한</a>", "text/xml; charset=EUC-KR")).bytes).toBe("<a>&#46624;\xc7\xd1</a>");
    expect((await sent("<a>語中</a>", "text/xml; charset=GB2312")).bytes).toBe("<a>&#35486;\xd6\xd0</a>");
  });

  test("a stray byte in UTF-8 is pointed out", async () => {
    const { envelope, warnings } = await receive(SOAP11, Buffer.from([...Buffer.from("<a>ééé"), 0xeb, 0x3c]));
    expect([envelope, warnings.length]).toEqual(["<a>ééé\uFFFD<", 1]);
  });

  test("the declaration and the Content-Type go out in agreement", async () => {
    const declared = "<?xml version='1.0' encoding='ISO-8859-1'?><é/>";
    expect(await sent(declared, "text/xml")).toMatchObject({
      contentType: "text/xml; charset=ISO-8859-1",
      bytes: declared,
    });
    expect(await sent(declared, SOAP11)).toMatchObject({
      bytes: "<?xml version='1.0' encoding='utf-8'?><\xc3\xa9/>",
      warnings: [expect.stringContaining("names ISO-8859-1")],
    });
  });

  test.each([
    ["the byte-order mark", "; charset=latin1", Buffer.from("\uFEFF<a>€</a>", "utf16le"), 1],
    ["the HTTP charset", "; charset=iso-8859-15", "<?xml version='1.0' encoding='koi8-r'?><a>\xa4</a>", 1],
    ["the declaration", "", "<?xml version='1.0' encoding='windows-1252'?><a>\x80</a>", 0],
    ["UTF-8", "", "<a>\xe2\x82\xac</a>", 0],
  ])("is decoded by %s", async (_, parameter, body, disagreements) => {
    const bytes = typeof body === "string" ? Buffer.from(body, "latin1") : body;
    const { envelope, warnings } = await receive(`text/xml${parameter}`, bytes);
    expect([envelope.slice(-8), warnings.length]).toEqual(["<a>€</a>", disagreements]);
  });

  test.each([
    ["html", "text/xml", "<!DOCTYPE html><html><body>Sign in<br></body></html>"],
    ["html", "text/html", "<h1>Bad gateway</h1>"],
    ["soap", "text/html", `<?xml version="1.0"?>\n<!-- x -->${envelopeOf("")}`],
    ["xml", "", "<error/>"],
    ["json", "text/plain", '{"error": 1}'],
    ["text", "application/fastinfoset", "Not found"],
    ["empty", "multipart/related; boundary=b", ""],
  ])("%s under %j stays viewable", async (kind, type, body) => {
    expect(await receive(type, body)).toMatchObject({ kind, envelope: body, incomplete: false });
  });

  test("a body that is not text, or is refused, is kept as an attachment", async () => {
    const png = "\x89PNG\r\n\x1a\n\0\0";
    expect(await receive("image/png", Buffer.from(png, "latin1"))).toMatchObject({
      kind: "binary",
      attachments: [{ type: "image/png", content: png }],
    });
    expect(await receive("application/fastinfoset", Buffer.from([0xe0, 0, 0, 1]))).toMatchObject({
      incomplete: true,
      warnings: [expect.stringContaining("cut off at byte 4")],
      attachments: [{ content: "\xe0\0\0\x01" }],
    });
  });
});

test("a reply comes in the codec that the request's Accept header asks for", () => {
  expect(acceptHeader("fastinfoset", SOAP12)).toMatch(/^application\/soap\+fastinfoset, application\/soap\+xml,/);
  for (const codec of CODEC_NAMES) expect(replyCodec(codec, acceptHeader(codec, SOAP11))).toBe(codec);
  expect(replyCodec("text", "text/xml, application/fastinfoset")).toBe("fastinfoset");
  expect(replyCodec("fastinfoset", "text/xml, application/fastinfoset;q=0")).toBe("text");
});
