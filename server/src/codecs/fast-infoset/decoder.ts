import { LIMITS } from "../../base/limits";
import { quoted } from "../../base/wording";
import { escapeAttribute, escapeText } from "../../xml/escape";
import { NS } from "../../xml/namespaces";
import { BoundedText } from "./bounded-text";
import * as format from "./format";
import { ITEM } from "./format";
import { OctetReader, unreadable } from "./octets";
import { type Name, Vocabulary } from "./vocabulary";

/** Turns a Fast Infoset document (ITU-T X.891) into XML text of at most `limit` characters, or throws a `Failure`. */
export function decodeFastInfoset(bytes: Buffer, limit: number = LIMITS.envelopeBytes): string {
  const input = new OctetReader(bytes);
  input.position = /^<\?xml [^>]*>/.exec(bytes.toString("latin1", 0, 80))?.[0].length ?? 0;
  if (!format.IDENTIFICATION.every((octet) => input.octet() === octet)) {
    throw unreadable("does not start with the mark of version 1");
  }
  return new Decoder(input, limit).document();
}

interface OpenElement {
  readonly name: string;
  /** The bindings that the element's declarations hide. */
  readonly hidden: readonly (readonly [string, string])[];
}

const ESCAPED_AT_ONCE = 1 << 20;

/** Writes tags itself, since prefixes must stay as they were sent: values and signatures depend on them. */
class Decoder {
  private readonly words: Vocabulary;
  private readonly xml: BoundedText;
  private readonly open: OpenElement[] = [];
  private readonly namespaces = new Map<string, string>([["xml", NS.xml]]);
  /** The last octet held two terminators, and only the first has been used. */
  private endPending = false;
  private inStartTag = false;

  constructor(
    private readonly input: OctetReader,
    limit: number,
  ) {
    this.words = new Vocabulary(input, limit);
    this.xml = new BoundedText(limit);
  }

  document(): string {
    const { input, words, open } = this;
    this.header();
    let roots = 0;
    for (let item = this.nextItem(); item !== ITEM.end || open.length > 0; item = this.nextItem()) {
      if (item === ITEM.end) {
        this.endElement();
        continue;
      }
      if (this.inStartTag) this.xml.add(">");
      this.inStartTag = false;
      if (item < ITEM.characters) {
        if (open.length === 0) roots++;
        this.startElement(item);
      } else if (item < ITEM.notation && open.length > 0) {
        this.escaped(words.value(words.chunks, format.CHUNK, item), escapeText);
      } else if (item === ITEM.comment) this.comment();
      else if (item === ITEM.instruction) this.xml.add(this.instruction());
      else if ((item & ~3) === ITEM.doctype && roots === 0) this.skipDoctype(item);
      else if ((item & ~3) === ITEM.entityReference) {
        throw unreadable(`refers to the entity ${quoted(words.identifier(words.otherNames))} without its text`);
      } else throw input.damaged(`no item starts with 0x${item.toString(16)} here`);
    }
    if (roots !== 1) throw input.damaged(`it has ${roots} root elements`);
    return this.xml.toString();
  }

  /** C.2. Of the optional parts, only the initial vocabulary bears on the XML, but each may add to the tables. */
  private header(): void {
    const { input, words } = this;
    const flags = input.octet();
    if (flags & 0x40)
      for (let count = input.number(format.COUNT) * 2; count > 0; count--) input.octets(format.LENGTH_2);
    if (flags & 0x20) words.readInitial();
    if (flags & 0x10) {
      for (let item = input.octet(); (item & ~3) === ITEM.notation; item = input.octet()) {
        words.identifier(words.otherNames);
        this.skipIdentifiers(item);
      }
    }
    if (flags & 0x08) {
      for (let item = input.octet(); (item & ~1) === ITEM.unparsedEntity; item = input.octet()) {
        words.identifier(words.otherNames);
        this.skipIdentifiers(item | 2);
        words.identifier(words.otherNames);
      }
    }
    if (flags & 0x04) input.octets(format.LENGTH_2);
    if (flags & 0x02) input.octet();
    if (flags & 0x01) words.value(words.otherStrings);
  }

