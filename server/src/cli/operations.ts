import { endpointsOf } from "../wsdl/endpoints";
import { operationsOf } from "../wsdl/operations";
import { exactly, readArguments } from "./arguments";
import { CONTRACT_HELP, CONTRACT_OPTIONS, loadContract } from "./contracts";
import type { Help } from "./commands";
import { EXIT } from "./exit";

export const help: Help = { usage: ["CONTRACT"], options: CONTRACT_HELP };

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = readArguments("operations", args, CONTRACT_OPTIONS);
  const [argument] = exactly("operations", positionals, "contract");
  const { symbols } = await loadContract(argument, values);
  for (const { binding } of endpointsOf(symbols)) for (const { name } of operationsOf(binding)) console.log(name);
  return EXIT.fine;
}
