import {
  type Atom,
  type Datatype,
  type Facets,
  listDatatype,
  type Primitive,
  primitiveDatatype,
  unionDatatype,
} from "./datatype";

export interface BuiltinType {
  readonly name: string;
  /** "anyType" for anySimpleType. */
  readonly base: string;
  readonly itemType?: string;
  /** One line, for hover. */
  readonly summary: string;
  readonly example: string;
  readonly xsd11?: true;
}

type Row = [name: string, base: string, summary: string, example: string, more?: Partial<BuiltinType>];

const ANY = "anySimpleType";
const XSD11 = { xsd11: true } as const;

// prettier-ignore
const ROWS: readonly Row[] = [
  [ANY, "anyType", "Any text; the base of all simple types.", "text"],
  ["string", ANY, "Any text, with its white space kept.", "text"],
  ["boolean", ANY, "One of true, false, 1 and 0.", "true"],
  ["decimal", ANY, "An exact decimal number of any size, without an exponent.", "12.5"],
  ["float", ANY, "A 32-bit floating-point number, or INF, -INF or NaN.", "1.5"],
  ["double", ANY, "A 64-bit floating-point number, or INF, -INF or NaN.", "1.5"],
  ["duration", ANY, "A length of time as PnYnMnDTnHnMnS, of which any part may be left out.", "P1DT2H"],
  ["dateTime", ANY, "A date and time as YYYY-MM-DDThh:mm:ss, with an optional fraction and time zone.", "2025-01-15T09:30:00Z"],
  ["time", ANY, "A time of day as hh:mm:ss, with an optional fraction and time zone.", "09:30:00"],
  ["date", ANY, "A date as YYYY-MM-DD, with an optional time zone.", "2025-01-15"],
  ["gYearMonth", ANY, "A month of one year as YYYY-MM, with an optional time zone.", "2025-01"],
  ["gYear", ANY, "A year as YYYY, with an optional time zone.", "2025"],
  ["gMonthDay", ANY, "A day of every year as --MM-DD, with an optional time zone.", "--01-15"],
  ["gDay", ANY, "A day of every month as ---DD, with an optional time zone.", "---15"],
  ["gMonth", ANY, "A month of every year as --MM, with an optional time zone.", "--01"],
  ["hexBinary", ANY, "Bytes, each as two hexadecimal digits.", "0FB7"],
  ["base64Binary", ANY, "Bytes in Base64, padded with = to a multiple of four characters.", "c2FtcGxl"],
  ["anyURI", ANY, "An absolute or relative URI, with % only in escapes like %20 and at most one #.", "https://example.com/"],
  ["QName", ANY, "An XML name with an optional declared prefix.", "tns:name"],
  ["NOTATION", ANY, "The qualified name of a notation that the schema declares.", "tns:name"],
  ["normalizedString", "string", "Text in which tabs and line breaks count as spaces.", "text"],
  ["token", "normalizedString", "Text in which white space is trimmed, and each run of it counts as one space.", "text"],
  ["language", "token", "A language tag.", "en-US"],
  ["NMTOKEN", "token", "One word of letters, digits and the marks . - _ and :.", "token"],
  ["NMTOKENS", ANY, "One or more name tokens, separated by spaces.", "one two", { itemType: "NMTOKEN" }],
  ["Name", "token", "An XML name: a letter, _ or : and then letters, digits and the marks . - _ and :.", "name"],
  ["NCName", "Name", "A name that starts with a letter or _ and has no spaces or colons.", "name"],
  ["ID", "NCName", "A name, unique in its document, that starts with a letter or _ and has no spaces or colons.", "id1"],
  ["IDREF", "NCName", "The name that an ID in the same document has.", "id1"],
  ["IDREFS", ANY, "One or more references to IDs, separated by spaces.", "id1 id2", { itemType: "IDREF" }],
  ["ENTITY", "NCName", "The name of an unparsed entity that the DOCTYPE declares.", "name"],
  ["ENTITIES", ANY, "One or more names of unparsed entities, separated by spaces.", "one two", { itemType: "ENTITY" }],
  ["integer", "decimal", "A whole number of any size.", "42"],
  ["nonPositiveInteger", "integer", "A whole number, 0 or less.", "-1"],
  ["negativeInteger", "nonPositiveInteger", "A whole number, -1 or less.", "-1"],
  ["long", "integer", "A whole number from -9223372036854775808 to 9223372036854775807.", "42"],
  ["int", "long", "A whole number from -2147483648 to 2147483647.", "42"],
  ["short", "int", "A whole number from -32768 to 32767.", "42"],
  ["byte", "short", "A whole number from -128 to 127.", "42"],
  ["nonNegativeInteger", "integer", "A whole number, 0 or more.", "42"],
  ["unsignedLong", "nonNegativeInteger", "A whole number from 0 to 18446744073709551615.", "42"],
  ["unsignedInt", "unsignedLong", "A whole number from 0 to 4294967295.", "42"],
  ["unsignedShort", "unsignedInt", "A whole number from 0 to 65535.", "42"],
  ["unsignedByte", "unsignedShort", "A whole number from 0 to 255.", "42"],
  ["positiveInteger", "nonNegativeInteger", "A whole number, 1 or more.", "42"],
  ["anyAtomicType", ANY, "Any single value; the base of all primitive types in XSD 1.1.", "text", XSD11],
  ["dateTimeStamp", "dateTime", "A date and time as YYYY-MM-DDThh:mm:ss, with a time zone.", "2025-01-15T09:30:00Z", XSD11],
  ["dayTimeDuration", "duration", "A length of time in days, hours, minutes and seconds.", "P1DT2H", XSD11],
  ["yearMonthDuration", "duration", "A length of time in years and months.", "P1Y6M", XSD11],
  ["error", ANY, "A type that has no valid values.", "", XSD11],
];

