import { publicEncrypt } from "node:crypto";
import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { CIPHERS, KEY_IDENTIFIERS, KEY_TRANSPORTS, SIGNATURES } from "../../../server/src/security/algorithms";
import { encryptData, newKey } from "../../../server/src/security/ciphers";
import { inspectEnvelope } from "../../../server/src/security/incoming/inspect";
import { describeReport } from "../../../server/src/security/incoming/report";
import { secureEnvelope } from "../../../server/src/security/outgoing/secure";
import { NS } from "../../../server/src/xml/namespaces";
import { keyFolder, makeIdentity } from "../../support/certificates";
import { envelope, HEADERS, PAYLOAD, steps } from "../messages";

const folder = keyFolder();
afterAll(folder.remove);
const authority = makeIdentity("authority", { authority: true });
const server = makeIdentity("server", { issuer: authority });
const client = makeIdentity("client", { keyIdentifier: false });
const identities = {
  authority,
  server,
  client,
  expired: makeIdentity("server", { issuer: authority, notAfter: new Date(Date.now() - 1000) }),
  byLeaf: makeIdentity("client", { issuer: server }),
  forged: makeIdentity("client", { issuer: { cert: authority.cert, key: client.key } }),
};
for (const [name, identity] of Object.entries(identities)) folder.save(name, identity);

const resolvePath = folder.path;
const signAs = (name: string) => `sign key=${name}.key cert=${name}.crt`;
const [SIGN, ENCRYPT] = [signAs("server"), "encrypt cert=client.crt"];
const [VERIFY, DECRYPT] = ["verify trust=server.crt", "decrypt key=client.key"];
const secure = (...lines: string[]) => secureEnvelope(envelope({ header: HEADERS }), steps(...lines), { resolvePath });
const inspect = (text: string, ...lines: string[]) => inspectEnvelope(text, steps(...lines), { resolvePath });
const failuresOf = async (text: string, ...lines: string[]) =>
  (await inspect(text, ...lines)).report.failures.map(({ cause, message }) => `${cause}: ${message}`).join("\n");
const BODY = /<s:Body[^]*<\/s:Body>/;

test("the report says what was signed, by whom, and what was encrypted", async () => {
  const { text, report } = await inspect(
    await secure("timestamp", SIGN, `${ENCRYPT} parts=body,Account`),
    VERIFY,
    DECRYPT,
  );
  expect(text).toContain(PAYLOAD);
  expect(report.failures).toEqual([]);
  expect(describeReport(report)).toEqual([
    "Signed by CN=server, O=Tests (rsa-sha256): Body, Security/Timestamp, Header/To and Header/Action",
    "Encrypted (aes256-gcm, rsa-oaep): Header/Account",
    "Encrypted (aes256-gcm, rsa-oaep): Body",
    expect.stringMatching(/^Timestamp: fresh, signed, created .*, expires /),
  ]);
});

test("whatever is secured comes back whole, in either order", () => {
  const one = (table) => fc.constantFrom(...Object.keys(table));
  const shapes = fc.constantFrom(
    [envelope({ soap: NS.env, header: HEADERS }), PAYLOAD],
    [`<Envelope xmlns="${NS.soapenv}"><Header/><Body/></Envelope>`, "></Body>"],
    [
      `<wsse:Envelope xmlns:wsse="${NS.env}" xmlns:wsu="urn:x"><wsse:Body><wsu:a id="1"/><a id="1"/></wsse:Body></wsse:Envelope>`,
      "<wsu:a ",
    ],
  );
  const choices = fc.tuple(one(SIGNATURES), one(CIPHERS), one(KEY_TRANSPORTS), one(KEY_IDENTIFIERS), fc.boolean());
  return fc.assert(
    fc.asyncProperty(shapes, choices, async ([plain, content], [signature, cipher, transport, keyid, signFirst]) => {
      const both = [
        `${SIGN} signature=${signature} keyid=${keyid} prefixes=#default,xs`,
        `${ENCRYPT} cipher=${cipher} transport=${transport} keyid=${keyid}`,
      ];
      const secured = await secureEnvelope(plain, steps("timestamp", ...(signFirst ? both : both.reverse())), {
        resolvePath,
      });
      const { text, report } = await inspect(secured, `${VERIFY} parts=body,timestamp`, DECRYPT);
      expect(report).toMatchObject({ failures: [], encryptions: [{ part: "Body", cipher, transport }] });
      expect(text).toContain(content);
    }),
    { numRuns: 30 },
  );
});

