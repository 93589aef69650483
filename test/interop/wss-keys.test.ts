import { X509Certificate } from "node:crypto";
import { copyFileSync, readFileSync } from "node:fs";
import { afterAll, describe, expect, test } from "vitest";
import { issuerNameOf } from "../../server/src/keys/certificates";
import { loadCertificates, loadIdentity } from "../../server/src/keys/identity";
import { secureEnvelope } from "../../server/src/security/outgoing/secure";
import { hasPeers } from "../peers/peers";
import { envelope, steps } from "../security/messages";
import { keyFolder, makeIdentity } from "../support/certificates";
import { run } from "../support/cli";

describe.skipIf(!hasPeers)("key files that OpenSSL and keytool write", () => {
  const folder = keyFolder();
  afterAll(folder.remove);
  const client = makeIdentity("client");
  folder.save("client", client);
  const tool = async (line: string) => {
    const [program, ...args] = line.split(" ");
    expect(await run(program, args, { cwd: folder.path(".") })).toMatchObject({ status: 0 });
  };
  const EXPORT = "openssl pkcs12 -export -name main -inkey client.key -in client.crt -out store.p12";

  const CIPHERS = [
    "",
    " -legacy",
    " -legacy -keypbe PBE-SHA1-RC2-40",
    " -keypbe NONE -certpbe NONE -nomac",
    " -keypbe AES-128-CBC",
  ];
  test.each(CIPHERS.flatMap((flags) => ["changeit", "pä€ß密码🔑", ""].map((password) => [flags, password])))(
    "PKCS#12 made with %j and the password %j",
    async (flags, password) => {
      await tool(`${EXPORT} -passout pass:${password}${flags}`);
      expect(await loadIdentity({ key: folder.path("store.p12"), password })).toEqual(client);
    },
  );

  test("JKS, with a password of the key's own, and as a trust store", async () => {
    await tool(`${EXPORT} -passout pass:changeit`);
    await tool(
      "keytool -importkeystore -srckeystore store.p12 -srcstorepass changeit -srcalias main " +
        "-destkeystore store.jks -deststoretype jks -deststorepass storepass -destkeypass keypass",
    );
    const key = folder.path("store.jks");
    expect(await loadIdentity({ key, password: "storepass", keyPassword: "keypass" })).toEqual(client);
    await expect(loadIdentity({ key, password: "storepass" })).rejects.toThrow("has a password of its own");
    await expect(loadIdentity({ key, password: "wrong" })).rejects.toThrow("store.jks is wrong");
    expect(await loadCertificates(key)).toEqual([client.cert]);
  });

  test("Java's PKCS#12 with two keys", async () => {
    await tool(`${EXPORT} -passout pass:changeit`);
    copyFileSync(folder.path("store.p12"), folder.path("two.jks"));
    await tool("keytool -genkeypair -keyalg EC -alias curve -dname CN=curve -keystore two.jks -storepass changeit");
    const files = { key: folder.path("two.jks"), password: "changeit" };
    await expect(loadIdentity(files)).rejects.toThrow('Choose "main" or "curve" with alias=');
    expect(await loadIdentity({ ...files, alias: "main" })).toEqual(client);
    const signing = steps("sign key=two.jks password=changeit alias=curve");
    await expect(secureEnvelope(envelope(), signing, { resolvePath: folder.path })).rejects.toThrow("needs an RSA key");
  });

  test("an issuer's name is written as RFC 4514 has it", async () => {
    await tool(
      "openssl req -x509 -utf8 -key client.key -out odd.crt -subj /C=DE/O=Müller,Söhne/emailAddress=a@b/CN=#1",
    );
    const name = issuerNameOf(new X509Certificate(readFileSync(folder.path("odd.crt"))));
    expect(name).toBe("CN=\\#1,1.2.840.113549.1.9.1=#1603614062,O=Müller\\,Söhne,C=DE");
  });
});
