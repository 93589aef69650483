import { type PrivateKeyInput, X509Certificate } from "node:crypto";
import forge from "node-forge";
import { Failure } from "../base/problem";
import { type Asn1, contentOf, encodingOf, itemAt, itemsOf, oidOf, parseAsn1 } from "./asn1";
import { type KeyFile, type StoredCertificate, type StoredKey, wrongPassword } from "./key-store";

const OID = {
  data: "1.2.840.113549.1.7.1",
  encryptedData: "1.2.840.113549.1.7.6",
  pbes2: "1.2.840.113549.1.5.13",
  friendlyName: "1.2.840.113549.1.9.20",
  keyBag: "1.2.840.113549.1.12.10.1.1",
  shroudedKeyBag: "1.2.840.113549.1.12.10.1.2",
  certBag: "1.2.840.113549.1.12.10.1.3",
};

/** Tools use 2,000 to 600,000. A damaged count could keep us busy for days. */
const MOST_ROUNDS = 2_000_000;

interface PasswordCiphers {
  getCipher(oid: string, parameters: Asn1, password: string | null): forge.cipher.BlockCipher;
}

/**
 * RFC 7292. forge's own reader hands one form of the password to every cipher, though the old ones take UTF-16
 * and PBES2 takes UTF-8; so the bags are walked here, and forge only decrypts.
 */
export function readPkcs12(bytes: Buffer, path: string, password: string | undefined): KeyFile {
  const keys: StoredKey[] = [];
  const certificates: StoredCertificate[] = [];
  const safes = itemsOf(parseAsn1(contentOf(itemAt(parseAsn1(bytes), 1, 1, 0))));
  for (const bag of safes.flatMap((safe) => itemsOf(openSafe(safe, path, password)))) {
    const type = oidOf(itemAt(bag, 0));
    const value = itemAt(bag, 1, 0);
    const alias = aliasOf(bag);
    if (type === OID.certBag) {
      certificates.push({ alias, certificate: new X509Certificate(contentOf(itemAt(value, 1, 0))) });
    } else if (type === OID.keyBag) {
      keys.push({ alias, lock: "none", open: () => pkcs8(value) });
    } else if (type === OID.shroudedKeyBag) {
      const open = (given: string): PrivateKeyInput => pkcs8(decrypt(itemAt(value, 0), itemAt(value, 1), path, given));
      keys.push({ alias, lock: "file", open });
    }
  }
  return { keys, certificates };
}

function openSafe(safe: Asn1, path: string, password: string | undefined): Asn1 | undefined {
  const type = oidOf(itemAt(safe, 0));
  if (type === OID.data) return parseAsn1(contentOf(itemAt(safe, 1, 0)));
  if (type !== OID.encryptedData) return undefined;
  return decrypt(itemAt(safe, 1, 0, 1, 1), itemAt(safe, 1, 0, 1, 2), path, password ?? "");
}

function decrypt(algorithm: Asn1, data: Asn1, path: string, password: string): Asn1 {
  const oid = oidOf(itemAt(algorithm, 0));
  const rounds = oid === OID.pbes2 ? itemAt(algorithm, 1, 0, 1, 1) : itemAt(algorithm, 1, 1);
  if (parseInt(contentOf(rounds).toString("hex"), 16) > MOST_ROUNDS) {
    throw new Failure(
      `${path} is damaged, or its password takes more rounds than the limit of ${MOST_ROUNDS.toLocaleString("en")}. Export it again.`,
    );
  }
  const utf8 = Buffer.from(password).toString("latin1");
  // No password is either no bytes or a lone terminator, and OpenSSL 1.0 widened UTF-8 byte by byte.
  const forms = oid === OID.pbes2 ? [utf8] : new Set([password, password === "" ? null : utf8]);
  for (const form of forms) {
    const cipher = cipherFor(oid, itemAt(algorithm, 1), form, path);
    cipher.update(forge.util.createBuffer(contentOf(data).toString("latin1")));
    if (!cipher.finish()) continue;
    const plain = Buffer.from(cipher.output.getBytes(), "latin1");
    try {
      const value = parseAsn1(plain);
      if (value.type === forge.asn1.Type.SEQUENCE && (plain[1] === 0x80 || encodingOf(value).equals(plain)))
        return value;
    } catch {
      // A wrong password often leaves padding that looks right.
    }
  }
  throw wrongPassword(path, password);
}

function cipherFor(oid: string, parameters: Asn1, password: string | null, path: string): forge.cipher.BlockCipher {
  try {
    return (forge.pki as unknown as { pbe: PasswordCiphers }).pbe.getCipher(oid, parameters, password);
  } catch {
    throw new Failure(`${path} is encrypted in a way that Castile cannot read (${oid}). Export it again with AES.`);
  }
}

function aliasOf(bag: Asn1): string | undefined {
  const name = itemsOf(itemsOf(bag)[2]).find((attribute) => oidOf(itemAt(attribute, 0)) === OID.friendlyName);
  const value = name && itemAt(name, 1, 0).value;
  return typeof value === "string" ? value : undefined;
}

function pkcs8(key: Asn1): PrivateKeyInput {
  return { key: encodingOf(key), format: "der", type: "pkcs8" };
}
