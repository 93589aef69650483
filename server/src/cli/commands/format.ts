import { positionAt } from "../../base/lines";
import { Failure, type Problem } from "../../base/problem";
import { rangeOf } from "../../base/spans";
import { applyEdits } from "../../base/text-edits";
import { counted } from "../../base/wording";
import { formattingOf, isSigned } from "../../features/formatting";
import { textKindOf } from "../../features/pasted-text";
import { xmlPartsOf } from "../../features/xml-parts";
import { refuseBinary } from "../../workspace/binary-kinds";
import { TextFile } from "../../workspace/documents";
import { writeAtomically } from "../../workspace/files";
import { disk } from "../../workspace/host";
import { explainPaste } from "../../workspace/pasted/repair";
import { isFile, pathOf } from "../../workspace/uris";
import { decodeText } from "../../xml/decode";
import { readArguments, usageFailure } from "../arguments";
import { EXIT } from "../exit";
import type { Help } from "../help";
import { printable } from "../output";
import { filesNamedBy, type NamedFile } from "../paths";

const OPTIONS = { check: { type: "boolean" }, indent: { type: "string" } } as const;

export const help: Help = {
  usage: ["PATH..."],
  options: [
    ["--check", "Change nothing; list the files that are not formatted."],
    ["--indent N|tab", "One level of indentation. By default, each file's own."],
  ],
};

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = readArguments("format", args, OPTIONS);
  if (positionals.length === 0) throw usageFailure("format", "Name the files or folders to format.");
  const indent = indentOf(values.indent);
  const files = await filesNamedBy(positionals, ["wsdl", "xsd", "soap"]);
  let [changed, failed] = [0, 0];
  for (const file of files) {
    try {
      const bytes = await formatted(file, indent);
      if (!bytes) continue;
      if (!values.check) await writeAtomically(pathOf(file.uri), bytes, { overwrite: true });
      console.log(printable(file.name));
      changed++;
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      console.error(printable(error.message));
      failed++;
    }
  }
  const outcome = `${changed} of ${counted(files.length, "file")} ${values.check ? "would change" : "changed"}`;
  console.error(failed > 0 ? `${outcome}; ${failed} could not be formatted.` : `${outcome}.`);
  return failed > 0 ? EXIT.failed : values.check && changed > 0 ? EXIT.findings : EXIT.fine;
}

function indentOf(given: string | undefined): string | undefined {
  if (given === undefined) return undefined;
  if (given === "tab") return "\t";
  if (/^[1-8]$/.test(given)) return " ".repeat(Number(given));
  throw usageFailure("format", `"${given}" is no indentation. Give a number from 1 to 8, or "tab".`);
}

/** Undefined where nothing changes. */
async function formatted({ uri, name }: NamedFile, indent: string | undefined): Promise<Uint8Array | undefined> {
  if (!isFile(uri)) throw new Failure(`${name} is not a file. Save it first, with "castile import".`);
  const bytes = await disk.read(uri);
  if (!bytes) throw new Failure(`${name} does not exist. Check the path.`);
  refuseBinary(name, bytes);
  const { text, encoding } = decodeText(bytes);
  const file = new TextFile(uri, text);
  const parts = xmlPartsOf(file);
  const problems = parts.flatMap((part) => part.problems);
  if (problems.length > 0) {
    const [problem] = explainPaste(file, problems, await textKindOf(file)).problems as [Problem];
    const { line, character } = positionAt(file, rangeOf(problem.span).start);
    throw new Failure(
      `${name}:${line + 1}:${character + 1}: not formatted, since it is not well-formed. ${problem.message}`,
    );
  }
  if (parts.some(isSigned))
    console.error(printable(`${name}: what is signed stays as it is, or the signature would break.`));
  const edits = formattingOf(file, { indent });
  if (edits.length === 0) return undefined;

  const encode = await encoderFor(encoding);
  const unchanged = encode(text);
  const mark = Buffer.from(bytes.subarray(0, Math.max(0, bytes.length - unchanged.length)));
  if (!BYTE_ORDER_MARKS.includes(mark.toString("hex")) || !unchanged.equals(bytes.subarray(mark.length))) {
    throw new Failure(`${name} has bytes that would not survive being written as ${encoding}. Save it as UTF-8 first.`);
  }
  return Buffer.concat([mark, encode(applyEdits(text, edits))]);
}

const BYTE_ORDER_MARKS = ["", "efbbbf", "fffe", "feff"];

async function encoderFor(encoding: string): Promise<(text: string) => Buffer> {
  if (encoding === "utf-8") return (text) => Buffer.from(text);
  const { default: iconv } = await import("iconv-lite");
  return (text) => (iconv.encodingExists(encoding) ? iconv.encode(text, encoding) : Buffer.from(text));
}
