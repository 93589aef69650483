import { createPrivateKey, type PrivateKeyInput, X509Certificate } from "node:crypto";
import { readFile, stat } from "node:fs/promises";
import { Failure } from "../base/problem";
import { type KeyFile, type StoredCertificate, type StoredKey, wrongPassword } from "./key-store";

const LARGEST_FILE = 16 * 1024 * 1024;
const JKS_MAGIC = "feedfeed";
const JCEKS_MAGIC = "cececece";

/** Tells the format by the content, since `.key`, `.cer` and `.jks` each name several. */
export async function readKeyFile(path: string, password: string | undefined): Promise<KeyFile> {
  const bytes = await readBytes(path);
  const magic = bytes.toString("hex", 0, 4);
  try {
    if (magic === JKS_MAGIC) return await readJks(bytes, path, password);
    if (magic === JCEKS_MAGIC) {
      throw new Failure(`${path} is a JCEKS store. Convert it with keytool -importkeystore -deststoretype pkcs12.`);
    }
    const text = bytes.toString(magic.startsWith("fffe") ? "utf16le" : "latin1");
    if (text.includes("-----BEGIN ")) return readPem(text);
    // Portals hand out certificates and stores as bare base64, too.
    const der = /^[\w+/=\s]+$/.test(text) ? Buffer.from(text, "base64") : bytes;
    return readDer(der) ?? (await import("./pkcs12")).readPkcs12(der, path, password);
  } catch (error) {
    if (error instanceof Failure) throw error;
    // A library's own message might quote the file, so it goes no further.
    throw new Failure(
      `${path} is damaged, or is not a PEM, DER, PKCS#12 or JKS file. Export it again as one of those.`,
    );
  }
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

function readPem(text: string): KeyFile {
  const keys: StoredKey[] = [];
  const certificates: StoredCertificate[] = [];
  const blocks = [...text.matchAll(/-----BEGIN ([A-Z0-9 ]+)-----[^-]*(?:-[^-]+)*-----END \1-----/g)];
  if (blocks.length === 0) throw new Error("No whole PEM block");
  for (const [written, label = ""] of blocks) {
    const block = written.replace(/[ \t]*(?:\r\n?|\n)[ \t]*/g, "\n");
    if (/^(X509 |TRUSTED )?CERTIFICATE$/.test(label)) certificates.push({ certificate: new X509Certificate(block) });
    if (!label.endsWith("PRIVATE KEY")) continue;
    const lock = /ENCRYPTED PRIVATE|,ENCRYPTED/.test(block) ? "file" : "none";
    keys.push({ lock, open: (passphrase) => ({ key: block, passphrase }) });
  }
  return { keys, certificates };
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
