import { Failure } from "../../base/problem";
import type { NumberFormat } from "./format";

export class OctetReader {
  position = 0;

  constructor(private readonly bytes: Buffer) {}

  get left(): number {
    return this.bytes.length - this.position;
  }

  octet(): number {
    const octet = this.bytes[this.position];
    if (octet === undefined) throw this.damaged("it ends too early");
    this.position++;
    return octet;
  }

  /** `first` is the octet that the number starts in. */
  number({ width, forms }: NumberFormat, first = this.octet()): number {
    const field = first & ((1 << width) - 1);
    for (const { mark, bits, octets, least } of forms) {
      if (field >> bits !== mark >> bits) continue;
      let value = field - mark;
      for (let count = 0; count < octets; count++) value = value * 256 + this.octet();
      return value + least;
    }
    throw this.damaged("a number has no valid form");
  }

  /** A length, and that many octets. Nothing is allocated on the word of the length. */
  octets(format: NumberFormat, first?: number): Buffer {
    const length = this.number(format, first);
    if (length > this.left) throw this.damaged(`a value claims ${length} bytes where ${this.left} are left`);
    return this.bytes.subarray(this.position, (this.position += length));
  }

  damaged(reason: string): Failure {
    return unreadable(`is damaged or cut off at byte ${this.position}: ${reason}`);
  }
}

export function unreadable(predicate: string): Failure {
  return new Failure(`The Fast Infoset document ${predicate}. Use the text codec to exchange plain XML instead.`);
}

export class OctetWriter {
  private bytes = Buffer.allocUnsafe(4096);
  private length = 0;

  octet(octet: number): void {
    this.reserve(1);
    this.bytes[this.length++] = octet;
  }

  /** `lead` holds the bits that precede the number in its first octet. */
  number({ forms }: NumberFormat, lead: number, value: number): void {
    const form = forms.findLast(({ least }) => least <= value);
    if (!form) throw new RangeError(`Fast Infoset has no form for ${value}`);
    const rest = value - form.least;
    this.octet(lead | form.mark | Math.floor(rest / 256 ** form.octets));
    for (let place = form.octets - 1; place >= 0; place--) this.octet((rest >>> (8 * place)) & 0xff);
  }

  octets(format: NumberFormat, lead: number, octets: Uint8Array): void {
    this.number(format, lead, octets.length);
    this.reserve(octets.length);
    this.bytes.set(octets, this.length);
    this.length += octets.length;
  }

  finish(): Buffer {
    return this.bytes.subarray(0, this.length);
  }

  private reserve(count: number): void {
    if (this.length + count > this.bytes.length) this.bytes = Buffer.concat([this.finish()], this.length * 2 + count);
  }
}
