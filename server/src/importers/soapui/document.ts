// Reads a SoapUI project, from one file or from a composite folder, into plain nodes.

import { gunzipSync } from "node:zlib";
import { LIMITS } from "../../base/limits";
import { positionAt } from "../../base/lines";
import { Failure } from "../../base/problem";
import { rangeOf } from "../../base/spans";
import { disk } from "../../workspace/host";
import { childOf, fileNameOf } from "../../workspace/uris";
import { decodeText } from "../../xml/decode";
import { escapeAttribute } from "../../xml/escape";
import { parseXml } from "../../xml/parser/parse";
import { namespacesInScope } from "../../xml/scopes";
import { declarationsOf, valueOf, type XmlDocument, type XmlElement } from "../../xml/tree";

/** An element of a project. Asking for what it lacks gives an empty one. */
export class Node {
  /** In a composite project, the children that have files of their own. */
  private readonly parts: Node[] = [];

  constructor(private readonly element?: XmlElement) {}

  get kind(): string {
    return this.element?.localName ?? "";
  }

  get name(): string {
    return this.attribute("name");
  }

  get isDisabled(): boolean {
    return this.attribute("disabled") === "true";
  }

  get text(): string {
    const text = this.element?.text ?? "";
    if (this.attribute("compression") !== "gzip") return text;
    try {
      return gunzipSync(Buffer.from(text, "base64"), { maxOutputLength: LIMITS.documentBytes }).toString();
    } catch {
      throw new Failure(
        `The project is damaged: a compressed <${this.kind}> cannot be unpacked. Save it again in SoapUI.`,
      );
    }
  }

  /** Old projects hold a cached document as elements, and newer ones as text. */
  get document(): string {
    const [inner] = this.element?.children ?? [];
    if (!inner) return this.text.trim();
    const own = new Set(declarationsOf(inner).map(({ name }) => name));
    const inherited = [...namespacesInScope(inner.scope)]
      .map(([prefix, namespace]) => [prefix ? `xmlns:${prefix}` : "xmlns", namespace] as const)
      .filter(([name]) => !own.has(name) && name !== "xmlns:xml" && name !== "xmlns:con")
      .map(([name, namespace]) => ` ${name}="${escapeAttribute(namespace)}"`);
    return `<${inner.name}${inherited.join("")}${inner.document.text.slice(inner.start + inner.name.length + 1, inner.end)}`;
  }

  attribute(name: string): string {
    return (this.element && valueOf(this.element, name)) ?? "";
  }

  all(kind?: string): Node[] {
    const children = (this.element?.children ?? []).map((child) => new Node(child));
    return [...children, ...this.parts].filter((child) => kind === undefined || child.kind === kind);
  }

  at(...kinds: string[]): Node {
    return kinds.reduce<Node>((node, kind) => node.all(kind)[0] ?? new Node(), this);
  }

  /** The text of a child, without the space around it. */
  field(...kinds: string[]): string {
    return this.at(...kinds).text.trim();
  }

  get properties(): Map<string, string> {
    return new Map(
      this.at("properties")
        .all("property")
        .map((one) => [one.field("name"), one.at("value").text]),
    );
  }

  /** By the end of its id, such as "@request-headers". */
  setting(id: string): Node {
    return (
      this.at("settings")
        .all("setting")
        .find((one) => one.attribute("id").endsWith(id)) ?? new Node()
    );
  }

  /** A list or a map that SoapUI keeps as XML inside text. Its prefixes need not be declared. */
  get entries(): Node[] {
    const root = new Node(parseXml(`<all>${this.text}</all>`).root);
    return [root, root.at("xml-fragment")].flatMap((node) => node.all("entry"));
  }

  adopt(parts: readonly Node[]): this {
    this.parts.push(...parts);
    return this;
  }
}

export function isSoapUiProject({ root }: XmlDocument): boolean {
  return root?.localName === "soapui-project";
}

export function nodeOf(document: XmlDocument, name: string): Node {
  const [problem] = document.problems.filter(({ rule }) => rule.code !== "undeclared-prefix");
  if (problem) {
    const line = positionAt(document, rangeOf(problem.span).start).line + 1;
    throw new Failure(`${name} is damaged at line ${line}, so nothing was imported. ${problem.message}`);
  }
  const node = new Node(document.root);
  if (node.at("encryptedContent").kind)
    throw new Failure(`${name} is encrypted. Open it in SoapUI, clear its project password, and save it again.`);
  return node;
}

/** A composite project has a settings.xml in each folder, and beside it a file for each child. */
export async function compositeNodeOf(folder: string, depth = 0): Promise<Node | undefined> {
  const read = async (name: string): Promise<string | undefined> => {
    const bytes = await disk.read(childOf(folder, name));
    return bytes && decodeText(bytes).text;
  };
  const settings = await read("settings.xml");
  if (settings === undefined) return undefined;
  const order = ((await read("element.order")) ?? "").split(/\r?\n/).map((line) => line.trim());
  const rank = (name: string): number => (order.includes(name) ? order.indexOf(name) : order.length);
  const entries = (await disk.list(folder)).sort((a, b) => rank(a.name) - rank(b.name) || (a.name < b.name ? -1 : 1));
  const parts: Node[] = [];
  for (const { name, isFolder } of entries) {
    const isPart = !isFolder && depth > 0 && /\.xml$/i.test(name) && name !== "settings.xml" && !name.startsWith("._");
    const part = isFolder && depth < 2 ? await compositeNodeOf(childOf(folder, name), depth + 1) : undefined;
    if (part ?? isPart) parts.push(part ?? nodeOf(parseXml((await read(name)) ?? ""), name));
  }
  return nodeOf(parseXml(settings), `${fileNameOf(folder)}/settings.xml`).adopt(parts);
}
