import { isUtf8 } from "node:buffer";
import { createPrivateKey, type PrivateKeyInput, X509Certificate } from "node:crypto";
import { readFile, stat } from "node:fs/promises";
import { Failure } from "../base/problem";
import { type KeyFile, type StoredCertificate, type StoredKey, wrongPassword } from "./key-store";
import { bareBase64, pemBlocksIn } from "./pem";

const LARGEST_FILE = 16 * 1024 * 1024;
const JKS_MAGIC = "feedfeed";
const JCEKS_MAGIC = "cececece";
const ZIP_MAGIC = "504b0304";

/** Files that are taken for a key or a certificate, and are neither. */
const LOOKALIKES: readonly (readonly [RegExp, string])[] = [
  [/BEGIN OPENSSH PRIVATE KEY/, "is an OpenSSH key. Convert a copy with ssh-keygen -p -m PKCS8 -f FILE."],
  [/^\W?PuTTY-User-Key-File/, "is a PuTTY key. In PuTTYgen, choose Conversions, then Export OpenSSH key."],
  [/BEGIN (NEW )?CERTIFICATE REQUEST/, "is a request for a certificate. Use the certificate that was issued for it."],
  [/BEGIN (RSA )?PUBLIC KEY/, "holds only a public key. Use the certificate that has it, or the private key."],
  [/<RSAKeyValue>/, "is a key in .NET's XML form. Export it with its certificate as a .pfx file."],
  [/BEGIN [A-Z0-9 ]{1,40}-/, "has a BEGIN line without its END line, so it was cut off. Copy all of it again."],
];

export async function readKeyFile(path: string, password: string | undefined): Promise<KeyFile> {
  return parseKeyFile(await readBytes(path), path, password);
}

/** Tells the format by the content, since `.key`, `.cer` and `.jks` each name several. */
export async function parseKeyFile(bytes: Buffer, path: string, password: string | undefined): Promise<KeyFile> {
  try {
    const decoded = bareBase64(textOf(bytes)) ?? bytes;
    return (await readPem(textOf(decoded), path)) ?? (await readBinary(decoded, path, password));
  } catch (error) {
    if (error instanceof Failure) throw error;
    // A library's own message might quote the file, so it goes no further.
    throw new Failure(
      `${path} is damaged, or is not a PEM, DER, PKCS#7, PKCS#12 or JKS file. Export it again as one of those.`,
    );
  }
}

function textOf(bytes: Buffer): string {
  const mark = bytes.toString("hex", 0, 2);
  if (mark === "fffe" || mark === "feff")
    return new TextDecoder(mark === "fffe" ? "utf-16le" : "utf-16be").decode(bytes);
  return isUtf8(bytes) ? bytes.toString() : bytes.toString("latin1").replace(/[\x96\x97]/g, "-");
}

async function readBinary(bytes: Buffer, path: string, password: string | undefined): Promise<KeyFile> {
  const magic = bytes.toString("hex", 0, 4);
  if (magic === JKS_MAGIC) return readJks(bytes, path, password);
  if (magic === JCEKS_MAGIC) {
    throw new Failure(`${path} is a JCEKS store. Convert it with keytool -importkeystore -deststoretype pkcs12.`);
  }
  if (magic === ZIP_MAGIC) throw new Failure(`${path} is a zip archive. Unpack it, and name the file inside.`);
  const single = readDer(bytes);
  if (single) return single;
  const certificates = (await import("./pkcs7")).readPkcs7(bytes);
  return certificates ? { keys: [], certificates } : (await import("./pkcs12")).readPkcs12(bytes, path, password);
}

async function readBytes(path: string): Promise<Buffer> {
  try {
    const status = await stat(path);
    if (status.isFile() && status.size <= LARGEST_FILE) return await readFile(path);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new Failure(
      code === "ENOENT" || code === "ENOTDIR"
        ? `There is no file ${path}. Check the path of the key or certificate.`
        : `Cannot read ${path} (${code}). Check the path and its permissions.`,
    );
  }
  throw new Failure(`${path} is not a file of at most 16 MB. Name the file of the key or certificate.`);
}

async function readPem(pasted: string, path: string): Promise<KeyFile | undefined> {
  const keys: StoredKey[] = [];
  const certificates: StoredCertificate[] = [];
  const blocks = pemBlocksIn(pasted);
  for (const { label, der, text } of blocks) {
    if (/^(?:X509 |TRUSTED )?CERTIFICATE$|^PKCS ?#?7|^CMS$/.test(label)) {
      // Microsoft's authorities label a PKCS#7 chain CERTIFICATE.
      const found = readDer(der)?.certificates ?? (await import("./pkcs7")).readPkcs7(der);
      if (!found) throw new Error("No certificate");
      certificates.push(...found);
    } else if (label.endsWith("PRIVATE KEY") && !label.startsWith("OPENSSH")) {
      const lock = /ENCRYPTED PRIVATE|,ENCRYPTED/.test(text) ? "file" : "none";
      keys.push({ lock, open: (passphrase) => ({ key: text, passphrase }) });
    }
  }
  if (keys.length + certificates.length > 0) return { keys, certificates };
  const [, cause] = LOOKALIKES.slice(0, blocks.length > 0 ? -1 : undefined).find(([sign]) => sign.test(pasted)) ?? [];
  if (cause) throw new Failure(`${path} ${cause}`);
  return blocks.length > 0 ? { keys, certificates } : undefined;
}

function readDer(key: Buffer): KeyFile | undefined {
  try {
    return { keys: [], certificates: [{ certificate: new X509Certificate(key) }] };
  } catch {
    // Then it may be a key.
  }
  for (const type of ["pkcs8", "pkcs1", "sec1"] as const) {
    const open = (passphrase: string): PrivateKeyInput => ({ key, format: "der", type, passphrase });
    try {
      createPrivateKey({ key, format: "der", type });
      return { keys: [{ lock: "none", open }], certificates: [] };
    } catch (error) {
      const encrypted = (error as NodeJS.ErrnoException).code === "ERR_MISSING_PASSPHRASE";
      if (encrypted) return { keys: [{ lock: "file", open }], certificates: [] };
    }
  }
  return undefined;
}

async function readJks(bytes: Buffer, path: string, password: string | undefined): Promise<KeyFile> {
  const { default: jks } = await import("jks-js");
  let entries;
  try {
    entries = jks.parseJks(bytes, password ?? "");
  } catch (error) {
    throw /password/i.test(String(error)) ? wrongPassword(path, password) : error;
  }
  const keys: StoredKey[] = [];
  const certificates: StoredCertificate[] = [];
  for (const entry of entries) {
    const { alias } = entry;
    for (const { value } of "chain" in entry ? entry.chain : [entry.cert]) {
      certificates.push({ alias, certificate: new X509Certificate(value) });
    }
    if (!("chain" in entry)) continue;
    keys.push({ alias, lock: "entry", open: (given) => ({ key: jks.decrypt(entry.protectedPrivateKey, given) }) });
  }
  return { keys, certificates };
}
