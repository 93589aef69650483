// Adds a Postman environment to the environment file of a folder, in which its collection may be already.

import { join } from "node:path";
import { Failure } from "../../base/problem";
import { counted, quoted } from "../../base/wording";
import { ENVIRONMENT_FILE } from "../../requests/variables/environments";
import { writeAtomically } from "../../workspace/files";
import { disk } from "../../workspace/host";
import { isObject, parseJson, withJsonValue } from "../../workspace/json";
import { uriOfPath } from "../../workspace/uris";
import { decodeText } from "../../xml/decode";
import { type ImportedProject, Output } from "../output";
import { written } from "../templates";
import type { Json } from "./model";
import { readVariables } from "./variables";

export async function importEnvironment(
  environment: Json,
  folder: string,
  overwrite: boolean,
): Promise<ImportedProject> {
  const name = environment.at("name").text || "postman";
  const path = join(folder, ENVIRONMENT_FILE);
  const bytes = await disk.read(uriOfPath(path));
  const text = bytes ? decodeText(bytes).text : "{}\n";
  const known = parseJson(text, (reason) => {
    throw new Failure(`${path} ${reason}`);
  });
  if (!overwrite && isObject(known) && Object.hasOwn(known, name))
    throw new Failure(`${path} has an environment ${quoted(name)} already. Rename it, or choose another place.`);
  const [output, values] = [new Output(), new Map<string, string>()];
  readVariables(environment.at("values"), output, values);
  const plain = Object.fromEntries([...values].map(([key, value]) => [key, written(value)]));
  await writeAtomically(path, withJsonValue(text, [name], plain), { overwrite: true });
  const failures = Object.keys(plain)
    .filter((key) => plain[key]?.includes("<"))
    .map((key) => `{{${key}}} holds markup, which Castile escapes. Write it out in the requests that use it.`);
  const summary = `Imported the environment ${quoted(name)}, with ${counted(values.size, "variable")}.`;
  return { paths: [path], failures, summary, secrets: output.secrets.all, environments: [name] };
}
