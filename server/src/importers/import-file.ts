// Imports a local file, whose content tells what it is.

import { Failure } from "../base/problem";
import { disk } from "../workspace/host";
import type { Imported } from "../workspace/import-contract";
import { fileNameOf, uriOfPath } from "../workspace/uris";
import { importZip, isZip } from "./zip";

export async function importFile(path: string, folder: string, overwrite = false): Promise<Imported> {
  const uri = uriOfPath(path);
  const bytes = await disk.read(uri);
  if (!bytes) throw new Failure(`${path} does not exist. Name a file, or a URL that starts with http:// or https://.`);
  if (isZip(bytes)) return importZip(fileNameOf(uri), bytes, folder, overwrite);
  throw new Failure(`${path} is not a zip. A contract that is on disk already needs no import: use it where it is.`);
}
