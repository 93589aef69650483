import { tooLarge } from "../payload";

/** Text that is built from many small pieces. A few octets of Fast Infoset can stand for any amount of it. */
export class BoundedText {
  private readonly blocks: string[] = [];
  private pieces: string[] = [];
  private length = 0;

  constructor(private readonly limit: number) {}

  add(piece: string): void {
    this.expect(piece.length);
    this.length += piece.length;
    if (this.pieces.push(piece) < 4096) return;
    this.blocks.push(this.pieces.join(""));
    this.pieces = [];
  }

  /** Refuses beforehand what could not be added. */
  expect(length: number): void {
    if (this.length + length > this.limit) throw tooLarge("The decoded Fast Infoset document", this.limit);
  }

  toString(): string {
    return [...this.blocks, ...this.pieces].join("");
  }
}