test.each([
  ["a changed body", (xml) => xml.replace("Grüße", "Gruß"), /^digest: The digest of Body differs/],
  ["a changed header", (xml) => xml.replace("urn:to", "urn:me"), /^digest: The digest of Header\/To differs/],
  ["a reformatted body", (xml) => xml.replace("\r\n  <echo", "<echo"), /^digest: .*reformatted/],
  ["a changed digest", (xml) => xml.replace("<ds:DigestValue>", "$&AAAA"), /^signature: /],
  [
    "a Body moved into the header",
    (xml) => xml.replace(BODY, "<s:Body/>").replace("</s:Header>", () => `<w>${BODY.exec(xml)}</w></s:Header>`),
    /^unsigned: .*Body is not signed.*Header\/w\/Body/,
  ],
  ["a Body moved into another", (xml) => xml.replace(BODY, "<s:Body>$&</s:Body>"), /^unsigned: .*only Body\/Body/],
  ["a second Body", (xml) => xml.replace(BODY, "$&<s:Body/>"), /^malformed: .*more than one Body/],
  ["a doubled id", (xml) => xml.replace(BODY, "<w>$&</w>$&"), /^malformed: More than one element has the id/],
  [
    "an id doubled under another name",
    (xml) => xml.replace(/<wsa:To [^>]*wsu:Id=("[^"]*")/, "<w ID=$1/>$&"),
    /^malformed: More than one/,
  ],
  [
    "a second SignedInfo",
    (xml) => xml.replace("<ds:SignatureValue", "<ds:SignedInfo/>$&"),
    /^malformed: .*exactly one SignedInfo/,
  ],
  [
    "a Timestamp moved aside",
    (xml) => xml.replace(/<wsu:Timestamp.*<\/wsu:Timestamp>/, "<w>$&</w>"),
    /^timestamp: .*moved/,
  ],
  [
    "a second Timestamp",
    (xml) => xml.replace("<wsu:Timestamp", "<wsu:Timestamp/>$&"),
    /^malformed: .*more than one Timestamp/,
  ],
  ["a keyed hash", (xml) => xml.replace("rsa-sha256", "hmac-sha256"), /^unsupported: .*hmac-sha256/],
  [
    "a removed signature",
    (xml) => xml.replace(/<ds:Signature .*<\/ds:Signature>/, ""),
    /^unsigned: .*has no Signature/,
  ],
  ["a damaged certificate", (xml) => xml.replace(">MII", ">AAA"), /^malformed: .*damaged/],
  ["an answer without security", () => envelope(), /^unsigned: .*no Security header/],
  ["a page of HTML", () => "<html/>", /^malformed: /],
])("%s is rejected, and the real Body never shown as signed in its place", async (name, tamper, failure) => {
  const xml = tamper(await secure("timestamp", SIGN));
  expect(await failuresOf(xml, VERIFY)).toMatch(failure);
  const parts = (await inspect(xml, VERIFY)).report.signatures.flatMap((signature) => signature.parts);
  expect(parts.includes("Body")).toBe(name.includes("Timestamp"));
});

test("a namespace on the inclusive prefix list is protected, and only then", async () => {
  const rebound = async (line) => (await secure(line)).replace(`xmlns:xs="${NS.xs}"`, 'xmlns:xs="urn:other"');
  expect(await failuresOf(await rebound(SIGN), VERIFY)).toBe("");
  expect(await failuresOf(await rebound(`${SIGN} prefixes=xs`), VERIFY)).toMatch(/^signature: /);
});

test("parts= demands more than the Body", async () =>
  expect(await failuresOf(await secure(SIGN), `${VERIFY} parts=headers`)).toMatch(/Header\/Account is not signed/));

test.each([
  ["server", "authority", /^$/],
  ["client", "server", /^untrusted: .*"CN=client, O=Tests".*server\.crt/],
  ["expired", "authority", /^certificate-dates: .*"CN=server, O=Tests" expired on/],
  ["expired", "expired", /^certificate-dates: /],
  ["byLeaf", "server", /^untrusted: /],
  ["forged", "authority", /^untrusted: /],
  ["server", "absent", /^key: There is no file/],
])("signed by %s, trusting %s", async (signer, trusted, failure) =>
  expect(await failuresOf(await secure(signAs(signer)), `verify trust=${trusted}.crt`)).toMatch(failure),
);

test.each([
  [59, "", "fresh"],
  [61, "", "expired"],
  [61, " skew=5", "fresh"],
  [-59, "", "fresh"],
  [-61, "", "future"],
])("a minute's timestamp after %i seconds%s is %s", async (seconds, skew, state) => {
  const now = new Date();
  const xml = await secureEnvelope(envelope(), steps("timestamp 60", SIGN), { resolvePath, now });
  const { report } = await inspectEnvelope(xml, steps(VERIFY + skew), {
    resolvePath,
    now: new Date(+now + seconds * 1000),
  });
  expect(report.timestamp.state).toBe(state);
  expect(report.failures.map(({ cause }) => cause)).toEqual(state === "fresh" ? [] : ["timestamp"]);
});

test("decryption names its causes", async () => {
  const xml = await secure(SIGN, ENCRYPT);
  expect(await failuresOf(xml, "decrypt key=server.key")).toMatch(
    /^decryption: .*encrypted for the certificate number \d+ of "CN=client,O=Tests"[^\n]*$/,
  );
  expect(await failuresOf(xml, VERIFY)).toMatch(/Add @wss decrypt/);
  expect(await failuresOf(xml.replace(/(<s:Body.*<xenc:CipherValue>)/, "$1AAAA"), DECRYPT)).toMatch(
    /data in Body was changed/,
  );
});

test("a response from an untrusted signer can still be read", async () => {
  const { text, report } = await inspect(await secure(ENCRYPT, signAs("client")), VERIFY, DECRYPT);
  expect(report.failures.map(({ cause }) => cause)).toEqual(["untrusted"]);
  expect(text).toContain(PAYLOAD);
});

test.each([
  ["<Extra/>", /^$/],
  ["</s:Header><s:Body/><s:Header>", /more than one/],
  ["</Slot><Slot>", /not XML that can stand in its place/],
])("plain text %j cannot reshape a signed message", async (plain, failure) => {
  const key = newKey("aes128-gcm");
  const value = (bytes) => `<CipherData><CipherValue>${bytes.toString("base64")}</CipherValue></CipherData>`;
  const data =
    `<EncryptedData xmlns="${NS.xenc}"><EncryptionMethod Algorithm="${CIPHERS["aes128-gcm"].uri}"/><d:KeyInfo xmlns:d="${NS.ds}">` +
    `<EncryptedKey><EncryptionMethod Algorithm="${KEY_TRANSPORTS["rsa-oaep"].uri}"/>${value(publicEncrypt(client.cert, key))}` +
    `</EncryptedKey></d:KeyInfo>${value(encryptData("aes128-gcm", key, Buffer.from(plain)))}</EncryptedData>`;
  const xml = (await secure(SIGN)).replace(
    "</s:Header>",
    `${plain.includes("Slot") ? `<Slot>${data}</Slot>` : data}$&`,
  );
  expect(await failuresOf(xml, VERIFY, DECRYPT)).toMatch(failure);
});

test("without steps nothing fails, and the notes say what could be done", async () => {
  const { report } = await inspect(await secure(SIGN, ENCRYPT));
  expect(report).toMatchObject({
    failures: [],
    signatures: [],
    notes: [/@wss verify/, /@wss decrypt/].map((note) => expect.stringMatching(note)),
  });
  expect((await inspect(await secure(`${SIGN} digest=sha1`), VERIFY)).report.notes).toEqual([
    "The response uses weak cryptography: sha1.",
  ]);
});

test("damage anywhere gives a failure or leaves the body as it was signed", async () => {
  const xml = await secure("timestamp", SIGN, ENCRYPT);
  await fc.assert(
    fc.asyncProperty(fc.nat(xml.length), fc.nat(40), fc.constantFrom("", "A", "<x/>", '"'), async (at, cut, put) => {
      const { text, report } = await inspect(xml.slice(0, at) + put + xml.slice(at + cut), VERIFY, DECRYPT);
      expect(report.failures.length > 0 || text.includes(PAYLOAD)).toBe(true);
    }),
  );
});

test("more than 100 signatures are rejected by that limit", async () => {
  const signed = await secure(...Array(101).fill(`${SIGN} parts=body`));
  expect(await failuresOf(signed, VERIFY)).toContain("limit of 100 signatures");
});
