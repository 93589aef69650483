// Serialises a large answer in slices, so that other messages need not wait for it.

import type { ContentTypeEncoder, Message } from "vscode-languageserver";
import type { Pace } from "../features/pace";

// Turning the outline of a large file into JSON takes longer than a keystroke may wait. So that is done beforehand,
// in runs, and the connection finds the bytes ready.

/** Items that are turned into JSON at a time. */
const RUN = 200;

const prepared = new WeakMap<object, readonly Buffer[]>();

/** The result must not change after this. */
export async function prepareAnswer(result: unknown, pace: Pace): Promise<void> {
  if (!isLong(result)) return;
  const chunks: Buffer[] = [];
  for (const piece of jsonPiecesOf(result)) {
    chunks.push(Buffer.from(piece));
    await pace();
  }
  prepared.set(result, chunks);
}

export const ENCODER: ContentTypeEncoder = {
  name: "application/json",
  encode(message: Message & { readonly result?: object }) {
    const { result, ...rest } = message;
    const chunks = result && prepared.get(result);
    if (!chunks) return Promise.resolve(Buffer.from(JSON.stringify(message)));
    return Promise.resolve(Buffer.concat([Buffer.from(openedFor("result", rest)), ...chunks, Buffer.from("}")]));
  },
};

/** LSP's long lists are a result itself, the `children` of symbols, and the `data` of semantic tokens. */
function isLong(value: unknown): value is object {
  if (Array.isArray(value)) return value.length > RUN || value.some(isLong);
  return longKeyOf(value) !== undefined;
}

function longKeyOf(value: unknown): "children" | "data" | undefined {
  if (typeof value !== "object" || value === null) return undefined;
  const { children, data } = value as Record<string, unknown>;
  return isLong(children) ? "children" : isLong(data) ? "data" : undefined;
}

function jsonPiecesOf(value: object): Iterable<string> {
  return Array.isArray(value) ? piecesOfList(value) : piecesOfHolder(value);
}

function* piecesOfHolder(value: object): Iterable<string> {
  const key = longKeyOf(value) as string;
  const { [key]: list, ...rest } = value as Record<string, object>;
  yield openedFor(key, rest);
  yield* jsonPiecesOf(list as object);
  yield "}";
}

function* piecesOfList(items: readonly unknown[]): Iterable<string> {
  for (let start = 0; start < items.length;) {
    const run = items.slice(start, start + RUN);
    const long = run.findIndex(isLong);
    const separator = start === 0 ? "[" : ",";
    if (long === 0) {
      yield separator;
      yield* jsonPiecesOf(run[0] as object);
    } else {
      yield separator + JSON.stringify(long < 0 ? run : run.slice(0, long)).slice(1, -1);
    }
    start += long < 0 ? RUN : Math.max(1, long);
  }
  yield "]";
}

/** An object's JSON up to where the value of one more key would stand. */
function openedFor(key: string, others: object): string {
  return JSON.stringify({ ...others, [key]: 0 }).slice(0, -2);
}
