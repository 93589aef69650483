import { createPrivateKey, X509Certificate } from "node:crypto";
import {
  issuerNameOf,
  publicKeyOf,
  serialNumberOf,
  subjectKeyIdentifierOf,
} from "../../../server/src/keys/certificates";
import { parseKeyFile } from "../../../server/src/keys/key-files";
import { makeIdentity, pkcs12Of, pkcs7Of } from "../../support/certificates";
import { refusal, type Target } from "../target";

const PASSWORD = "s3cret";

/** PEM, DER, PKCS#7, PKCS#12 and JKS, and what WS-Security reads from a certificate's ASN.1. */
export default {
  seeds() {
    const identity = makeIdentity("fuzz");
    const der = new X509Certificate(identity.cert).raw;
    const locked = createPrivateKey(identity.key).export({
      type: "pkcs1",
      format: "pem",
      cipher: "des3",
      passphrase: PASSWORD,
    });
    const stores = ["aes256", "3des"].map((cipher) => pkcs12Of(identity, PASSWORD, cipher));
    const jks = Buffer.from("feedfeed000000020000000100000002000161", "hex");
    return [
      identity.key + identity.cert,
      JSON.stringify(locked),
      der,
      der.toString("base64"),
      pkcs7Of([identity]),
      ...stores,
      jks,
    ];
  },
  words: ["-----BEGIN ", "-----END ", "CERTIFICATE-----", "PKCS7-----", "\\n", "%0A", "&#10;", "\x30\x80"],
  async check(input) {
    try {
      const { certificates } = await parseKeyFile(input, "file", PASSWORD);
      for (const { certificate } of certificates) {
        for (const read of [issuerNameOf, publicKeyOf, serialNumberOf, subjectKeyIdentifierOf]) read(certificate);
      }
    } catch (error) {
      refusal(error);
    }
  },
} satisfies Target;
