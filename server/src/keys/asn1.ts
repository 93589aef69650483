import forge from "node-forge";

export type Asn1 = forge.asn1.Asn1;

/** Reads BER. Bit strings stay bytes, so that writing a value gives back what was read. */
export function parseAsn1(bytes: Buffer): Asn1 {
  const fromDer = forge.asn1.fromDer as unknown as (bytes: string, options: object) => Asn1;
  return fromDer(bytes.toString("latin1"), { decodeBitStrings: false, parseAllBytes: false });
}

export function itemsOf(value: Asn1 | undefined): Asn1[] {
  return value === undefined || typeof value.value === "string" ? [] : value.value;
}

/** Follows a path of positions, and throws where the structure has no such place. */
export function itemAt(value: Asn1, ...path: number[]): Asn1 {
  return path.reduce((outer, index) => {
    const inner = itemsOf(outer)[index];
    if (!inner) throw new Error("Unexpected ASN.1 structure");
    return inner;
  }, value);
}

/** The content of a primitive value, or of an octet string that comes in pieces. */
export function contentOf({ value }: Asn1): Buffer {
  return typeof value === "string" ? Buffer.from(value, "latin1") : Buffer.concat(value.map(contentOf));
}

export function encodingOf(value: Asn1): Buffer {
  return Buffer.from(forge.asn1.toDer(value).getBytes(), "latin1");
}

export function oidOf(value: Asn1): string {
  return forge.asn1.derToOid(forge.util.createBuffer(contentOf(value).toString("latin1")));
}
