import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { decodeMessage } from "../../server/src/codecs/decode";
import { encodeMessage } from "../../server/src/codecs/encode";
import { bytesPayload } from "../../server/src/codecs/payload";
import { Spool } from "../../server/src/codecs/spool";
import { inlineAttachments } from "../../server/src/codecs/xop";
import { CIPHERS, DIGESTS, KEY_IDENTIFIERS, KEY_TRANSPORTS, SIGNATURES } from "../../server/src/security/algorithms";
import { inspectEnvelope } from "../../server/src/security/incoming/inspect";
import { secureEnvelope } from "../../server/src/security/outgoing/secure";
import { NS } from "../../server/src/xml/namespaces";
import { hasPeers, keyFolder, serviceUrl } from "../peers/peers";
import { startWss } from "../peers/wss-batch";
import { envelope, HEADERS, steps } from "../security/messages";
import { run, temporaryFolder } from "../support/cli";
import { available } from "../support/requirements";

const SIGN = "sign key=client.p12 password=changeit";
const ENCRYPT = "encrypt cert=server.crt";
const INCOMING = steps("decrypt key=client.key", "verify trust=server.crt parts=body,timestamp");
const options = (name, table) => Object.keys(table).map((value) => `${name}=${value}`);
const SIGNING = [
  ...options("signature", SIGNATURES),
  ...options("digest", DIGESTS),
  ...options("keyid", KEY_IDENTIFIERS),
];
const ENCRYPTING = [
  ...options("cipher", CIPHERS),
  ...options("transport", KEY_TRANSPORTS),
  ...options("keyid", KEY_IDENTIFIERS),
];
/** The Basic Security Profile allows neither AES-192 nor a certificate as a key identifier. */
const profileFor = (option) => (/aes192|x509/.test(option) ? ["bsp=false"] : []);

