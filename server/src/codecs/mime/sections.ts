// Splits a stream at the boundaries of a multipart body.

const [TAB, LF, CR, SPACE, HYPHEN] = [9, 10, 13, 32, 45];

/** The white space allowed after a delimiter. A bound keeps the look-ahead small. */
const MOST_PADDING = 1000;

type Verdict = "data" | "undecided" | "last" | { readonly lineFeed: number };

/** Cuts a multipart stream at its delimiters (RFC 2046 §5.1.1). Lines may end in CRLF or in LF alone. */
export class Sections {
  /** How the latest section ended: at a delimiter, at the closing delimiter, or with the stream. */
  ending: "more" | "last" | "cut" = "more";
  private readonly delimiter: Buffer;
  /** A section starts with the line feed before it, so that a delimiter is found at its very start too. */
  private pending: Buffer = Buffer.from([LF]);
  private drained = false;
  private bareLineFeeds = false;

  constructor(
    private readonly chunks: AsyncIterator<Uint8Array>,
    boundary: string,
  ) {
    this.delimiter = Buffer.from(`\n--${boundary}`, "latin1");
  }

  /** The bytes up to the next delimiter. Read each section to its end before asking for the next. */
  async *next(): AsyncGenerator<Buffer, void> {
    let start = 1;
    for (let from = 0; ;) {
      const at = this.pending.indexOf(this.delimiter, from);
      const verdict = at < 0 ? "undecided" : this.verdictAt(at + this.delimiter.length);
      if (verdict === "data") from = at + 1;
      else if (verdict !== "undecided") {
        yield this.close(start, at, verdict);
        return;
      } else if (this.drained) {
        this.ending = "cut";
        yield this.pending.subarray(start);
        return;
      } else {
        // Hold back what may yet prove to be a delimiter, and the carriage return before it.
        const safe = (at < 0 ? this.pending.length - this.delimiter.length : at) - 1;
        if (safe > start) {
          yield this.pending.subarray(start, safe);
          this.pending = this.pending.subarray(safe);
          start = 0;
        }
        from = 0;
        await this.fill();
      }
    }
  }

  private verdictAt(after: number): Verdict {
    const { pending } = this;
    if (pending[after] === HYPHEN && pending[after + 1] === HYPHEN) return "last";
    if (pending[after] === HYPHEN) return after + 1 === pending.length ? "undecided" : "data";
    let end = after;
    while (end < after + MOST_PADDING && (pending[end] === SPACE || pending[end] === TAB)) end++;
    if (pending[end] === CR) end++;
    if (end === pending.length) return "undecided";
    return pending[end] === LF ? { lineFeed: end } : "data";
  }

  private close(start: number, at: number, verdict: "last" | { readonly lineFeed: number }): Buffer {
    const { pending } = this;
    // Where delimiters end in a bare line feed, a carriage return before one belongs to the part.
    const end = pending[at - 1] === CR && !this.bareLineFeeds ? at - 1 : at;
    if (verdict === "last") this.ending = "last";
    else {
      this.bareLineFeeds = pending[verdict.lineFeed - 1] !== CR;
      this.pending = pending.subarray(verdict.lineFeed);
    }
    return pending.subarray(start, Math.max(start, end));
  }

  private async fill(): Promise<void> {
    const next = await this.chunks.next();
    if (next.done) this.drained = true;
    else this.pending = Buffer.concat([this.pending, next.value]);
  }
}
