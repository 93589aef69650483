import { expect, test } from "vitest";
import { readSecurityDirective } from "../../server/src/security/directive";
import { describePolicy } from "../../server/src/wsdl/policy/describe";
import { directivesFor, missingDirectives } from "../../server/src/wsdl/policy/directives";
import { policyOf } from "../../server/src/wsdl/policy/policy";
import { NS } from "../../server/src/xml/namespaces";
import { parseXml } from "../../server/src/xml/parser/parse";

function wsdl(content: string, wsp: string = NS.wsp, uri = "file:///a.wsdl") {
  const prefixes = ["sp", "wsu", "wsam", "wsap", "wsaw", "wsoma"]
    .map((prefix) => `xmlns:${prefix}="${NS[prefix]}"`)
    .join(" ");
  const document = parseXml(
    `<definitions xmlns="${NS.wsdl}" xmlns:wsp="${wsp}" xmlns:v="urn:v" ${prefixes}>${content}</definitions>`,
    uri,
  );
  expect(document.problems).toEqual([]);
  return document;
}

/** The subject is the last element of the first document. */
const policyIn = (...documents) => policyOf([documents[0].root.children.at(-1)], documents);
const policy = (assertions: string) => policyIn(wsdl(`<binding><wsp:Policy>${assertions}</wsp:Policy></binding>`));
const sp = (name: string, ...nested: string[]) =>
  `<sp:${name}><wsp:Policy>${nested.join("")}</wsp:Policy></sp:${name}>`;
const lines = (demands) =>
  directivesFor(demands).map(({ line }) => line.replace(/ (key|cert|trust)=\S+| (password=)?\{\{.*?\}\}/g, ""));

const USER = sp("SupportingTokens", sp("UsernameToken"));
const https = (...nested: string[]) => sp("TransportBinding", sp("TransportToken", sp("HttpsToken", ...nested)));
const NEVER = `<sp:X509Token sp:IncludeToken="${NS.sp}/IncludeToken/Never"><wsp:Policy><sp:RequireThumbprintReference/></wsp:Policy></sp:X509Token>`;
const asymmetric = (suite: string, ...more: string[]) =>
  sp(
    "AsymmetricBinding",
    sp("InitiatorToken", sp("X509Token")),
    sp("RecipientToken", NEVER),
    sp("AlgorithmSuite", `<sp:${suite}/>`),
    ...more,
  );
const BODY = "<sp:SignedParts><sp:Body/></sp:SignedParts><sp:EncryptedParts/>";

test.each([NS.wsp, NS.wsp2004, NS.wsp2006])("every way to attach a policy in %s", (wsp) => {
  const shared = `<wsp:Policy wsu:Id="p" Name="urn:p">${USER}</wsp:Policy>`;
  for (const binding of [
    `<binding><wsp:Policy>${USER}</wsp:Policy></binding>`,
    `<binding><wsp:PolicyReference URI="#p"/></binding>`,
    `<binding><wsp:Policy><wsp:PolicyReference URI="urn:p"/></wsp:Policy></binding>`,
    `<binding wsp:PolicyURIs="#p urn:p"/>`,
  ]) {
    expect(directivesFor(policyIn(wsdl(shared + binding, wsp))).map(({ line }) => line)).toEqual([
      "@wss username {{$secret SERVICE_USER}} {{$secret SERVICE_PASSWORD}}",
    ]);
  }
});

test("a reference finds the document that it names, and reports what is nowhere", () => {
  const main = wsdl(
    `<wsp:Policy wsu:Id="p"/><binding wsp:PolicyURIs="b.wsdl#p"><wsp:PolicyReference URI="#gone"/></binding>`,
  );
  const other = wsdl(`<wsp:Policy xml:id="p">${USER}</wsp:Policy>`, NS.wsp, "file:///b.wsdl");
  expect(policyIn(main, other)).toMatchObject({ username: { password: "text" }, unresolved: ["#gone"] });
});

test("circles, doubling references and endless options all end", () => {
  const refer = (id) => `<wsp:PolicyReference URI="#p${id}"/>`;
  const chain = Array.from(
    { length: 40 },
    (_, n) => `<wsp:Policy wsu:Id="p${n}"><v:a/>${refer((n + 1) % 40).repeat(2)}</wsp:Policy>`,
  );
  expect(policyIn(wsdl(`${chain.join("")}<binding>${refer(0)}</binding>`)).unresolved).toEqual(["#p0"]);
  const choice = `<wsp:ExactlyOne>${sp("SupportingTokens", sp("KerberosToken"))}${USER}</wsp:ExactlyOne>`;
  const options = '<v:a wsp:Optional="true"/>'.repeat(40);
  expect(policy(options + choice + options)).toMatchObject({
    truncated: true,
    unsupported: [],
    username: {},
    unknown: [],
  });
  expect(policy("<wsp:All>".repeat(3000) + "</wsp:All>".repeat(3000)).truncated).toBe(true);
});

