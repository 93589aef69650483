import { build } from "esbuild";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readSecurityDirective, securityWords } from "../../server/src/security/directive";
import { SECURITY_STEPS } from "../../server/src/security/directive-table";
import { steps } from "./messages";

const read = (line: string) => readSecurityDirective(line.split(" ").filter(Boolean));

test.each([
  ["username alice pw", { user: "alice", password: "pw", digest: false, nonce: false, created: false }],
  ["username alice pw digest", { digest: true, nonce: true, created: true }],
  ["username alice pw digest nonce=off", { digest: true, nonce: false, created: true }],
  ["username alice nonce=on", { password: "nonce=on", nonce: false }],
  ["username digest digest", { user: "digest", password: "digest", digest: false }],
  ["username alice", { password: undefined }],
  ["timestamp", { seconds: 300, milliseconds: true }],
  ["timestamp milliseconds=off", { seconds: 300, milliseconds: false }],
  ["sign key=a.p12 password=a=b", { password: "a=b", signature: "rsa-sha256", digest: "sha256", keyIdentifier: "bst" }],
  ["sign key=k signature=rsa-sha1", { digest: "sha1" }],
  [
    "sign key=k parts={urn:a,b}C?,body",
    { parts: [{ namespace: "urn:a,b", name: "C", optional: true }, { name: "body" }] },
  ],
  ["encrypt cert=c", { cipher: "aes256-gcm", transport: "rsa-oaep", keyIdentifier: "issuer" }],
  ["sign key={{key}} password={{password}}", { key: "{{key}}" }],
])("@wss %s", (line, step) => expect(steps(line)[0]).toMatchObject(step));

test.each([
  ["", 0, "needs a step"],
  ["constructor", 0, "needs a step"],
  ["username", 1, "needs USER"],
  ["sign cert=c", 2, "needs key="],
  ["sign key=", 1, "needs the path"],
  ["sign key=a key=b", 2, "given twice"],
  ["sign key=a pasword={{x}}", 2, "Did you mean password=?"],
  ["timestamp soon", 1, "whole number"],
  ["encrypt cert=c cipher=aes256", 2, "takes aes256-gcm"],
  ["sign key=a parts=wsa:To", 2, "is not a part"],
  ["sign key=a parts=", 2, "is not a part"],
])("@wss %s is wrong at word %i", (line, index, message) =>
  expect(read(line)).toMatchObject({ kind: "complaint", index, message: expect.stringContaining(message) }),
);

test.each([
  ["sing key=a", "sign"],
  ["sign key=a keyid=thumbprnt", "keyid=thumbprint"],
  ["sign key=a keyId=ski", "keyid=ski"],
])("@wss %s has a fix", (line, replacement) => expect(read(line)).toMatchObject({ replacement }));

test.each([
  "{{step}} x",
  "timestamp {{ttl}}",
  "sign {{options}}",
  "encrypt cert=c cipher={{c}}",
  "username a b {{how}}",
])("@wss %s is not checked", (line) => expect(read(line)).toEqual({ kind: "unchecked" }));

test.each([
  "username alice correct hunter2",
  "sign key=k password=a hunter2=b",
  "sign key=k pasword=hunter2",
  "hunter2",
])("the complaint about @wss %s holds no part of the password", (line) =>
  expect(JSON.stringify(read(line))).toMatch(/^(?!.*hunter2).*complaint/),
);

test("secrets and paths are found in a faulty directive", () => {
  const words = securityWords(["sign", "oops", "key=a.p12", "password=pw"]);
  expect(words.map(({ argument, value }) => `${argument?.type} ${value}`)).toEqual([
    "undefined oops",
    "path a.p12",
    "secret pw",
  ]);
});

test("any words give a step or point at a word", () => {
  const names = Object.values(SECURITY_STEPS).flatMap((step) => step.arguments.map(({ name }) => `${name}=`));
  const word = fc.tuple(fc.constantFrom("", ...names), fc.string()).map((pieces) => pieces.join(""));
  fc.assert(
    fc.property(fc.constantFrom(...Object.keys(SECURITY_STEPS)), fc.array(word, { maxLength: 3 }), (kind, words) => {
      const reading = readSecurityDirective([kind, ...words]);
      if (reading.kind === "step") expect(reading.step.kind).toBe(kind);
      if (reading.kind === "complaint") expect(reading.index).toBeLessThanOrEqual(words.length + 1);
    }),
  );
});

test("reading a directive loads no cryptography", async () => {
  const entryPoints = [`${import.meta.dirname}/../../server/src/security/directive.ts`];
  const { outputFiles } = await build({
    entryPoints,
    bundle: true,
    write: false,
    platform: "node",
    packages: "external",
  });
  expect(outputFiles[0].text).not.toMatch(/node:crypto|node-forge|jks-js/);
});
