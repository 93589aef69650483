// Imports a local file, whose content tells what it is: a zip of a contract, a SoapUI project, or one of Postman's.

import { stat } from "node:fs/promises";
import { Failure } from "../base/problem";
import { refuseBinary } from "../workspace/binary-kinds";
import { disk } from "../workspace/host";
import { parseJson } from "../workspace/json";
import { fileNameOf, folderOf, uriOfPath } from "../workspace/uris";
import { decodeText } from "../xml/decode";
import { parseXml } from "../xml/parser/parse";
import type { ImportedProject } from "./output";
import { importPostman } from "./postman/collection";
import { importEnvironment } from "./postman/environment";
import { Json } from "./postman/model";
import { compositeNodeOf, isSoapUiProject, nodeOf } from "./soapui/document";
import { importSoapUi } from "./soapui/project";
import { importZip, isZip } from "./zip";

export async function importFile(path: string, folder: string, overwrite = false): Promise<ImportedProject> {
  const uri = uriOfPath(path).replace(/\/$/, "");
  const name = fileNameOf(uri);
  const isFolder = (await stat(path).catch(() => undefined))?.isDirectory();
  if (isFolder || name === "settings.xml") {
    const home = isFolder ? uri : folderOf(uri);
    const project = await compositeNodeOf(home);
    if (project?.kind !== "soapui-project")
      throw new Failure(`${path} is no composite SoapUI project. Name a project's file.`);
    return (await importSoapUi(project, home)).write(fileNameOf(home), folder, overwrite);
  }
  const bytes = await disk.read(uri);
  if (!bytes) throw new Failure(`${path} does not exist. Name a file, or a URL that starts with http:// or https://.`);
  if (isZip(bytes)) return importZip(name, bytes, folder, overwrite);
  refuseBinary(name, bytes);
  const { text } = decodeText(bytes);
  if (/^\s*(?:[{[]|\/[/*])/.test(text)) return importJson(text, name, folder, overwrite);
  const document = parseXml(text);
  if (isSoapUiProject(document))
    return (await importSoapUi(nodeOf(document, name), folderOf(uri))).write(name, folder, overwrite);
  throw new Failure(
    `${path} is not a SoapUI project, a Postman collection or a zip. A contract on disk needs no import.`,
  );
}

function importJson(text: string, name: string, folder: string, overwrite: boolean): Promise<ImportedProject> {
  const whole = new Json(
    parseJson(text, (reason) => {
      throw new Failure(`${name} ${reason}`);
    }),
  );
  // Postman's own API wraps what its app exports.
  const json = [whole.at("collection"), whole.at("environment")].find(({ exists }) => exists) ?? whole;
  if (json.at("item").exists) return importPostman(json).write(name, folder, overwrite);
  if (json.at("values").exists) return importEnvironment(json, folder, overwrite);
  const advice = json.at("requests").exists
    ? "It has the format 1.0: export it again, as 2.1."
    : "Export one from Postman.";
  throw new Failure(`${name} is not a Postman collection or environment that Castile reads. ${advice}`);
}
