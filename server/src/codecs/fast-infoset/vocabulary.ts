import { isUtf8 } from "node:buffer";
import { quoted } from "../../base/wording";
import { isNCName } from "../../xml/names";
import { NS } from "../../xml/namespaces";
import { ALGORITHMS, readRestricted } from "./algorithms";
import { BoundedText } from "./bounded-text";
import * as format from "./format";
import { type OctetReader, unreadable } from "./octets";

export interface Name {
  readonly prefix: string;
  readonly namespace: string;
  /** With its prefix. */
  readonly written: string;
}

const BUILT_IN_ALPHABETS = format.ALPHABETS.map((alphabet) => [...alphabet]);
const FIRST_OWN_ALPHABET = 16;
const FIRST_OWN_ALGORITHM = 32;

/** Reads the strings and names of a document, and keeps the tables (X.891 §7.2) that its indexes point into. */
export class Vocabulary {
  readonly prefixes = ["xml"];
  readonly namespaces: string[] = [NS.xml];
  readonly otherNames: string[] = [];
  readonly otherUris: string[] = [];
  readonly attributeValues: string[] = [];
  readonly chunks: string[] = [];
  readonly otherStrings: string[] = [];
  readonly elementNames: Name[] = [];
  readonly attributeNames: Name[] = [];
  private readonly localNames: string[] = [];
  private readonly alphabets: string[][] = [];
  private readonly algorithms: string[] = [];

  constructor(
    private readonly input: OctetReader,
    private readonly limit: number,
  ) {}

  /** C.2.5: thirteen flags say which tables the document fills before its content. */
  readInitial(): void {
    const { input } = this;
    const flags = input.octet() * 256 + input.octet();
    let flag = 0x1000;
    if (flags & flag) throw unreadable(`needs the external vocabulary ${quoted(this.plain(), 200)}, which is unknown`);
    const fill = <Entry>(table: Entry[], read: () => Entry): void => {
      if (flags & (flag >>= 1)) for (let count = input.number(format.COUNT); count > 0; count--) add(table, read());
    };
    fill(this.alphabets, () => [...this.plain()]);
    for (const table of [this.algorithms, this.prefixes, this.namespaces, this.localNames]) {
      fill(table, () => this.literalFor(table));
    }
    for (const table of [this.otherNames, this.otherUris]) fill(table, () => this.literalFor(table));
    for (const table of [this.attributeValues, this.chunks, this.otherStrings]) {
      fill(table, () => this.encoded(format.LENGTH_5, input.octet()));
    }
    for (const table of [this.elementNames, this.attributeNames]) {
      fill(table, () => this.nameParts(input.octet(), (parts) => this.entry(parts, input.number(format.INDEX_2))));
    }
  }

  /** C.13: a name or a URI, which always joins its table. */
  identifier(table: string[]): string {
    const first = this.input.octet();
    if (first & format.INDEXED) return this.entry(table, this.input.number(format.INDEX_2, first));
    return add(table, this.literalFor(table, first));
  }

  name(table: Name[], { index, literal }: format.NameFormat, first: number): Name {
    if ((first & ((1 << index.width) - 4)) !== literal) return this.entry(table, this.input.number(index, first));
    return add(
      table,
      this.nameParts(first, (parts) => this.identifier(parts)),
    );
  }

  value(table: string[], shape: format.ValueFormat = format.VALUE, first = this.input.octet()): string {
    if (first === format.EMPTY_STRING) return "";
    if (first & shape.indexed) return this.entry(table, this.input.number(shape.index, first));
    const value = this.encoded(shape.length, first);
    return first & shape.addToTable ? add(table, value) : value;
  }

  private nameParts(flags: number, read: (table: string[]) => string): Name {
    const prefix = flags & format.HAS_PREFIX ? read(this.prefixes) : "";
    const namespace = flags & format.HAS_NAMESPACE ? read(this.namespaces) : "";
    const localName = read(this.localNames);
    return { prefix, namespace, written: prefix === "" ? localName : `${prefix}:${localName}` };
  }

  /** Names are checked as they enter a table, so that none can carry markup into the XML. */
  private literalFor(table: readonly string[], first?: number): string {
    const text = this.plain(first);
    const isName = table === this.prefixes || table === this.localNames || table === this.otherNames;
    if (isName && !isNCName(text)) throw this.input.damaged(`${quoted(text)} is not an XML name`);
    return text;
  }

  private plain(first?: number): string {
    return this.utf8(this.input.octets(format.LENGTH_2, first));
  }

  private utf8(octets: Buffer): string {
    if (!isUtf8(octets)) throw this.input.damaged("a string is not UTF-8");
    return octets.toString();
  }

  /** C.19 and C.20. */
  private encoded(length: format.NumberFormat, first: number): string {
    const { input } = this;
    const encoding = (first >> length.width) & 3;
    if (encoding === format.ENCODING.utf8) return this.utf8(input.octets(length, first));
    if (encoding === format.ENCODING.utf16) {
      const octets = input.octets(length, first);
      if (octets.length % 2 !== 0) throw input.damaged("a string is not UTF-16");
      return Buffer.from(octets).swap16().toString("utf16le");
    }
    const second = input.octet();
    const index = (((first * 256 + second) >> length.width) & 0xff) + 1;
    const octets = input.octets(length, second);
    const text = new BoundedText(this.limit);
    const fits =
      encoding === format.ENCODING.alphabet
        ? readRestricted(octets, this.alphabet(index), text)
        : this.algorithm(index)(octets, text);
    if (!fits) throw input.damaged("a value does not fit its encoding");
    return text.toString();
  }

  private alphabet(index: number): readonly string[] {
    return BUILT_IN_ALPHABETS[index - 1] ?? this.entry(this.alphabets, index - FIRST_OWN_ALPHABET + 1);
  }

  private algorithm(index: number): (typeof ALGORITHMS)[number] {
    const algorithm = ALGORITHMS[index - 1];
    if (algorithm) return algorithm;
    const uri = this.entry(this.algorithms, index - FIRST_OWN_ALGORITHM + 1);
    throw unreadable(`needs the encoding algorithm ${quoted(uri, 200)}, which is not a built-in one`);
  }

  private entry<Entry>(table: readonly Entry[], index: number): Entry {
    const entry = table[index - 1];
    if (entry === undefined) throw this.input.damaged("an index points outside its vocabulary table");
    return entry;
  }
}

function add<Entry>(table: Entry[], entry: Entry): Entry {
  if (table.length < format.TABLE_SIZE) table.push(entry);
  return entry;
}
