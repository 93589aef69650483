import { SaxesParser } from "saxes";
import { Entities } from "./entities";

/** What a well-formed token says. */
export interface Reading {
  /** Of character data or a CDATA section. */
  text?: string;
  /** Of a start tag, by name. */
  values?: Readonly<Record<string, string>>;
}

class Objection extends Error {}

class Parser extends SaxesParser<{ xmlns?: false; fragment: true; defaultXMLVersion: "1.0" | "1.1" }> {
  override fail(reason: string): never {
    throw new Objection(reason);
  }
}

/** Has saxes read single tokens: references, comments, other scripts, and whatever else is not plain. */
export class SaxesReader {
  /** Why the last token was refused, in saxes's words. */
  reason = "";
  private parser: Parser | undefined;
  private reading: Reading = {};
  private ended = false;

  constructor(private readonly entities: Entities) {}

  /** Undefined where the token is not well-formed. It is not an end tag, a DOCTYPE or an XML declaration. */
  read(token: string, version: "1.0" | "1.1"): Reading | undefined {
    const parser = (this.parser ??= this.newParser(version));
    this.reading = {};
    this.ended = false;
    try {
      // The comment ends character data, and shows that no reference or section was left open.
      parser.write(`${token}<!--\t-->`);
      if (this.ended) return this.reading;
      this.reason = "it does not end";
    } catch (error) {
      if (!(error instanceof Objection || error instanceof Entities.Refusal)) throw error;
      this.reason = error.message;
    }
    this.parser = undefined;
    return undefined;
  }

  /** Call it when the version or the entities have changed. */
  reset(): void {
    this.parser = undefined;
  }

  private newParser(version: "1.0" | "1.1"): Parser {
    const parser = new Parser({ fragment: true, defaultXMLVersion: version });
    // saxes checks character data only inside an element.
    parser.write("<a>");
    this.entities.lendTo(parser.ENTITIES);
    parser.on("text", (text) => (this.reading.text = text));
    parser.on("cdata", (text) => (this.reading.text = text));
    parser.on("opentag", ({ attributes }) => (this.reading.values = attributes));
    parser.on("comment", (text) => (this.ended = text === "\t"));
    parser.on("processinginstruction", ({ target }) => target.includes(":") && parser.fail("colon in target"));
    return parser;
  }
}
