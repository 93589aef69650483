// The rows of a `@data` file: CSV as spreadsheets save it, or a JSON array of objects.

import { Failure } from "../../base/problem";
import { counted, quoted } from "../../base/wording";
import { refuseBinary } from "../../workspace/binary-kinds";
import { isObject } from "../../workspace/json";
import { fileNameOf, pathOf } from "../../workspace/uris";
import type { Workspace } from "../../workspace/workspace";
import { currentFile } from "../files";
import { parseLeniently } from "./environments";

/** By column. */
export type Row = ReadonlyMap<string, string>;

/** Fails where there is none, since a test that runs for no row would pass. */
export async function rowsIn(workspace: Workspace, uri: string): Promise<Row[]> {
  const file = await currentFile(workspace, uri);
  if (!file) throw new Failure(`There is no file ${pathOf(uri)}. Check the path after @data.`);
  const name = fileNameOf(uri);
  if (/\.(?:xls[xm]?|ods)$/i.test(name)) throw new Failure(`${name} is a workbook. Save its sheet as CSV.`);
  refuseBinary(name, Buffer.from(file.text.slice(0, 300), "latin1"));
  const isJson = /\.json$/i.test(name) || /^\s*\[\s*\{/.test(file.text);
  const rows = isJson ? jsonRows(parseLeniently(file), name) : tableRows(await recordsOf(file.text, name), name);
  if (rows.length === 0) throw new Failure(`${name} has no rows. Write the columns' names, and a line for each row.`);
  return rows;
}

function jsonRows(json: unknown, name: string): Row[] {
  if (!Array.isArray(json) || !json.every(isObject))
    throw new Failure(`${name} must be an array of objects, as in [{ "id": "1" }].`);
  return json.map((object) => {
    const pending = Object.entries(object);
    const row = new Map<string, string>();
    for (const [key, value] of pending) {
      if (typeof value === "string" || value === null) row.set(key, value ?? "");
      else for (const [inner, own] of Object.entries(value as object)) pending.push([`${key}.${inner}`, own]);
    }
    return row;
  });
}

const DELIMITERS = [",", ";", "\t", "|"];

/** Without empty lines. By default the delimiter is the one that the first line has most of. */
export async function recordsOf(text: string, name: string, given?: string): Promise<string[][]> {
  const { parse } = await import("csv-parse/sync");
  // Excel writes and obeys a first line such as "sep=;".
  const [hint = "", hinted] = /^"?sep=(.)"?\r?\n/i.exec(text) ?? [];
  const content = text.slice(hint.length);
  const first = /[^\s,;|].*/.exec(content.slice(0, 100_000).replace(/"[^"]*"/g, "x"))?.[0] ?? "";
  const [commonest = ","] = DELIMITERS.toSorted((a, b) => first.split(b).length - first.split(a).length);
  const delimiter = given ?? hinted ?? commonest;
  // Who types a space after each delimiter of the first line means none in the values either.
  const [, ...later] = first.split(delimiter);
  const ltrim = delimiter !== "\t" && later.length > 0 && later.every((cell) => cell.startsWith(" "));
  const options = { delimiter, ltrim, record_delimiter: ["\r\n", "\n", "\r"] };
  try {
    const records = parse(content, { ...options, relax_column_count: true, relax_quotes: true });
    return records.filter((cells) => cells.some((cell) => cell.trim() !== ""));
  } catch (error) {
    throw new Failure(
      `${name} is not CSV: ${quoted((error as Error).message, 200)}. Save it again from its spreadsheet.`,
    );
  }
}

function tableRows([header = [], ...records]: string[][], name: string): Row[] {
  const columns = header.map((cell) => cell.replace(/\p{Cf}/gu, "").trim());
  const doubled = columns.find((column, index) => column !== "" && columns.indexOf(column) < index);
  if (doubled) throw new Failure(`${name} has two columns named ${quoted(doubled)}. Rename one.`);
  return records.map((cells, index) => {
    const stray = cells.find((cell, at) => cell.trim() !== "" && !columns[at]);
    if (stray !== undefined) {
      throw new Failure(
        `Row ${index + 1} of ${name} has the value ${quoted(stray)} under no name. The first line must name the columns, ` +
          `and names ${counted(columns.filter(Boolean).length, "column")}. A value with the delimiter in it goes in double quotes.`,
      );
    }
    return new Map(columns.flatMap((column, at) => (column === "" ? [] : [[column, cells[at] ?? ""]])));
  });
}
