import { intern, splitName } from "./names";

export interface WrittenName {
  readonly name: string;
  readonly prefix: string;
  readonly localName: string;
}

const RECENT = 512;

/** A document uses few names many times. Each is split and interned once. */
export class NameTable {
  private readonly all = new Map<string, WrittenName>();
  /** Finds most names without cutting them from the text. */
  private readonly recent = new Array<WrittenName | undefined>(RECENT).fill(undefined);

  between(text: string, start: number, end: number): WrittenName {
    const length = end - start;
    const middle = text.charCodeAt(start + (length >> 1));
    const index = (length * 61 + text.charCodeAt(start) * 17 + middle * 5 + text.charCodeAt(end - 1) * 131) % RECENT;
    const known = this.recent[index];
    if (known?.name.length === length && text.startsWith(known.name, start)) return known;
    return (this.recent[index] = this.of(text.slice(start, end)));
  }

  of(written: string): WrittenName {
    let known = this.all.get(written);
    if (!known) {
      const { prefix, localName } = splitName(written);
      known = { name: intern(written), prefix: intern(prefix), localName: intern(localName) };
      this.all.set(known.name, known);
    }
    return known;
  }
}