  private skipIdentifiers(flags: number): void {
    for (const flag of [2, 1]) if (flags & flag) this.words.identifier(this.words.otherUris);
  }

  private skipDoctype(flags: number): void {
    this.skipIdentifiers(flags);
    for (let item = this.nextItem(); item !== ITEM.end; item = this.nextItem()) {
      if (item !== ITEM.instruction) throw this.input.damaged("the document type does not end");
      this.instruction();
    }
  }

  private nextItem(): number {
    const item = this.endPending ? ITEM.end : this.input.octet();
    this.endPending = item === ITEM.twoEnds;
    return this.endPending ? ITEM.end : item;
  }

  private startElement(first: number): void {
    const { input, words, namespaces } = this;
    if (this.open.length === LIMITS.depth) throw unreadable(`nests deeper than the limit of ${LIMITS.depth} elements`);
    const declared = (first & 0x3f) === ITEM.hasNamespaces ? this.declarations() : undefined;
    const name = words.name(words.elementNames, format.ELEMENT_NAME, declared ? input.octet() : first);
    const hidden: [string, string][] = [];
    this.open.push({ name: name.written, hidden });
    this.xml.add(`<${name.written}`);
    for (const [prefix, namespace] of declared ?? []) {
      hidden.push([prefix, namespaces.get(prefix) ?? ""]);
      namespaces.set(prefix, namespace);
      this.attribute(prefix === "" ? "xmlns" : `xmlns:${prefix}`, namespace);
    }
    this.expectBound(name, namespaces.get(name.prefix));
    this.inStartTag = true;
    if (!(first & ITEM.hasAttributes)) return;
    for (let item = this.nextItem(); item !== ITEM.end; item = this.nextItem()) {
      if (item & 0x80) throw input.damaged("the attributes of an element do not end");
      const attribute = words.name(words.attributeNames, format.ATTRIBUTE_NAME, item);
      if (attribute.written === "xmlns") throw input.damaged("a namespace is declared by a plain attribute");
      this.expectBound(attribute, attribute.prefix && namespaces.get(attribute.prefix));
      this.attribute(attribute.written, words.value(words.attributeValues));
    }
  }

  private declarations(): Map<string, string> {
    const { input, words } = this;
    const declared = new Map<string, string>();
    for (let item = input.octet(); item !== ITEM.end; item = input.octet()) {
      if ((item & ~3) !== ITEM.namespace) throw input.damaged("the namespaces of an element do not end");
      const prefix = item & format.HAS_PREFIX ? words.identifier(words.prefixes) : "";
      declared.set(prefix, item & format.HAS_NAMESPACE ? words.identifier(words.namespaces) : "");
    }
    return declared;
  }

  private expectBound({ prefix, namespace, written }: Name, bound = ""): void {
    if (bound === namespace && (prefix === "" || bound !== "")) return;
    throw this.input.damaged(`the namespace of ${quoted(written)} is not declared`);
  }

  private endElement(): void {
    const { name, hidden } = this.open.pop() as OpenElement;
    this.xml.add(this.inStartTag ? "/>" : `</${name}>`);
    this.inStartTag = false;
    for (const [prefix, namespace] of hidden) this.namespaces.set(prefix, namespace);
  }

  private attribute(name: string, value: string): void {
    this.xml.add(` ${name}="`);
    this.escaped(value, escapeAttribute);
    this.xml.add('"');
  }

  /** In slices, because escaping may grow a long value past what a string can hold. */
  private escaped(value: string, escape: (text: string) => string): void {
    for (let at = 0; at < value.length; at += ESCAPED_AT_ONCE)
      this.xml.add(escape(value.slice(at, at + ESCAPED_AT_ONCE)));
  }

  private comment(): void {
    const text = this.words.value(this.words.otherStrings);
    if (/--|-$/.test(text)) throw this.input.damaged('a comment holds "--"');
    this.xml.add(`<!--${text}-->`);
  }

  private instruction(): string {
    const target = this.words.identifier(this.words.otherNames);
    const text = this.words.value(this.words.otherStrings);
    if (text.includes("?>")) throw this.input.damaged('a processing instruction holds "?>"');
    return `<?${target}${text && " "}${text}?>`;
  }
}
