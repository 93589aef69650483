import { SaxesParser } from "saxes";
import type { Range } from "../../base/source";
import { spanAt } from "../../base/spans";
import { xmlProblem } from "../rules";
import type { Input, TreeBuilder } from "./builder";
import { type Complaint, matchAt, nameAt, readDamagedTag } from "./damaged-tag";
import { Entities, NOT_XML_CHARACTER, REFERENCE } from "./entities";
import { writtenAs } from "./name-table";

const END_TAG_REST = /[ \t\r\n]*>/y;
const UP_TO_NEXT_TAG = /[^<]*/y;
const DOCTYPE_PIECE = /[^"'<>[\]]+|"[^"]*"|'[^']*'|<!--[^]*?-->|<\?[^]*?\?>|[<>[\]]/y;

/**
 * Reads single tokens that are neither plain nor accepted by saxes: broken ones, and sound ones that
 * need the whole document (the prolog, an end tag). Offsets here count from the start of the input.
 */
export class Recovery {
  version: "1.0" | "1.1" = "1.0";
  private readonly text: string;
  private sawDoctype = false;

  constructor(
    private readonly input: Input,
    private readonly builder: TreeBuilder,
    private readonly entities: Entities,
  ) {
    this.text = input.text;
  }

  /** Returns the offset after the token. `reason` is what saxes said. */
  readToken(start: number, reason: string): number {
    const { text } = this;
    if (this.builder.stopped) return text.length;
    if (text[start] !== "<") return this.characterData(start);
    if (text.startsWith("</", start)) return this.endTag(start);
    if (nameAt(text, start + 1) !== "") return this.startTag(start, reason);
    if (text.startsWith("<!--", start)) return this.section(start, "<!--", "-->", "comment");
    if (text.startsWith("<![CDATA[", start)) return this.section(start, "<![CDATA[", "]]>", "CDATA section");
    if (/^<!DOCTYPE\s/i.test(text.slice(start, start + 10))) return this.doctype(start);
    if (/^<\?xml[\s?]/i.test(text.slice(start, start + 6))) return this.declaration(start);
    if (text.startsWith("<?", start)) return this.section(start, "<?", "?>", "processing instruction");
    this.complain({ start, end: start + 1, message: 'A name must follow "<". For the character itself, write &lt;.' });
    return start + 1 + matchAt(/![-[A-Z]*/y, text, start + 1).length;
  }

  private inDocument({ start, end }: Range): Range {
    return { start: this.input.base + start, end: this.input.base + end };
  }

  private complain(complaint: Complaint, replacement?: string): void {
    const details = replacement === undefined ? undefined : { replacements: [replacement] };
    this.builder.report(this.inDocument(complaint), complaint.message, details);
  }

  private characterData(start: number): number {
    const written = matchAt(UP_TO_NEXT_TAG, this.text, start);
    const brackets = written.indexOf("]]>");
    if (brackets >= 0) {
      const at = start + brackets;
      this.complain({ start: at, end: at + 3, message: 'Text cannot hold "]]>". Write ]]&gt; instead.' }, "]]&gt;");
    }
    const range = this.inDocument({ start, end: start + written.length });
    this.builder.text(this.decode(written, start).replace(/\r\n?/g, "\n"), range.start, range.end);
    return start + written.length;
  }

  private startTag(start: number, reason: string): number {
    const { tag, complaint } = readDamagedTag(this.text, start);
    const before = this.builder.problems.length;
    if (complaint) this.complain(complaint);
    for (const { name, value, nameStart, valueStart, valueEnd } of tag.attributes) {
      const decoded = this.decode(value, valueStart).replace(/\r\n|[\t\r\n]/g, " ");
      this.builder.attribute(writtenAs(name), decoded, nameStart - start, valueStart - start, valueEnd - start);
    }
    if (this.builder.problems.length === before) {
      this.complain({ ...tag, message: `The tag <${tag.name}> is not well-formed: ${reason}` });
    }
    const range = this.inDocument(tag);
    this.builder.markDamaged(range);
    this.builder.startTag(writtenAs(tag.name), range.start, range.end, tag.ending, true);
    return tag.end;
  }

  private endTag(start: number): number {
    const name = nameAt(this.text, start + 2);
    const afterName = start + 2 + name.length;
    const rest = matchAt(END_TAG_REST, this.text, afterName);
    const complete = name !== "" && rest !== "";
    const end = afterName + (rest || matchAt(/[^<>\r\n]*>/y, this.text, afterName)).length;
    if (!complete) this.complain({ start, end, message: `This end tag is not finished. Write </${name || "name"}>.` });
    const range = this.inDocument({ start, end });
    this.builder.endTag(name, range.start, range.end, complete);
    return end;
  }

  /** A comment, CDATA section or processing instruction. Whether it ends depends on all the text after it. */
  private section(start: number, open: string, close: string, what: string): number {
    this.builder.entangled = true;
    const from = start + open.length;
    const to = this.text.indexOf(close, from);
    const inside = this.text.slice(from, Math.max(from, to));
    if (to < 0 || (open === "<!--" && inside.includes(open))) {
      this.complain({ start, end: from, message: `This ${what} is never closed. End it with "${close}".` });
      return from + matchAt(UP_TO_NEXT_TAG, this.text, from).length;
    }
    const hyphens = open === "<!--" ? `${inside}-`.indexOf("--") : -1;
    if (hyphens >= 0) {
      const at = from + hyphens;
      this.complain(
        { start: at, end: at + 2, message: 'A comment cannot hold "--". Put a space between them.' },
        "- -",
      );
    } else if (!this.checkCharacters(inside, from)) {
      this.complain({ start, end: from, message: `This ${what} needs a name without a colon right after "${open}".` });
    }
    return to + close.length;
  }

  private declaration(start: number): number {
    const written = matchAt(/<[^<>]*>?/y, this.text, start);
    const range = { start, end: start + written.length };
    if (start > 0 || !this.builder.inProlog || this.input.base > this.builder.document.extent.start + 1) {
      this.misplacedDeclaration(range);
      return range.end;
    }
    try {
      const parser = new SaxesParser({ position: false }).write(`${written}<a/>`);
      if (parser.xmlDecl.version === "1.1") this.version = "1.1";
      parser.close();
    } catch {
      const sound = '<?xml version="1.0" encoding="UTF-8"?>';
      this.complain({ ...range, message: `This XML declaration is not well-formed. Write it as ${sound}.` }, sound);
    }
    this.builder.entangled ||= this.version === "1.1";
    return range.end;
  }

  private misplacedDeclaration(range: Range): void {
    this.builder.entangled = true;
    if (!this.builder.inProlog) {
      this.complain({ ...range, message: "An XML declaration can stand only at the very start. Remove this one." }, "");
    } else if (this.builder.problems.length === 0) {
      const message = "Nothing may come before the XML declaration, not even white space or a comment. Remove it.";
      this.complain({ start: 0, end: range.start, message }, "");
    }
  }

  private doctype(start: number): number {
    this.builder.entangled = true;
    let end = start + 2;
    let inSubset = false;
    for (let piece = ""; piece !== ">" || inSubset; end += piece.length) {
      piece = matchAt(DOCTYPE_PIECE, this.text, end);
      if (piece === "") {
        this.complain({ start, end: start + 9, message: 'This DOCTYPE is never closed. End it with ">" or "]>".' });
        return start + 1 + matchAt(UP_TO_NEXT_TAG, this.text, start + 1).length;
      }
      if (piece === "[" || piece === "]") inSubset = piece === "[";
    }
    if (this.sawDoctype || !this.builder.inProlog) {
      this.complain({
        start,
        end,
        message: "A DOCTYPE can stand only once, before the root element. Remove this one.",
      });
    } else if (!this.text.startsWith("<!DOCTYPE", start)) {
      this.complain({ start, end: start + 9, message: "XML writes DOCTYPE in capitals." }, "<!DOCTYPE");
    }
    this.sawDoctype = true;
    this.entities.declare(this.text.slice(start, end));
    return end;
  }

  /** Replaces the references in text or a value, and complains of those that are wrong. */
  private decode(written: string, offset: number): string {
    this.checkCharacters(written, offset);
    return written.replace(REFERENCE, (reference, name: string | undefined, index: number) => {
      const range = { start: offset + index, end: offset + index + reference.length };
      const result = name === undefined || this.builder.stopped ? undefined : this.entities.expand(name);
      if (typeof result === "string") return result;
      if (!result) {
        this.complain({ ...range, message: 'A lone "&" starts a reference. Write &amp; instead.' }, "&amp;");
      } else if (result.refused === "too large") {
        this.builder.stop(this.inDocument(range), Entities.limitMessage);
      } else if (result.refused === "external") {
        const { start, end } = this.inDocument(range);
        const message = `${reference} is an external entity, and those are never read. Write its text out here.`;
        this.builder.add(xmlProblem("external-entity", spanAt(this.builder.document, start, end), message), {
          start,
          end,
        });
      } else {
        this.complain({ ...range, message: badReference(reference, result.refused) });
      }
      return reference;
    });
  }

  /** Complains of the first character that XML forbids, and tells whether there was one. */
  private checkCharacters(written: string, offset: number): boolean {
    const index = written.search(NOT_XML_CHARACTER);
    if (index < 0) return false;
    const code = written.charCodeAt(index).toString(16).toUpperCase().padStart(4, "0");
    const start = offset + index;
    this.complain({ start, end: start + 1, message: `XML does not allow the character U+${code}. Remove it.` }, "");
    return true;
  }
}

function badReference(reference: string, refused: "unknown" | "circular"): string {
  if (refused === "circular") return `${reference} refers to itself in the DOCTYPE. Break the circle.`;
  if (reference.startsWith("&#")) return `${reference} is not a character that XML allows. Remove it.`;
  return `The entity ${reference} is not declared. Write the character itself, or its number as in &#160;.`;
}
