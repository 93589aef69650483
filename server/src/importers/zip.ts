// Unpacks the contracts in a zip. All is read and checked first, so that a bad archive leaves nothing behind.

import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { type Entry, fromBufferPromise, type ZipFile } from "yauzl";
import { LIMITS, megabytes } from "../base/limits";
import { Failure } from "../base/problem";
import { quoted } from "../base/wording";
import { checkLinks } from "../workspace/checks/links";
import { refuseToOverwrite, safeFileName, writeAtomically } from "../workspace/files";
import { disk } from "../workspace/host";
import type { Imported } from "../workspace/import-contract";
import { uriOfPath } from "../workspace/uris";
import { Workspace } from "../workspace/workspace";
import { decodeText } from "../xml/decode";

export function isZip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b && (bytes[2] ?? 0xff) < 0x10;
}

interface Member {
  readonly path: string;
  readonly bytes: Buffer;
  readonly kind: "wsdl" | "schema" | undefined;
}

/** Saves the WSDLs and schemas, and the XML files beside them, byte for byte and in their own folders. */
export async function importZip(name: string, bytes: Uint8Array, folder: string, overwrite = false): Promise<Imported> {
  const members = await membersOf(name, bytes, folder).catch((error: Error) => {
    if (error instanceof Failure) throw error;
    const isOutside = /^(?:invalid relative|absolute) path/.test(error.message);
    const defect = isOutside ? "has a name that leads out of its folder" : "is damaged";
    throw new Failure(`${name} ${defect} (${quoted(error.message, 200)}), so nothing was saved. Ask for it again.`);
  });
  const contracts = members.filter(({ kind }) => kind !== undefined);
  if (contracts.length === 0)
    throw new Failure(`${name} holds no WSDL or schema. If it holds another zip, unpack that.`);

  if (!overwrite) refuseToOverwrite(members.map(({ path }) => path));
  for (const { path, bytes: content } of members) await writeAtomically(path, content, { overwrite });

  const workspace = new Workspace(disk);
  await workspace.indexFolder(uriOfPath(folder));
  const rank = ({ kind, path }: Member): number =>
    (kind === "wsdl" ? 0 : 2) + Math.min(1, workspace.index.rootsAbove(uriOfPath(path)).length);
  const root = [0, 1, 2, 3].map((best) => contracts.find((member) => rank(member) === best)).find(Boolean) as Member;
  const { problems } = checkLinks(await workspace.contract(uriOfPath(root.path)));
  const paths = [root, ...members.filter((member) => member !== root)].map(({ path }) => path);
  return { paths, failures: problems.map(({ message }) => message) };
}

/** Contracts also come as `Service.svc@xsd=xsd0` or `orders.txt`, so other names are looked into, if they are small. */
const XML_NAME = /\.(?:wsdl|xsd|xml|dtd|ent)$/i;
const NEVER_XML = /(?:^|\/)(?:__MACOSX\/|\._|\.git\/)|\/$|\.(?:pdf|docx?|xlsx?|png|jpe?g|zip|jar|dll|exe)$/i;
const MOST_BYTES_OF_OTHERS = 10_000_000;

async function membersOf(name: string, bytes: Uint8Array, folder: string): Promise<Member[]> {
  const zip = await fromBufferPromise(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  const refuse = (defect: string): Failure => new Failure(`${name} ${defect}. Unpack the files that you need by hand.`);
  const members = new Map<string, Member>();
  let size = 0;
  let count = 0;
  for await (const entry of zip.eachEntry()) {
    const { fileName, uncompressedSize } = entry;
    const isXml = XML_NAME.test(fileName);
    if (NEVER_XML.test(fileName) || isLink(entry) || (!isXml && uncompressedSize > MOST_BYTES_OF_OTHERS)) continue;
    if (entry.isEncrypted()) throw refuse("is locked by a password");
    if (!entry.canDecodeFileData()) throw refuse("is compressed by a method other than Deflate");
    if (++count > LIMITS.documentsInContract) throw refuse(`is past the limit of ${LIMITS.documentsInContract} files`);
    if ((size += uncompressedSize) > LIMITS.documentBytes)
      throw refuse(`unpacks to more than the limit of ${megabytes(LIMITS.documentBytes)}`);

    const content = await contentOf(zip, entry);
    const kind = kindOf(content);
    if (!kind && !isXml) continue;
    const path = join(
      folder,
      ...fileName
        .split("/")
        .filter((part) => part !== "." && part !== "")
        .map(safeFileName),
    );
    const key = path.normalize().toLowerCase();
    if (members.get(key)?.bytes.equals(content) === false)
      throw refuse(`has two files that would both be ${quoted(fileName, 200)} on Windows`);
    members.set(key, { path, bytes: content, kind });
  }
  return [...members.values()];
}

function isLink({ externalFileAttributes }: Entry): boolean {
  return ((externalFileAttributes >>> 16) & 0o170000) === 0o120000;
}

/** yauzl stops an entry that is longer than it claims, but leaves the checksum to us. */
async function contentOf(zip: ZipFile, entry: Entry): Promise<Buffer> {
  const content = await buffer(await zip.openReadStreamPromise(entry));
  // Before Node 20.15, gzip's trailer is the only CRC-32 that it offers.
  const stored = gzipSync(content, { level: 0 });
  if (stored.readUInt32LE(stored.length - 8) !== entry.crc32) throw new Error(`wrong checksum of ${entry.fileName}`);
  return content;
}

function kindOf(content: Buffer): Member["kind"] {
  const head = decodeText(content.subarray(0, 64_000)).text.replace(/<!--[^]*?(?:-->|$)/g, "");
  const root = /^\s*<(?:[^]*?<)??(?:[\w.-]+:)?(\w[\w.-]*)[\s/>]/.exec(head)?.[1];
  return root === "schema" ? "schema" : root === "definitions" || root === "description" ? "wsdl" : undefined;
}
