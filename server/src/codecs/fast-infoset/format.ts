// The bit patterns of ITU-T X.891 annex C, which the encoder and the decoder share.

export const IDENTIFICATION = [0xe0, 0x00, 0x00, 0x01] as const;

export const ITEM = {
  /** Flag of an element, whose first bit is 0. */
  hasAttributes: 0x40,
  hasNamespaces: 0x38,
  characters: 0x80,
  notation: 0xc0,
  doctype: 0xc4,
  entityReference: 0xc8,
  namespace: 0xcc,
  unparsedEntity: 0xd0,
  instruction: 0xe1,
  comment: 0xe2,
  end: 0xf0,
  twoEnds: 0xff,
} as const;

export const HAS_PREFIX = 0x02;
export const HAS_NAMESPACE = 0x01;
/** The first bit of a string that is given by its index. */
export const INDEXED = 0x80;
export const EMPTY_STRING = 0xff;
export const TABLE_SIZE = 2 ** 20;

/** One way to write a number: the last `bits` of an octet and `octets` more hold what it has over `least`. */
export interface Form {
  readonly mark: number;
  readonly bits: number;
  readonly octets: number;
  readonly least: number;
}

/** A number that takes the last `width` bits of an octet, and maybe more octets. */
export interface NumberFormat {
  readonly width: number;
  readonly forms: readonly Form[];
}

function numberFormat(width: number, ...rows: [number, number, number, number][]): NumberFormat {
  return { width, forms: rows.map(([mark, bits, octets, least]) => ({ mark, bits, octets, least })) };
}

/** C.21 */
export const COUNT = numberFormat(8, [0, 7, 0, 1], [0x80, 4, 2, 129]);
/** C.22 to C.24, by the bit that they start on. */
export const LENGTH_2 = numberFormat(7, [0, 6, 0, 1], [0x40, 0, 1, 65], [0x60, 0, 4, 321]);
export const LENGTH_5 = numberFormat(4, [0, 3, 0, 1], [0x08, 0, 1, 9], [0x0c, 0, 4, 265]);
export const LENGTH_7 = numberFormat(2, [0, 1, 0, 1], [0x02, 0, 1, 3], [0x03, 0, 4, 259]);
/** C.25, C.27 and C.28. */
export const INDEX_2 = numberFormat(7, [0, 6, 0, 1], [0x40, 5, 1, 65], [0x60, 4, 2, 8257]);
export const INDEX_3 = numberFormat(6, [0, 5, 0, 1], [0x20, 3, 1, 33], [0x28, 3, 2, 2081], [0x30, 0, 3, 526369]);
export const INDEX_4 = numberFormat(5, [0, 4, 0, 1], [0x10, 2, 1, 17], [0x14, 2, 2, 1041], [0x18, 0, 3, 263185]);

/** C.17 and C.18: a qualified name is an index, or `literal` with the flags of its parts. */
export interface NameFormat {
  readonly index: NumberFormat;
  readonly literal: number;
}
export const ELEMENT_NAME: NameFormat = { index: INDEX_3, literal: 0x3c };
export const ATTRIBUTE_NAME: NameFormat = { index: INDEX_2, literal: 0x78 };

/** C.14 and C.15: a value is an index, or a literal with two bits for its encoding just before its length. */
export interface ValueFormat {
  readonly indexed: number;
  readonly addToTable: number;
  readonly index: NumberFormat;
  readonly length: NumberFormat;
}
export const VALUE: ValueFormat = { indexed: INDEXED, addToTable: 0x40, index: INDEX_2, length: LENGTH_5 };
export const CHUNK: ValueFormat = { indexed: 0x20, addToTable: 0x10, index: INDEX_4, length: LENGTH_7 };

export const ENCODING = { utf8: 0, utf16: 1, alphabet: 2, algorithm: 3 } as const;

/** §9: numeric, then date and time. */
export const ALPHABETS = ["0123456789-+.E ", "0123456789-:TZ "] as const;
export const BASE64_ALGORITHM = 2;
