import { Failure, severityOf } from "../../base/problem";
import { rangeOf } from "../../base/spans";
import { nodesOf, nodesOfDocument, type XmlNode } from "../../xml/content";
import { NS } from "../../xml/namespaces";
import { parseXml } from "../../xml/parser/parse";
import { declarationsOf, type XmlAttribute, type XmlElement } from "../../xml/tree";
import { canonicalBase64, LARGE_BASE64 } from "../base64";
import { writeRestricted } from "./algorithms";
import * as format from "./format";
import { ITEM } from "./format";
import { OctetWriter } from "./octets";

/** Turns XML text into a Fast Infoset document (ITU-T X.891) that needs no external vocabulary. */
export function encodeFastInfoset(xml: string): Buffer {
  const document = parseXml(xml);
  const problem = document.problems.find(({ rule }) => severityOf(rule) === "error");
  if (problem) {
    const line = xml.slice(0, rangeOf(problem.span).start).split("\n").length;
    throw new Failure(`Fast Infoset can carry only well-formed XML. Line ${line} of the envelope: ${problem.message}`);
  }
  return new Encoder().document(nodesOfDocument(document));
}

/** Longer values seldom come again, and would only fill the receiver's tables. */
const LONGEST_INDEXED = 32;

/** Indexes, from 1, by entry. */
type Table = Map<string, number>;

class Encoder {
  private readonly output = new OctetWriter();
  private readonly prefixes: Table = new Map([["xml", 1]]);
  private readonly namespaces: Table = new Map([[NS.xml, 1]]);
  private readonly localNames: Table = new Map();
  private readonly otherNames: Table = new Map();
  private readonly elementNames: Table = new Map();
  private readonly attributeNames: Table = new Map();
  private readonly attributeValues: Table = new Map();
  private readonly chunks: Table = new Map();
  private readonly otherStrings: Table = new Map();
  /** Terminators take four bits, so they are written two to an octet. */
  private ends = 0;

  document(nodes: readonly XmlNode[]): Buffer {
    const { output } = this;
    for (const octet of [...format.IDENTIFICATION, 0]) output.octet(octet);
    const pending: (XmlNode | "end")[] = ["end", ...nodes.toReversed()];
    for (let node = pending.pop(); node; node = pending.pop()) {
      if (node === "end") this.ends++;
      else if (node.kind === "element") {
        this.startElement(node.element);
        pending.push("end");
        for (const child of nodesOf(node.element).reverse()) pending.push(child);
      } else if (node.kind === "comment") {
        this.item(ITEM.comment);
        this.value(this.otherStrings, node.value);
      } else if (node.kind === "instruction") {
        this.item(ITEM.instruction);
        this.identifier(this.otherNames, node.target);
        this.value(this.otherStrings, node.value);
      } else if (node.value !== "") {
        this.flushEnds();
        this.value(this.chunks, node.value, format.CHUNK, ITEM.characters);
      }
    }
    this.flushEnds();
    return output.finish();
  }

  private item(octet: number): void {
    this.flushEnds();
    this.output.octet(octet);
  }

  private flushEnds(): void {
    for (; this.ends > 0; this.ends -= 2) this.output.octet(this.ends > 1 ? ITEM.twoEnds : ITEM.end);
    this.ends = 0;
  }

  private startElement(element: XmlElement): void {
    const { attributes, scope } = element;
    const lead = attributes.length > 0 ? ITEM.hasAttributes : 0;
    const declared = declarationsOf(element).length > 0 ? [...scope.namespaces].filter(([name]) => name !== "xml") : [];
    this.flushEnds();
    if (declared.length > 0) {
      this.output.octet(lead | ITEM.hasNamespaces);
      for (const [prefix, namespace] of declared) this.qualifier(ITEM.namespace, prefix, namespace);
      this.output.octet(ITEM.end);
    }
    this.name(this.elementNames, element, format.ELEMENT_NAME, declared.length > 0 ? 0 : lead);
    for (const attribute of attributes) {
      this.name(this.attributeNames, attribute, format.ATTRIBUTE_NAME, 0);
      this.value(this.attributeValues, attribute.value);
    }
    if (attributes.length > 0) this.ends++;
  }

  private name(table: Table, name: XmlElement | XmlAttribute, shape: format.NameFormat, lead: number): void {
    const key = `${name.name} ${name.namespace}`;
    const index = table.get(key);
    if (index !== undefined) return this.output.number(shape.index, lead, index);
    this.qualifier(lead | shape.literal, name.prefix, name.namespace);
    this.identifier(this.localNames, name.localName);
    add(table, key);
  }

  private qualifier(lead: number, prefix: string, namespace: string): void {
    this.output.octet(lead | (prefix ? format.HAS_PREFIX : 0) | (namespace ? format.HAS_NAMESPACE : 0));
    if (prefix) this.identifier(this.prefixes, prefix);
    if (namespace) this.identifier(this.namespaces, namespace);
  }

  private identifier(table: Table, text: string): void {
    const index = table.get(text);
    if (index !== undefined) return this.output.number(format.INDEX_2, format.INDEXED, index);
    this.output.octets(format.LENGTH_2, 0, Buffer.from(text));
    add(table, text);
  }

  private value(table: Table, text: string, shape = format.VALUE, lead = 0): void {
    const { output } = this;
    if (text === "") return output.octet(format.EMPTY_STRING);
    const short = text.length <= LONGEST_INDEXED;
    const index = short ? table.get(text) : undefined;
    if (index !== undefined) return output.number(shape.index, lead | shape.indexed, index);
    if (short && add(table, text)) lead |= shape.addToTable;

    const compact = shape === format.CHUNK ? compactForm(text) : undefined;
    if (!compact) return output.octets(shape.length, lead, Buffer.from(text));
    // The eight bits of the alphabet's or algorithm's index lie across two octets, just before the length.
    const bits = ((compact.encoding << 8) | (compact.index - 1)) << shape.length.width;
    output.octet(lead | (bits >> 8));
    output.octets(shape.length, bits & 0xff, compact.octets);
  }
}

function add(table: Table, entry: string): boolean {
  if (table.size === format.TABLE_SIZE) return false;
  table.set(entry, table.size + 1);
  return true;
}

/** A form that is shorter than UTF-8, and gives back exactly the same characters. */
function compactForm(text: string): { encoding: number; index: number; octets: Buffer } | undefined {
  if (text.length < 4) return undefined;
  for (const [place, alphabet] of format.ALPHABETS.entries()) {
    const octets = writeRestricted(text, alphabet);
    if (octets) return { encoding: format.ENCODING.alphabet, index: place + 1, octets };
  }
  const octets = text.length >= LARGE_BASE64 ? canonicalBase64(text) : undefined;
  return octets && { encoding: format.ENCODING.algorithm, index: format.BASE64_ALGORITHM, octets };
}