test.each([
  [
    "<wsam:Addressing><wsp:Policy/></wsam:Addressing>",
    { addressing: { version: "1.0", required: true }, mtom: undefined },
  ],
  ['<wsap:UsingAddressing wsp:Optional="true"/>', { addressing: { version: "2004", required: false } }],
  ["<wsoma:OptimizedMimeSerialization/>", { mtom: { required: true }, addressing: undefined }],
  ["<v:Tuning/>", { unknown: ["Tuning"], unsupported: [] }],
  ["<v:RMAssertion/>", { unsupported: ["reliable messaging (WS-ReliableMessaging)"] }],
  ["<wsp:ExactlyOne/>", { unsupported: ["a policy that allows no alternative at all"] }],
  [sp("SupportingTokens", sp("KerberosToken")), { unsupported: ["Kerberos tickets"] }],
  [`${asymmetric("Basic128")}<sp:SignedElements/>`, { unsupported: ["parts chosen by XPath (SignedElements)"] }],
])("%s", (assertions, expected) => expect(policy(assertions)).toMatchObject(expected));

test("UsingAddressing counts outside a policy too", () =>
  expect(policyIn(wsdl("<binding><wsaw:UsingAddressing/></binding>")).addressing).toEqual({
    version: "1.0",
    required: false,
  }));

test.each([
  ["Basic over HTTPS", https("<sp:HttpBasicAuthentication/>"), ["@auth basic"]],
  [
    "WCF's NTLM",
    '<h:NtlmAuthentication xmlns:h="http://schemas.microsoft.com/ws/06/2004/policy/http"/>',
    ["@auth ntlm"],
  ],
  [
    "a client certificate",
    sp("TransportBinding", sp("TransportToken", '<sp:HttpsToken RequireClientCertificate="true"/>')),
    ["@tls"],
  ],
  ["parts that HTTPS protects", https() + BODY, []],
  [
    "WCF's certificate over HTTPS",
    sp("TransportBinding", "<sp:IncludeTimestamp/>") +
      sp(
        "EndorsingSupportingTokens",
        sp("X509Token"),
        `<sp:SignedParts><sp:Header Name="To" Namespace="${NS.wsa}"/></sp:SignedParts>`,
      ),
    ["@wss timestamp", "@wss sign parts=timestamp,addressing signature=rsa-sha1"],
  ],
  [
    "encryption before signing",
    asymmetric("TripleDesSha256Rsa15", "<sp:EncryptBeforeSigning/>") + BODY,
    [
      "@wss encrypt cipher=3des transport=rsa-1_5 keyid=thumbprint",
      "@wss sign parts=body",
      "@wss decrypt",
      "@wss verify",
    ],
  ],
  [
    "headers, of which one would break out of its line",
    `${asymmetric("Basic256Sha256")}<sp:SignedParts><sp:Header Name="A" Namespace="urn:a"/><sp:Header Namespace="{$env X}&#10;POST"/></sp:SignedParts>`,
    ["@wss sign parts={urn:a}A?", "@wss verify parts={urn:a}A?"],
  ],
  [
    "a password that we could not encrypt",
    sp("SymmetricBinding") + sp("SignedEncryptedSupportingTokens", sp("UsernameToken")),
    [],
  ],
])("the directives for %s", (_, assertions, expected) => {
  const demands = policy(assertions);
  expect(lines(demands)).toEqual(expected);
  for (const { name, args } of directivesFor(demands))
    if (name === "wss") expect(readSecurityDirective(args).kind).toBe("step");
});

test("a request lacks nothing once it meets any alternative, by directive or by hand", () => {
  const either = policy(
    https(`<wsp:ExactlyOne><sp:HttpBasicAuthentication/><sp:RequireClientCertificate/><v:Ticket/></wsp:ExactlyOne>`) +
      USER,
  );
  const lacks = (request) => missingDirectives(either, { directives: [], ...request }).map(({ reason }) => reason);
  expect(lacks({})).toEqual(["HTTP authentication", "a UsernameToken"]);
  expect(lacks({ directives: [{ name: "tls", args: ["insecure"] }] })).toHaveLength(2);
  expect(lacks({ directives: [{ name: "tls", args: ["key=a"] }] })).toEqual(["a UsernameToken"]);
  const written = `<Envelope xmlns="${NS.env}"><Header><Security xmlns="${NS.wsse}"><UsernameToken/></Security></Header></Envelope>`;
  expect(lacks({ headers: ["Authorization"], envelope: parseXml(written).root })).toEqual([]);
});

test("a policy in plain words", () => {
  expect(describePolicy(policy(""))).toEqual([]);
  expect(
    describePolicy(
      policy(`${asymmetric("Basic128") + BODY + sp("SupportingTokens", sp("SamlToken"))}<wsaw:UsingAddressing/>`),
    ),
  ).toEqual([
    "Needs a signature by your certificate over the body (rsa-sha1).",
    "Needs the body encrypted for the service's certificate (aes128-cbc).",
    "The response has a signature over the body.",
    "The response is encrypted for your certificate.",
    "Needs WS-Addressing 1.0.",
    "Needs what Castile cannot do: SAML tokens.",
  ]);
});
