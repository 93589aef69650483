// Saves a response's body where a request's `>> FILE` says.
import { mkdir, readdir } from "node:fs/promises";
import { basename, dirname, extname, join } from "node:path";
import { headerValue } from "../../http/headers";
import { claimFileName, writeAtomically } from "../../workspace/files";
import type { Outcome } from "./outcome";

/** The outcome is the masked one. Without `replaces`, a name that is taken gets a number. */
export async function saveResponse(
  { response, hops, security }: Outcome,
  path: string,
  replaces: boolean,
): Promise<void> {
  if (!response) return;
  const folder = dirname(path);
  await mkdir(folder, { recursive: true }).catch(() => undefined);
  const taken = new Set((await readdir(folder).catch(() => [])).map((name) => name.toLowerCase()));
  const free = replaces ? path : join(folder, claimFileName(basename(path, extname(path)), extname(path), taken));
  const isPlain = response.codec === "text" && !security && !headerValue(response.headers, "Content-Encoding");
  const bytes = response.kind === "binary" ? response.attachments[0]?.payload : isPlain && hops.at(-1)?.response?.body;
  await writeAtomically(free, bytes ? bytes.open() : response.body, { overwrite: replaces });
}
