import { createInterface } from "node:readline";
import { start } from "../support/cli";
import { javaCommand } from "./java.mjs";
import { keyFolder, type WssVerdict } from "./peers";

/** One JVM that secures and verifies envelope after envelope with WSS4J. The words are those of `wssSecure` and `wssVerify`. */
export async function startWss() {
  const [java, ...command] = await javaCommand("wss", "WssCommand");
  const { child, ended } = start(java, [...command, "batch", await keyFolder()]);
  const answers = createInterface(child.stdout)[Symbol.asyncIterator]();
  const ask = async (envelope: string, words: string[]): Promise<WssVerdict> => {
    child.stdin.write(`${[Buffer.from(envelope).toString("base64"), ...words].join("\t")}\n`);
    const { done, value } = await answers.next();
    if (done) throw new Error(`WSS4J gave no verdict:\n${(await ended).stderr}`);
    return JSON.parse(value);
  };
  return {
    verify: (envelope: string, ...options: string[]) => ask(envelope, ["verify", ...options]),
    async secure(envelope: string, ...steps: string[]) {
      const verdict = await ask(envelope, ["secure", ...steps]);
      if (!verdict.ok) throw new Error(verdict.error);
      return verdict.xml;
    },
    stop: () => (child.stdin.end(), ended),
  };
}
