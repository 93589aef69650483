import { createHash } from "node:crypto";
import { afterAll, expect, test } from "vitest";
import { maskEnvelope } from "../../../server/src/security/mask";
import { secureEnvelope } from "../../../server/src/security/outgoing/secure";
import { NS } from "../../../server/src/xml/namespaces";
import { parseXml } from "../../../server/src/xml/parser/parse";
import { walk } from "../../../server/src/xml/tree";
import { keyFolder, makeIdentity } from "../../support/certificates";
import { envelope, HEADERS, steps } from "../messages";

const folder = keyFolder();
afterAll(folder.remove);
folder.save("client", makeIdentity("client"));
folder.write("both.crt", makeIdentity("client").cert + makeIdentity("server").cert);
const SIGN = "sign key=client.key cert=client.crt";
const now = new Date("2030-01-02T03:04:05.678Z");
const secure = (text: string, ...lines: string[]) =>
  secureEnvelope(text, steps(...lines), { resolvePath: folder.path, now });

function find(xml: string, name: string) {
  const found = [];
  walk(parseXml(xml).root, (element) => void (element.localName === name && found.push(element)));
  return found;
}
const layoutOf = (xml: string) =>
  find(xml, "Security")[0]
    .children.map(({ localName }) => localName)
    .join(" ");

test("a password digest is over the raw nonce, the UTC time and the password", async () => {
  const xml = await secure(envelope(), "username alice pä<ss digest");
  const [nonce, created, digest] = ["Nonce", "Created", "Password"].map((name) => find(xml, name)[0].text);
  expect(created).toBe("2030-01-02T03:04:05.678Z");
  const input = Buffer.concat([Buffer.from(nonce, "base64"), Buffer.from(`${created}pä<ss`)]);
  expect(digest).toBe(createHash("sha1").update(input).digest("base64"));
  expect(await secure(envelope(), "username alice pä<ss digest")).not.toContain(nonce);
});

test.each([
  ["", "Username Password"],
  [" nonce=on", "Username Password Nonce"],
  [" created=on", "Username Password Created"],
  [" digest nonce=off", "Username Password Created"],
])("nonce and created are switches of their own: %j", async (words, expected) => {
  const [token] = find(await secure(envelope(), `username alice a&b${words}`), "UsernameToken");
  expect(token.children.map(({ localName }) => localName).join(" ")).toBe(expected);
});

test("a timestamp runs from now", async () =>
  expect(
    find(await secure(envelope(), "timestamp 60 milliseconds=off"), "Timestamp")[0].children.map(({ text }) => text),
  ).toEqual(["2030-01-02T03:04:05Z", "2030-01-02T03:05:05Z"]));

test("signing adds the header and ids, and reformats nothing", async () => {
  const plain = `<?xml version="1.0"?>\r\n${envelope({ header: HEADERS })}<!-- end -->`;
  const xml = await secure(plain, "timestamp", SIGN);
  expect(xml.replace(/<wsse:Security[^]*<\/wsse:Security>| xmlns:wsu="[^"]*" wsu:Id="[^"]*"/g, "")).toBe(plain);
  expect(find(xml, "DigestValue")).toHaveLength(4);
});

test("steps for the response leave the request alone", async () =>
  expect(await secure("not even XML", "verify trust=x", "decrypt key=y")).toBe("not even XML"));

test.each([
  [NS.soapenv, 's:mustUnderstand="1" s:actor="urn:gate"'],
  [NS.env, 's:mustUnderstand="true" s:role="urn:gate"'],
])("the header's attributes in %s", async (soap, attributes) => {
  expect(await secure(envelope({ soap }), "timestamp", "header actor=urn:gate")).toContain(attributes);
  expect(await secure(envelope({ soap }), "timestamp", "header mustunderstand=off")).not.toContain("mustUnderstand");
});

test("it merges with the user's header, and leaves another actor's alone", async () => {
  const other = `<o:Security xmlns:o="${NS.wsse}" s:actor="urn:other"/>`;
  const xml = await secure(
    envelope({ header: `<o:Security xmlns:o="${NS.wsse}"><Ticket/></o:Security>${other}` }),
    "timestamp",
  );
  expect(layoutOf(xml)).toBe("Timestamp Ticket");
  expect(xml).toContain('<o:Security s:mustUnderstand="1"');
  expect(xml).toContain(other);
});

test("whatever is used stands before what uses it", async () =>
  expect(
    layoutOf(
      await secure(envelope(), "username a b", "timestamp", SIGN, "encrypt cert=client.crt parts=body,username"),
    ),
  ).toBe("Timestamp EncryptedKey EncryptedData BinarySecurityToken Signature"));

test.each([
  [envelope(), [`${SIGN} parts=timestamp`, "timestamp"], 'no part "timestamp" to sign'],
  [envelope(), [`${SIGN} parts=addressing`], "none of the parts"],
  [envelope(), [SIGN, `${SIGN} parts=text`], "would break the earlier signature"],
  [envelope(), ["timestamp", "timestamp"], "already has a Timestamp"],
  [envelope(), ["encrypt cert=both.crt"], "Choose the service's with alias="],
  [envelope(), ["username a b\u0001"], "control character"],
  [envelope({ body: "<a>" }), ["timestamp"], "not well-formed"],
  [`<!DOCTYPE e>${envelope()}`, ["timestamp"], "DOCTYPE"],
  ["<order/>", ["timestamp"], "needs a SOAP envelope"],
])("a step that cannot be done says why: %#", (text, lines, cause) =>
  expect(secure(text, ...lines)).rejects.toThrow(cause),
);

test("masking hides passwords and digests, and nothing else", async () => {
  for (const line of ["username alice hunter2", "username alice hunter2 digest"]) {
    const xml = await secure(envelope(), line);
    expect(maskEnvelope(xml)).toBe(xml.replace(find(xml, "Password")[0].text, "********"));
  }
  expect(maskEnvelope("<o:UsernameToken><o:Password><![CDATA[hunter2]]></o:Password>")).not.toContain("hunter2");
});
