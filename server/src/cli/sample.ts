import { Failure } from "../xml/problem";
import type { Help } from "./commands";

export const help: Help = { usage: [], options: [] };

export function run(): Promise<number> {
  throw new Failure("This command is not built yet.");
}
