import { positionAt } from "../../base/lines";
import { rangeOf } from "../../base/spans";
import { KIND_NAMES, SYMBOL_KINDS } from "../../symbols/kinds";
import type { Definition, SymbolKind } from "../../symbols/model";
import { usageOf, usageTest } from "../../wsdl/usage";
import { nameKey } from "../../xml/names";
import { valueSpan } from "../../xml/spans";
import { exactly, formatOf, readArguments } from "../arguments";
import { CONTRACT_HELP, CONTRACT_OPTIONS, loadContract, openWorkspace, warnOfErrors } from "../contracts";
import { EXIT } from "../exit";
import type { Help } from "../help";
import { displayName, printable, printJson } from "../output";

export const help: Help = {
  usage: ["CONTRACT"],
  options: [["--format text|json", "How to print the table."], ...CONTRACT_HELP],
};

interface Row {
  readonly kind: SymbolKind;
  readonly namespace: string;
  readonly name: string;
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly referenced: boolean;
}

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = readArguments("symbols", args, { ...CONTRACT_OPTIONS, format: { type: "string" } });
  const [argument] = exactly("symbols", positionals, "contract");
  const format = formatOf(values.format, "text", "json");
  const workspace = openWorkspace(values);
  const contract = await loadContract(argument, values, workspace);
  const isUsed = usageTest();
  const rows = SYMBOL_KINDS.flatMap((kind) => contract.symbols.all(kind)).map((found) =>
    rowOf(found, isUsed(usageOf(found))),
  );
  if (format === "json") printJson(rows);
  else if (rows.length > 0) console.log(printable(rows.map(lineOf).join("\n")));
  else console.error("The contract defines nothing.");
  const isEmpty = rows.length === 0;
  return (await warnOfErrors(contract, workspace)) && isEmpty ? EXIT.findings : EXIT.fine;
}

function rowOf(definition: Definition, referenced: boolean): Row {
  const { kind, name, nameAttribute } = definition;
  const { document } = nameAttribute.owner;
  const { line, character } = positionAt(document, rangeOf(valueSpan(nameAttribute)).start);
  const place = { file: displayName(document.uri), line: line + 1, column: character + 1 };
  return { kind, namespace: name.namespace, name: name.localName, ...place, referenced };
}

const KIND_WIDTH = Math.max(...Object.values(KIND_NAMES).map((name) => name.length));

function lineOf({ kind, namespace, name, file, line, column, referenced }: Row): string {
  const cells = [
    KIND_NAMES[kind].padEnd(KIND_WIDTH),
    nameKey({ namespace, localName: name }),
    `${file}:${line}:${column}`,
  ];
  return (referenced ? cells : [...cells, "unreferenced"]).join("  ");
}
