import { readdir } from "node:fs/promises";
import { extname, resolve } from "node:path";
import type { Attachment } from "../../codecs/message";
import { parseMediaType } from "../../codecs/mime/media-type";
import { claimFileName, writeAtomically } from "../../workspace/files";
import { MEDIA_TYPES } from "./settings";

/** Gives the path of each. A server's names cannot lead out of the folder, and no file in it is replaced. */
export async function saveAttachments(attachments: readonly Attachment[], folder: string): Promise<string[]> {
  const taken = new Set((await readdir(folder).catch(() => [])).map((name) => name.toLowerCase()));
  const paths: string[] = [];
  for (const attachment of attachments) {
    const path = resolve(folder, fileNameFor(attachment, taken));
    await writeAtomically(path, attachment.payload.open(), { overwrite: false });
    paths.push(path);
  }
  return paths;
}

/** From the attachment's own file name, or else its id and type. `taken` is in lower case, and gains the name. */
export function fileNameFor({ fileName, id, type }: Attachment, taken = new Set<string>()): string {
  const own = /^\.[a-z\d]{1,8}$/i.exec(extname(fileName ?? ""))?.[0];
  const { essence } = parseMediaType(type);
  const usual = [...MEDIA_TYPES].find(([, known]) => known === essence.replace("text/xml", "application/xml"))?.[0];
  const stem = fileName?.slice(0, fileName.length - (own?.length ?? 0)) ?? id.replace(/(?<=.)@.*/s, "");
  // File systems count a name's bytes, of which a character may have three.
  return claimFileName(stem.slice(0, 70), own ?? usual ?? ".bin", taken);
}