/** Every built-in simple type, each after its base and item type. */
export const BUILTIN_TYPES: readonly BuiltinType[] = ROWS.map(([name, base, summary, example, more]) => ({
  name,
  base,
  summary,
  example,
  ...more,
}));

const INTEGER_RANGES: Readonly<Record<string, [min: string | undefined, max?: string]>> = {
  nonPositiveInteger: [undefined, "0"],
  negativeInteger: [undefined, "-1"],
  long: ["-9223372036854775808", "9223372036854775807"],
  int: ["-2147483648", "2147483647"],
  short: ["-32768", "32767"],
  byte: ["-128", "127"],
  nonNegativeInteger: ["0"],
  unsignedLong: ["0", "18446744073709551615"],
  unsignedInt: ["0", "4294967295"],
  unsignedShort: ["0", "65535"],
  unsignedByte: ["0", "255"],
  positiveInteger: ["1"],
};

const byName = new Map(BUILTIN_TYPES.map((type) => [type.name, type]));
const datatypes = new Map<string, Datatype>();

export function builtinType(localName: string): BuiltinType | undefined {
  return byName.get(localName);
}

export function builtinDatatype(localName: string): Datatype | undefined {
  let datatype = datatypes.get(localName);
  if (datatype) return datatype;
  const type = builtinType(localName);
  if (type) datatypes.set(type.name, (datatype = { ...define(type), builtin: type.name }));
  return datatype;
}

/** For names that the code itself writes. */
export function knownDatatype(localName: string): Datatype {
  const datatype = builtinDatatype(localName);
  if (!datatype) throw new Error(`xs:${localName} is not a built-in type.`);
  return datatype;
}

function define({ name, base, itemType }: BuiltinType): Datatype {
  if (name === ANY || name === "anyAtomicType") return primitiveDatatype(ANY);
  if (name === "error") return unionDatatype([]);
  if (base === ANY && !itemType) return primitiveDatatype(name as Primitive);
  const parent = itemType ? listDatatype(knownDatatype(itemType)) : knownDatatype(base);
  return { ...parent, facets: { ...parent.facets, ...(itemType ? { minLength: 1 } : ownFacets(name, parent)) } };
}

function ownFacets(name: string, datatype: Datatype): Partial<Facets> {
  if (name === "normalizedString") return { whiteSpace: "replace" };
  if (name === "token") return { whiteSpace: "collapse" };
  if (name === "dateTimeStamp") return { explicitTimezone: "required", fixed: ["whiteSpace", "explicitTimezone"] };
  if (name === "integer") return { fractionDigits: 0, fixed: ["whiteSpace", "fractionDigits"] };
  const [minInclusive, maxInclusive] = (INTEGER_RANGES[name] ?? []).map((text): Atom | undefined =>
    text === undefined ? undefined : { kind: "atom", datatype, text, data: text },
  );
  return { minInclusive, maxInclusive };
}
