// A data source as a CSV file with a header, for `@data`.

import { unlessFailure } from "../../base/problem";
import { quoted } from "../../base/wording";
import { recordsOf } from "../../requests/variables/data";
import { disk } from "../../workspace/host";
import { childOf } from "../../workspace/uris";
import { decodeText } from "../../xml/decode";
import { isSecretName } from "../secrets";
import { literal } from "../templates";
import type { Node } from "./document";
import type { Properties } from "./properties";

/** Gives the `@data` line. Without a loop, SoapUI reads the first row only. `folder` is the project's own. */
export async function dataLineOf(
  step: Node,
  properties: Properties,
  folder: string,
  isLooped: boolean,
): Promise<string> {
  const { file } = properties;
  const config = step.at("config");
  const columns = config.all("property").map(({ text }) => ({ written: text.trim(), name: properties.newName(text) }));
  const path = file.output.claim(["data"], step.name, ".csv");
  const source = config.at("dataSource");
  const all = (await rowsOf(source, folder)) ?? [];
  const [first, last] = [Number(config.field("startRow") || 0), Number(config.field("endRow") || Infinity)];
  const rows = all.slice(first, isLooped ? last : first + 1);
  const kept = columns.filter((column) => !isSecretName(column.written));
  const cell = (text = ""): string => (/[",;\r\n]|^\s|\s$|^$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  const lines = [
    kept.map(({ name }) => name),
    ...rows.map((row) => kept.map((column) => row[columns.indexOf(column)])),
  ];
  file.output.put(path, lines.map((line) => `${line.map((text) => cell(text)).join()}\n`).join(""));

  for (const [index, { written, name }] of columns.entries()) {
    const values = new Set(rows.map((row) => row[index] ?? ""));
    const [only = ""] = values;
    properties.set(
      step.name,
      written,
      isSecretName(written) && values.size === 1 ? file.output.secrets.hide(literal(only), name) : `{{${name}}}`,
    );
    if (isSecretName(written) && values.size > 1)
      file.giveUp(
        `The column ${quoted(written)} holds passwords, which were left out.`,
        `Add it to ${path}, and keep that file private.`,
      );
  }
  if (rows.length === 0) {
    const place = source
      .at("configuration")
      .all()
      .find(({ kind }) => /^(?:file|fileName|directory)$/.test(kind))?.text;
    const what = `The rows of the ${source.attribute("type")} data source ${quoted(step.name)} are not in the project.`;
    file.giveUp(what, `Put them in ${path}${place ? `, from ${literal(quoted(place, 200))}` : ""}.`);
  }
  return rows.length > 0 && kept.length > 0
    ? `@data ${file.pathTo(path)}`
    : `Once it has rows: @data ${file.pathTo(path)}`;
}

/** A file is read only where it lies beside the project. */
async function rowsOf(source: Node, folder: string): Promise<string[][] | undefined> {
  const settings = source.at("configuration");
  if (source.attribute("type") === "Grid")
    return settings.all("row").map(({ entries }) => entries.map(({ text }) => text));
  const name =
    settings
      .field("fileName")
      .split(/[\\/}]/)
      .at(-1) ?? "";
  if (source.attribute("type") !== "File" || !/^[^.].*\.(?:csv|tsv|txt)$/i.test(name)) return undefined;
  const bytes = await disk.read(childOf(folder, name)).catch(unlessFailure);
  const delimiter = settings.at("separator").text.replace("\\t", "\t") || ",";
  const rows = bytes && (await recordsOf(decodeText(bytes).text, name, delimiter).catch(unlessFailure));
  return settings.field("trim") === "true" ? rows?.map((row) => row.map((cell) => cell.trim())) : rows;
}
