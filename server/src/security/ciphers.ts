import {
  type CipherGCM,
  constants,
  createCipheriv,
  createDecipheriv,
  type DecipherGCM,
  getCipherInfo,
  type KeyObject,
  privateDecrypt,
  publicEncrypt,
  randomBytes,
} from "node:crypto";
import forge from "node-forge";
import { type CipherName, CIPHERS, type DigestName, type KeyTransportName } from "./algorithms";

// XML Encryption 1.1 §5.2: the IV stands before the cipher text, and GCM's tag after it.

const TAG_BYTES = 16;

export function newKey(cipher: CipherName): Buffer {
  return randomBytes(shapeOf(cipher).keyLength);
}

export function encryptData(cipher: CipherName, key: Buffer, plain: Buffer): Buffer {
  const { name, ivLength, gcm } = shapeOf(cipher);
  const iv = randomBytes(ivLength);
  const engine = createCipheriv(name, key, iv);
  return Buffer.concat([
    iv,
    engine.update(plain),
    engine.final(),
    ...(gcm ? [(engine as CipherGCM).getAuthTag()] : []),
  ]);
}

/** Throws where the key or the data is wrong. */
export function decryptData(cipher: CipherName, key: Buffer, data: Buffer): Buffer {
  const { name, ivLength, gcm } = shapeOf(cipher);
  if (data.length < ivLength + (gcm ? TAG_BYTES : ivLength)) throw new Error("Too short");
  const engine = createDecipheriv(name, key, data.subarray(0, ivLength));
  if (gcm) {
    (engine as DecipherGCM).setAuthTag(data.subarray(-TAG_BYTES));
    return Buffer.concat([engine.update(data.subarray(ivLength, -TAG_BYTES)), engine.final()]);
  }
  // Only the last byte of the padding is fixed. Java and .NET fill the rest at random, which OpenSSL would refuse.
  engine.setAutoPadding(false);
  const padded = Buffer.concat([engine.update(data.subarray(ivLength)), engine.final()]);
  const padding = padded.at(-1) ?? 0;
  if (padding === 0 || padding > ivLength) throw new Error("Bad padding");
  return padded.subarray(0, -padding);
}

export function wrapKey(transport: KeyTransportName, publicKey: KeyObject, key: Buffer): Buffer {
  if (transport === "rsa-1_5") return publicEncrypt({ key: publicKey, padding: constants.RSA_PKCS1_PADDING }, key);
  return publicEncrypt({ key: publicKey, oaepHash: transport === "rsa-oaep" ? "sha1" : "sha256" }, key);
}

export interface Oaep {
  readonly digest: DigestName;
  readonly mask: DigestName;
  readonly label: Buffer;
}

/** Without `oaep`, the padding is that of PKCS#1 1.5. Throws where the key is wrong. */
export function unwrapKey(privateKey: string, wrapped: Buffer, oaep: Oaep | undefined): Buffer {
  if (oaep && oaep.digest === oaep.mask) {
    const oaepLabel = oaep.label.length > 0 ? oaep.label : undefined;
    return privateDecrypt({ key: privateKey, oaepHash: oaep.digest, oaepLabel }, wrapped);
  }
  // Node has no OAEP with two hashes, and refuses to undo the 1.5 padding.
  const key = forge.pki.privateKeyFromPem(privateKey);
  const bytes = wrapped.toString("latin1");
  if (!oaep) return Buffer.from(key.decrypt(bytes, "RSAES-PKCS1-V1_5"), "latin1");
  const hashes = { md: forge.md[oaep.digest].create(), mgf1: { md: forge.md[oaep.mask].create() } };
  return Buffer.from(key.decrypt(bytes, "RSA-OAEP", { ...hashes, label: oaep.label.toString("latin1") }), "latin1");
}

function shapeOf(cipher: CipherName): { name: string; keyLength: number; ivLength: number; gcm: boolean } {
  const { name } = CIPHERS[cipher];
  const { keyLength = 0, ivLength = 0, mode } = getCipherInfo(name) ?? {};
  return { name, keyLength, ivLength, gcm: mode === "gcm" };
}
