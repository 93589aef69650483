import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { readSecurityDirective } from "../../server/src/security/directive";
import { describePolicy } from "../../server/src/wsdl/policy/describe";
import { directivesFor, missingDirectives } from "../../server/src/wsdl/policy/directives";
import { policyOf } from "../../server/src/wsdl/policy/policy";
import { NS } from "../../server/src/xml/namespaces";
import { parseXml } from "../../server/src/xml/parser/parse";
import { childNamed, childrenNamed, valueOf } from "../../server/src/xml/tree";
import { corpusPath, hasCorpus } from "../support/shared";

const EXAMPLES = "fixtures/cxf/ws-security-examples/org/apache/cxf/systest/wssec/examples";

/** The policy of the first operation of each binding in a folder, by file and binding. */
function policiesIn(folder: string, pattern = /\.wsdl$/) {
  const files = readdirSync(corpusPath(folder)).filter((name) => pattern.test(name));
  const documents = files.map((name) => parseXml(readFileSync(corpusPath(folder, name), "utf8"), name));
  const policies = documents.flatMap((document) => {
    return childrenNamed(document.root, NS.wsdl, "binding").map((binding) => {
      const operation = childNamed(binding, NS.wsdl, "operation");
      const subjects = [binding, operation, operation && childNamed(operation, NS.wsdl, "input")].filter(Boolean);
      const policy = policyOf(subjects, documents);
      expect(policy.unresolved).toEqual([]);
      return [`${document.uri} ${valueOf(binding, "name")}`, policy];
    });
  });
  return Object.fromEntries(policies);
}

function summary(policy) {
  const lines = directivesFor(policy).map(({ line }) =>
    line.replace(/ (key|cert|trust)=\S+| (password=)?\{\{.*?\}\}/g, ""),
  );
  return [...lines, ...policy.unsupported.map((name) => `no ${name}`)].join("; ");
}

const SYMMETRIC = "no the symmetric binding (one key shared by both sides)";
const ANSWER = "@wss decrypt; @wss verify parts=body,timestamp";
const SAML_OVER_TLS = "@tls; @wss timestamp; no SAML tokens";

/** Model-labelled from the policies' text. The FIPS variants differ only in their cipher. */
const expected = (cipher: string) => ({
  Plaintext: "@wss username",
  PlaintextNoPassword: "@wss username",
  Digest: "@wss username digest",
  TLSSupporting: "@wss timestamp; @wss username",
  AsymmetricSESupporting:
    "@wss timestamp; @wss username; @wss sign parts=body,timestamp,username signature=rsa-sha1; " +
    `@wss encrypt parts=body,username cipher=${cipher} keyid=ski; ${ANSWER}`,
  AsymmetricEncrSupporting: `@wss username digest; @wss encrypt parts=body,username cipher=${cipher}; @wss verify`,
  SymmetricSESupporting: SYMMETRIC,
  AsymmetricSignEncrypt: `@wss timestamp; @wss sign parts=body,timestamp signature=rsa-sha1; @wss encrypt cipher=${cipher} keyid=ski; ${ANSWER}`,
  AsymmetricProtectTokens: `@wss timestamp; @wss sign parts=body,timestamp,token signature=rsa-sha1; @wss encrypt cipher=${cipher} keyid=ski; ${ANSWER}`,
  SymmetricSignEncrypt: `no derived keys; ${SYMMETRIC}`,
  SymmetricEndorsing: `no derived keys; ${SYMMETRIC}`,
  Bearer: "no SAML tokens",
  TLSSenderVouches: SAML_OVER_TLS,
  TLSHOKSignedEndorsing: SAML_OVER_TLS,
  TLSSenderVouchesSaml2: SAML_OVER_TLS,
  TLSHOKSignedEndorsingSaml2: SAML_OVER_TLS,
  AsymmetricSigned: `@wss timestamp; @wss sign parts=body,timestamp signature=rsa-sha1; ${ANSWER}; no SAML tokens`,
  AsymmetricInitiator: "no SAML tokens",
  AsymmetricSaml2Bearer:
    "@wss timestamp; @wss sign parts=timestamp signature=rsa-sha1; @wss verify parts=timestamp; no SAML tokens",
  SymmetricSV: `${SYMMETRIC}; no SAML tokens`,
  SymmetricIssuedToken: `no derived keys; ${SYMMETRIC}; no tokens issued by a security token service (WS-Trust, SAML)`,
  SecureConversation: `no secure conversation (WS-SecureConversation); ${SYMMETRIC}`,
  Symmetric_: SYMMETRIC,
});

describe.skipIf(!hasCorpus)("policies of the corpus", () => {
  test("each of CXF's examples gives its directives, or names what is unsupported", () => {
    const policies = ["ut", "x509", "saml", "secconv", "sts"].flatMap((name) =>
      Object.entries(policiesIn(`${EXAMPLES}/${name}`)),
    );
    expect(policies).toHaveLength(46);
    for (const [key, policy] of policies) {
      const name = key.replace(/^\S+ (DoubleIt)?|Binding$/g, "");
      expect(summary(policy), key).toBe(expected(key.includes("fips") ? "aes128-gcm" : "aes128-cbc")[name]);
      const directives = directivesFor(policy);
      for (const { args } of directives.filter((one) => one.name === "wss"))
        expect(readSecurityDirective(args).kind).toBe("step");
      expect(missingDirectives(policy, { directives })).toEqual([]);
      expect(missingDirectives(policy, { directives: [] })).toEqual(directives);
    }
  });

  test.each([
    ["contracts/wcf-team_software", /wsdl$/, ["Needs HTTPS."]],
    ["contracts/bingads", /_service.xml$/, ["Needs HTTPS."]],
    ["contracts/wcf-bookt", /wsdl$/, []],
    ["contracts/wcf-bydexchange", /wsdl$/, []],
    ["contracts/wcf-rio2", /wsdl$/, []],
    [
      "contracts/sap",
      /^asap/,
      [
        "Needs HTTPS.",
        "Needs HTTP authentication by Basic.",
        "Accepts WS-Addressing 1.0.",
        "Accepts MTOM.",
        "Or else: HTTPS with a client certificate.",
      ],
    ],
  ])("%s", (folder, pattern, lines) => {
    const described = Object.values(policiesIn(folder, pattern)).map((policy) => describePolicy(policy).join(" "));
    expect([...new Set(described)]).toEqual([lines.join(" ")]);
  });

  test("WCF's interoperability contracts", () => {
    const folder = "fixtures/easywsdl/otherElmts/wsdl11";
    expect(Object.values(policiesIn(folder, /^wsdl66.wsdl/)).map(summary)).toEqual([
      "@wss timestamp; @wss sign parts=body,addressing,timestamp signature=rsa-sha1; @wss encrypt cipher=aes256-cbc; " +
        "@wss decrypt; @wss verify parts=body,addressing,timestamp",
    ]);
    const conversations = Object.values(policiesIn(folder, /^wsdl67-cyclic/)).map(({ unsupported }) => unsupported[0]);
    expect(conversations).toEqual(Array(23).fill("secure conversation (WS-SecureConversation)"));
  });
});
