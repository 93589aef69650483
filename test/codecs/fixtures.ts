import fc from "fast-check";
import { SaxesParser } from "saxes";
import { decodeMessage } from "../../server/src/codecs/decode";
import type { Attachment } from "../../server/src/codecs/message";
import { bytesPayload, concatPayloads, type Payload, readPayload } from "../../server/src/codecs/payload";
import { Spool } from "../../server/src/codecs/spool";
import { escapeAttribute, escapeText } from "../../server/src/xml/escape";

export const SOAP11 = "text/xml; charset=utf-8";
export const SOAP12 = 'application/soap+xml; charset=utf-8; action="urn:act"';

export function envelopeOf(body: string) {
  return `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body>${body}</s:Body></s:Envelope>`;
}

export function attachment(id: string, content: string | Uint8Array, more: Partial<Attachment> = {}): Attachment {
  return { id, type: "application/octet-stream", payload: bytesPayload(content), ...more };
}

/** A decoded message as plain data. Each attachment's `content` has a character per byte. */
export async function receive(contentType: string, body: string | Uint8Array | Payload) {
  const spool = new Spool();
  const payload = typeof body === "object" && "open" in body ? body : bytesPayload(body);
  const { message, ...rest } = await decodeMessage({ "Content-Type": contentType }, payload, spool);
  const attachments = [];
  for (const { payload, ...facts } of message.attachments) {
    attachments.push({ ...facts, content: (await readPayload(payload)).toString("latin1") });
  }
  await spool.dispose();
  return { ...rest, ...message, attachments };
}

/** The bytes as a stream whose chunks take the sizes in turn. */
export function inChunks(bytes: Uint8Array, sizes: number[]) {
  const chunks = [];
  for (let at = 0; at < bytes.length;) {
    chunks.push(bytesPayload(bytes.subarray(at, (at += sizes[chunks.length % sizes.length]))));
  }
  return concatPayloads(chunks);
}

/** What a document means, by saxes alone: equal for two texts that differ only in spelling. */
export function infoset(xml: string) {
  const parser = new SaxesParser({ xmlns: true });
  const events: string[] = [];
  let depth = 0;
  const characters = (text: string) => {
    if (depth > 0 && text !== "") events.push((events.at(-1)?.startsWith("'") ? events.pop() : "'") + text);
  };
  parser.on("opentag", ({ name, uri, attributes }) => {
    const plain = Object.values(attributes).filter(({ name }) => !/^xmlns(:|$)/.test(name));
    const declared = Object.values(attributes).filter(({ name, value }) => /^xmlns(:(?!xml$)|$)/.test(name) && value);
    const written = [...plain, ...declared].map(({ name, uri, value }) => `${name}{${uri}}=${value}`);
    events.push(`<${name}{${uri}} ${written.sort().join(" ")}`);
    depth++;
  });
  parser.on("closetag", () => void events.push(`/${--depth}`));
  parser.on("text", characters);
  parser.on("cdata", characters);
  parser.on("comment", (text) => void events.push(`!${text}`));
  parser.on("processinginstruction", ({ target, body }) => void events.push(`?${target} ${body}`));
  parser.write(xml).close();
  return events;
}

const pieces = (...units: string[]) =>
  fc.oneof(
    fc.string({ unit: fc.constantFrom(...units), maxLength: 12 }),
    fc.string({ unit: fc.constantFrom(...units), maxLength: 400, size: "max" }),
  );
const text = fc.oneof(
  pieces(..."ab <>&\"'\n\r\té€語😀"),
  pieces(..."0123456789-+.E "),
  pieces(..."0123456789-:TZ"),
  fc.uint8Array({ minLength: 760, maxLength: 800 }).map((bytes) => Buffer.from(bytes).toString("base64")),
  fc.constantFrom("true", "again"),
);
const localName = fc.oneof(
  fc.constantFrom("a", "b", "größe", "名前", "long".repeat(20), "longer".repeat(60)),
  fc.nat(99).map((number) => `n${number}`),
);
const name = fc.tuple(fc.constantFrom("", "", "p:", "q:"), localName).map((parts) => parts.join(""));

/** Well-formed documents with every kind of node, and with lengths on both sides of each form's bounds. */
export const documents = fc
  .letrec<{ element: string; node: string }>((tie) => ({
    element: fc
      .tuple(
        name,
        fc.constantFrom("", "", "", " xmlns='urn:#'", " xmlns=''", " xmlns:p='urn:#'", " xml:lang='de'"),
        fc.uniqueArray(fc.tuple(name, text), { maxLength: 3, selector: ([written]) => written }),
        fc.array(tie("node"), { maxLength: 5 }),
      )
      .map(([tag, extra, attributes, nodes]) => {
        const written = attributes.map(([key, value]) => ` ${key}="${escapeAttribute(value)}"`).join("");
        return `<${tag}${extra}${written}>${nodes.join("")}</${tag}>`;
      }),
    node: fc.oneof(
      { maxDepth: 4, depthSize: "max" },
      text.map(escapeText),
      { arbitrary: tie("element"), weight: 2 },
      fc.constantFrom("<!--note é-->", "<!---->", "<?go now?>", "<?stop?>", "<![CDATA[<raw> & ]]>"),
    ),
  }))
  .element.map((xml) => {
    let count = 0;
    const distinct = xml.replaceAll("urn:#", () => `urn:n${++count}`);
    return `<root xmlns:p="urn:p" xmlns:q="urn:q">${distinct}</root>`;
  });

/** Uses `count` names and values twice each, so that indexes need their longer forms. */
export function withManyNames(count: number) {
  const once = Array.from({ length: count }, (_, n) => `<e${n} a${n}="v${n}">t${n}</e${n}>`).join("");
  return `<r>${once}${once}</r>`;
}

export function hex(digits: string) {
  return Buffer.from(digits.replace(/\s/g, ""), "hex");
}

/** A Fast Infoset document: `<v>` with these octets as its content. */
export function withContent(content: string) {
  return hex(`e0000001 00 3c 00 76 ${content} ff`);
}

/** Character chunks in each encoding of X.891, spelled out from annex C, and the text that they stand for. */
export const ENCODED_CHUNKS = [
  ["UTF-16", "86 03 00e9 d83d de00", "é😀"],
  ["the numeric alphabet", "88 02 00 a1 c5 df", "-1.5E"],
  ["the date and time alphabet", "88 06 00 12 b3 0d", "12:30Z"],
  ["hexadecimal", "8c 01 0aff", "0AFF"],
  ["base64", "8c 06 01 01020304", "AQIDBA=="],
  ["short", "8c 0a 01 0001 7fff", "1 32767"],
  ["int", "8c 0e 05 ffffffff 00010000", "-1 65536"],
  ["long", "8c 12 05 7fffffffffffffff", "9223372036854775807"],
  ["boolean", "8c 14 1a", "true false true"],
  ["float", "8c 1a 05 501502f9 ff800000", "1.0E10 -INF"],
  ["double", "8c 1e 05 3ddb7cdfd9d7bdbb", "1.0E-10"],
  ["uuid", "8c 22 0d 123e4567e89b12d3a456426614174000", "123e4567-e89b-12d3-a456-426614174000"],
  ["cdata", "8c 25 613c", "a&lt;"],
];