describe.skipIf(!hasPeers)("WS-Security against WSS4J", () => {
  let wss, context;
  beforeAll(async () => {
    const keys = await keyFolder();
    context = { resolvePath: (name) => join(keys, name) };
    wss = await startWss();
  });
  afterAll(() => wss?.stop());
  const secure = (message, ...lines) => secureEnvelope(message, steps(...lines), context);
  const verified = async (message, ...words) => {
    const verdict = await wss.verify(message, ...words);
    return verdict.ok ? verdict.verified.join(" ") : verdict.error;
  };

  describe.each([NS.soapenv, NS.env])("%s", (soap) => {
    const plain = envelope({ soap, header: HEADERS });
    const SIGNED = "signed:Action signed:Body signed:Timestamp signed:To timestamp";

    test.each([...SIGNING, "prefixes=xs,#default,wsa,absent"])("it verifies our signature with %s", async (option) => {
      expect(await verified(await secure(plain, "timestamp", `${SIGN} ${option}`), ...profileFor(option))).toBe(SIGNED);
    });

    test.each(ENCRYPTING)("it decrypts what we encrypt with %s", async (option) => {
      const secured = await secure(plain, "timestamp", SIGN, `${ENCRYPT} ${option}`);
      expect(secured).not.toContain("Grüße");
      expect(await verified(secured, ...profileFor(option))).toBe(`encrypted:Body ${SIGNED}`);
    });

    test.each(SIGNING)("we verify its signature with %s", async (option) => {
      const secured = await wss.secure(plain, "as=server", "timestamp", "sign", option);
      expect((await inspectEnvelope(secured, INCOMING, context)).report).toMatchObject({
        failures: [],
        signatures: [{ signer: { subject: "CN=server, O=Peers" }, parts: ["Body", "Security/Timestamp"] }],
        timestamp: { state: "fresh", signed: true },
      });
    });

    test.each(ENCRYPTING)("we decrypt what it encrypts with %s", async (option) => {
      const secured = await wss.secure(plain, "as=server", "timestamp", "sign", "encrypt", option);
      const { text, report } = await inspectEnvelope(secured, INCOMING, context);
      const [name, value] = option.split("=");
      expect(report).toMatchObject({
        failures: [],
        encryptions: [{ part: "Body", ...(name !== "keyid" && { [name]: value }) }],
      });
      expect(text).toContain("Grüße");
    });

    test.each([
      [["username alice wonderland"], "username-text"],
      [["username alice wonderland nonce=on"], "username-text"],
      [["username alice wonderland created=on", "timestamp 60 milliseconds=off"], "timestamp username-text"],
      [["username alice wonderland digest"], "username-digest"],
      [[ENCRYPT, `${SIGN} parts=body`], "encrypted:Body signed:Body"],
      [[`${SIGN} parts=body,token`], "signed:BinarySecurityToken signed:Body"],
      [[`${SIGN} parts=body`, `${SIGN} parts=signature`], "signed:Body signed:Signature"],
      [[`${SIGN} parts=body`, `${ENCRYPT} parts=body,signature`], "encrypted:Body encrypted:Signature signed:Body"],
      [[`${SIGN} parts=text`, `${ENCRYPT} parts=text`], "encrypted:text signed:text"],
      [[`${SIGN} parts=Account`, `${ENCRYPT} parts={urn:bank}Account`], "encrypted:Account signed:Account"],
      [
        ["username alice wonderland", `${SIGN} parts=body,username`, `${ENCRYPT} parts=username,body`],
        "encrypted:Body encrypted:UsernameToken signed:Body signed:UsernameToken username-text",
      ],
    ])("it accepts %j", async (lines, expected) => {
      expect(await verified(await secure(plain, ...lines))).toBe(expected);
    });

    test("it finds the header of an actor", async () => {
      expect(await verified(await secure(plain, "header actor=urn:gate", "timestamp"), "actor=urn:gate")).toBe(
        "timestamp",
      );
    });

    test.each([
      ["sign", "encrypt"],
      ["encrypt", "sign"],
    ])("we undo its %s, then %s", async (...order) => {
      const header = order[0] === "sign" ? ["header=Account"] : [];
      const secured = await wss.secure(plain, "as=server", "timestamp", ...order, ...header);
      const { text, report } = await inspectEnvelope(secured, INCOMING, context);
      expect(report.failures).toEqual([]);
      expect(report.encryptions.map(({ part }) => part)).toEqual(
        header.length > 0 ? ["Header/Account", "Body"] : ["Body"],
      );
      expect(text).toMatch(/A-17[^]*Grüße/);
    });
  });

  test("we decrypt a key under OAEP with two different hashes", async () => {
    const secured = await wss.secure(envelope(), "as=server", "timestamp", "sign", "encrypt", "oaep=sha256");
    const { report } = await inspectEnvelope(secured, INCOMING, context);
    expect(report).toMatchObject({ failures: [], encryptions: [{ transport: "rsa-oaep-sha256" }] });
  });

  test("a signature over an attachment holds after its journey as MTOM", async () => {
    const attachments = [{ id: "scan", type: "image/png", payload: bytesPayload(Buffer.alloc(5000, "\r\n\0ÿ")) }];
    const plain = { envelope: envelope({ body: "<scan>cid:scan</scan>" }), contentType: "text/xml", attachments };
    const inlined = await inlineAttachments(plain);
    const sent = await encodeMessage({ ...inlined, envelope: await secure(inlined.envelope, SIGN) }, "mtom");
    const spool = new Spool();
    onTestFinished(() => spool.dispose());
    const { message } = await decodeMessage({ "content-type": sent.contentType }, sent.payload, spool);
    expect(message.envelope).toContain("xop:Include");
    expect(await verified((await inlineAttachments(message, "includes")).envelope)).toBe("signed:Body");
  });

  test("it refuses a wrong password and a changed body, so its verdicts mean something", async () => {
    expect((await wss.verify(await secure(envelope(), "username alice wrong digest"))).ok).toBe(false);
    expect((await wss.verify((await secure(envelope(), SIGN)).replace("Grüße", "Gruesse"))).ok).toBe(false);
  });

  test.each([
    ["digest", ["as=server"], (xml) => xml.replace("Grüße", "Gruesse")],
    ["untrusted", ["as=stranger"], (xml) => xml],
    ["untrusted", ["as=stranger", "keyid=ski"], (xml) => xml],
    ["timestamp", ["as=server", "ttl=1"], (xml) => xml],
    [
      "unsigned",
      ["as=server"],
      (xml) => xml.replace(/(<\/s:Header>)\s*(<s:Body[^]*<\/s:Body>)/, "<w>$2</w>$1<s:Body/>"),
    ],
    ["malformed", ["as=server"], (xml) => xml.replace(/(<\/s:Header>)\s*(<s:Body[^]*<\/s:Body>)/, "<w>$2</w>$1$2")],
  ])("we reject its message as %s (%j)", async (cause, words, tamper) => {
    const secured = tamper(await wss.secure(envelope(), "timestamp", "sign", ...words));
    const { report } = await inspectEnvelope(secured, INCOMING, { ...context, now: new Date(Date.now() + 5000) });
    expect(report.failures.map((failure) => failure.cause)).toEqual([cause]);
  });

  test.each([
    ["wss-username", ["username alice wonderland digest"], [], "username-digest"],
    ["wss-signed", ["timestamp", SIGN], INCOMING, "signed:Body signed:Timestamp timestamp"],
    ["wss-encrypted", ["timestamp", SIGN, ENCRYPT], INCOMING, "encrypted:Body signed:Body signed:Timestamp timestamp"],
  ])("the service %s answers", async (service, outgoing, incoming, expected) => {
    const [url, body] = [await serviceUrl(service), await secure(envelope(), ...outgoing)];
    const answer = await new Promise<string>((resolve, reject) => {
      const headers = { "Content-Type": "text/xml; charset=utf-8" };
      request(url, { method: "POST", headers }, (response) => resolve(text(response)))
        .on("error", reject)
        .end(body);
    });
    const inspection = await inspectEnvelope(answer, incoming, context);
    expect(inspection.report.failures).toEqual([]);
    expect(inspection.text).toContain(`<verified>${expected}</verified>`);
  });

  describe.skipIf(!available(spawnSync("xmlsec1", ["--version"]).status === 0, "xmlsec1"))("and xmlsec1", () => {
    const IDS = ["Body", "Timestamp", "To", "Action"].flatMap((name) => ["--id-attr:Id", name]);

    test.each([...options("signature", SIGNATURES), "prefixes=xs,#default"])("it verifies our %s", async (option) => {
      const cwd = temporaryFolder({
        "m.xml": await secure(envelope({ header: HEADERS }), "timestamp", `${SIGN} ${option}`),
      });
      const args = ["--verify", "--pubkey-cert-pem", context.resolvePath("client.crt"), ...IDS, "m.xml"];
      expect(await run("xmlsec1", args, { cwd })).toMatchObject({ status: 0, stderr: expect.stringContaining("4/4") });
    });

    const INCLUSIVE = "http://www.w3.org/TR/2001/REC-xml-c14n-20010315";
    test.each([
      [INCLUSIVE, "#b", "", "Body"],
      [`${INCLUSIVE}#WithComments`, "#b", `${NS.ec}WithComments`, "Body"],
      [NS.ec, "", `${NS.ds}enveloped-signature`, "Envelope"],
    ])("we verify its %s of %j with transform %j", async (method, uri, transform, part) => {
      const header =
        `<o:Security xmlns:o="${NS.wsse}"><Signature xmlns="${NS.ds}"><SignedInfo><!-- c -->` +
        `<CanonicalizationMethod Algorithm="${method}"/><SignatureMethod Algorithm="${SIGNATURES["rsa-sha256"].uri}"/>` +
        `<Reference URI="${uri}">${transform && `<Transforms><Transform Algorithm="${transform}"/></Transforms>`}` +
        `<DigestMethod Algorithm="${DIGESTS.sha256.uri}"/><DigestValue/></Reference></SignedInfo>` +
        `<SignatureValue/><KeyInfo><X509Data/></KeyInfo></Signature></o:Security>`;
      const template = envelope({ header })
        .replace("<s:Envelope", '<?go on?><s:Envelope xml:lang="de"')
        .replace("<s:Body", '<s:Body Id="b"');
      const cwd = temporaryFolder({ "t.xml": template, key: readFileSync(context.resolvePath("server.p12")) });
      const { stdout } = await run("xmlsec1", ["--sign", "--pkcs12", "key", "--pwd", "changeit", ...IDS, "t.xml"], {
        cwd,
      });
      const { report } = await inspectEnvelope(stdout, steps("verify trust=server.crt"), context);
      expect(report).toMatchObject({ failures: [], signatures: [{ parts: [part] }] });
    });
  });
});
