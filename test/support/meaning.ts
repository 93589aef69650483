import { SaxesParser } from "saxes";

/**
 * What a document says, read without Castile's tree: every tag, attribute, comment and text in order. White space
 * counts everywhere but between the children of an element that has no text, and in an empty element of a contract.
 */
export function meaningOf(xml: string) {
  const said: (string | undefined)[] = [];
  const open = [{ blanks: [] as number[], hasText: false, isStructure: true, isKept: false }];
  const parser = new SaxesParser({ xmlns: true });
  Object.setPrototypeOf(
    parser.ENTITIES,
    new Proxy({}, { get: (_, name) => PREDEFINED[name as string] ?? `urn:${String(name)}` }),
  );
  const dropBlanks = ({ blanks, hasText, isStructure, isKept }: (typeof open)[0]) => {
    if (isStructure && !hasText && !isKept) for (const index of blanks) said[index] = undefined;
  };
  parser.on("opentag", ({ name, local, uri, attributes }) => {
    const parent = open.at(-1)!;
    parent.isStructure = true;
    said.push(`<${name} ${JSON.stringify(Object.values(attributes).map(({ name, value }) => [name, value]))}`);
    const isStructure = /XMLSchema$|\/wsdl\b/.test(uri)
      ? !/documentation|appinfo/.test(local)
      : /^(Header|Body)$/.test(local);
    const isKept = parent.isKept || attributes["xml:space"]?.value === "preserve";
    open.push({ blanks: [], hasText: false, isStructure, isKept });
  });
  parser.on("closetag", () => {
    dropBlanks(open.pop()!);
    said.push(">");
  });
  parser.on("text", (text) => {
    if (/[^ \t\r\n]/.test(text)) open.at(-1)!.hasText = true;
    else open.at(-1)!.blanks.push(said.length);
    said.push(`text ${text}`);
  });
  parser.on("cdata", (text) => {
    open.at(-1)!.hasText = true;
    said.push(`cdata ${text}`);
  });
  parser.on("comment", (text) => said.push(`comment ${text}`));
  parser.on("processinginstruction", ({ target, body }) => said.push(`instruction ${target} ${body}`));
  parser.write(xml).close();
  dropBlanks(open[0]);
  return said.filter((item) => item !== undefined).join("\n");
}

const PREDEFINED: Record<string, string> = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" };
