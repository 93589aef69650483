import type { BoundedText } from "./bounded-text";

/** Adds the characters that the octets stand for. False where their number does not fit the algorithm. */
type Algorithm = (octets: Buffer, text: BoundedText) => boolean;

/** The built-in encoding algorithms of X.891 §10, in the order of their indexes. */
export const ALGORITHMS: readonly Algorithm[] = [
  whole(2, (octets) => octets.toString("hex").toUpperCase()),
  whole(4 / 3, (octets) => octets.toString("base64")),
  list(2, (octets, at) => String(octets.readInt16BE(at))),
  list(4, (octets, at) => String(octets.readInt32BE(at))),
  list(8, (octets, at) => String(octets.readBigInt64BE(at))),
  booleans,
  list(4, (octets, at) => floatingPoint(octets.readFloatBE(at), Math.fround)),
  list(8, (octets, at) => floatingPoint(octets.readDoubleBE(at))),
  list(16, (octets, at) => octets.toString("hex", at, at + 16).replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-")),
  // A CDATA section.
  whole(1, (octets) => octets.toString("utf8")),
];

function whole(growth: number, read: (octets: Buffer) => string): Algorithm {
  return (octets, text) => {
    text.expect(octets.length * growth);
    text.add(read(octets));
    return true;
  };
}

function list(size: number, read: (octets: Buffer, at: number) => string): Algorithm {
  return (octets, text) => {
    if (octets.length % size !== 0) return false;
    for (let at = 0; at < octets.length; at += size) text.add(at === 0 ? read(octets, at) : ` ${read(octets, at)}`);
    return true;
  };
}

/** The first four bits count the unused bits of the last octet. */
function booleans(octets: Buffer, text: BoundedText): boolean {
  const unused = octets.readUInt8(0) >> 4;
  const end = octets.length * 8 - unused;
  text.expect((end - 5) * "true ".length);
  for (let bit = 4; bit < end; bit++) text.add(`${bit === 4 ? "" : " "}${bitsAt(octets, bit, 1) === 1}`);
  return unused < 8 && end > 4;
}

/** The canonical form of xs:float and xs:double, with the fewest digits that give the value back. */
function floatingPoint(value: number, round?: (value: number) => number): string {
  if (!Number.isFinite(value)) return String(value).replace("Infinity", "INF");
  if (Object.is(value, -0)) return "-0.0E0";
  let written = value.toExponential(round ? 0 : undefined);
  for (let digits = 1; round && round(Number(written)) !== value; digits++) written = value.toExponential(digits);
  return written.replace(/^(-?\d)e/, "$1.0e").replace(/e\+?/, "E");
}

/** §8: each character is its place in the alphabet, in as few bits as leave all ones free to mark the end. */
export function readRestricted(octets: Buffer, alphabet: readonly string[], text: BoundedText): boolean {
  const width = 32 - Math.clz32(alphabet.length);
  for (let bit = 0; bit + width <= octets.length * 8; bit += width) {
    const place = bitsAt(octets, bit, width);
    if (place === 2 ** width - 1) break;
    const character = alphabet[place];
    if (character === undefined) return false;
    text.add(character);
  }
  return true;
}

/** For the built-in alphabets, which take four bits a character. Undefined where the text has other characters. */
export function writeRestricted(text: string, alphabet: string): Buffer | undefined {
  for (const character of text) if (!alphabet.includes(character)) return undefined;
  const octets = Buffer.allocUnsafe(Math.ceil(text.length / 2));
  const place = (at: number): number => (at < text.length ? alphabet.indexOf(text.charAt(at)) : 0x0f);
  for (let at = 0; at < octets.length; at++) octets[at] = (place(2 * at) << 4) | place(2 * at + 1);
  return octets;
}

function bitsAt(octets: Buffer, start: number, count: number): number {
  let value = 0;
  for (let bit = start; bit < start + count; bit++) {
    value = value * 2 + ((octets.readUInt8(Math.floor(bit / 8)) >> (7 - (bit % 8))) & 1);
  }
  return value;
}
