import { SaxesParser } from "saxes";
import type { TreeBuilder } from "./builder";
import { Entities } from "./entities";
import type { RawAttribute } from "./nodes";
import { Recovery } from "./recovery";

/** A run of a document's text, which starts at offset `base` in it. */
export interface Input {
  readonly text: string;
  readonly base: number;
}

/**
 * Feeds the input to the builder. saxes reads until it objects; then recovery reads the one token
 * that it objected to, and a new saxes goes on from there.
 */
export function scan(input: Input, builder: TreeBuilder): Entities {
  const entities = new Entities();
  const recovery = new Recovery(input, builder, entities);
  for (let offset = 0; offset < input.text.length && !builder.stopped;) {
    const objection = scanWellFormed(input, offset, builder, entities, recovery.version);
    if (!objection) break;
    offset = recovery.readToken(objection.offset, objection.reason);
  }
  return entities;
}

class Objection extends Error {}

/** Stops at the first objection. */
class Parser extends SaxesParser<{ fragment: true; defaultXMLVersion: "1.0" | "1.1" }> {
  // Not an "error" handler: with an eighth handler V8 turns the parser into a hash table, five times slower.
  override fail(reason: string): never {
    throw new Objection(reason);
  }
}

/** Returns where the first token that saxes refuses starts, if there is one. */
function scanWellFormed(
  { text, base }: Input,
  from: number,
  builder: TreeBuilder,
  entities: Entities,
  version: "1.0" | "1.1",
): { offset: number; reason: string } | undefined {
  // Always a fragment, since it may begin anywhere. The builder knows what may stand outside the root.
  const parser = new Parser({ fragment: true, defaultXMLVersion: version });
  entities.lendTo(parser.ENTITIES);
  let done = from;
  let depth = 0;
  let attributes: RawAttribute[] = [];
  const position = (): number => Math.min(from + parser.position, text.length);
  // Tokens abut, except after an entity that expands to nothing: saxes announces no text for that.
  const tagStart = (): number => (text.charCodeAt(done) === 0x3c ? done : text.indexOf("<", done));

  parser.on("attribute", ({ name, value }) => {
    const valueEnd = position() - 1;
    const valueStart = text.lastIndexOf(text.charAt(valueEnd), valueEnd - 1) + 1;
    const nameStart = text.lastIndexOf(name, valueStart - 2 - name.length);
    attributes.push({
      name,
      value,
      nameStart: base + nameStart,
      valueStart: base + valueStart,
      valueEnd: base + valueEnd,
    });
  });
  parser.on("opentag", ({ name, isSelfClosing }) => {
    const end = position();
    builder.startTag({
      name,
      attributes,
      start: base + tagStart(),
      end: base + end,
      ending: isSelfClosing ? "/>" : ">",
    });
    if (attributes.length > 0) attributes = [];
    if (!isSelfClosing) depth++;
    done = end;
    if (builder.stopped) parser.fail("a limit is reached");
  });
  parser.on("closetag", ({ name, isSelfClosing }) => {
    if (isSelfClosing) return;
    const start = tagStart();
    const end = position();
    // saxes announces the end of the open element before it finds that the end tag has another name.
    const afterName = text.charCodeAt(start + 2 + name.length);
    if (!text.startsWith(name, start + 2) || (afterName !== 0x3e && afterName > 0x20))
      parser.fail("unexpected close tag");
    builder.endTag(name, base + start, base + end);
    depth--;
    done = end;
  });
  parser.on("text", (value) => {
    const next = position();
    const end = text.charCodeAt(next - 1) === 0x3c ? next - 1 : next;
    // saxes looks for this only inside the elements that it has opened itself.
    if (depth === 0 && text.slice(done, end).includes("]]>")) parser.fail("]]> in text");
    builder.text(value, base + done, base + end);
    done = end;
  });
  parser.on("cdata", (value) => {
    builder.text(value, base + done, base + position());
    done = position();
  });
  // saxes announces a comment at its "--", before it has seen the ">".
  parser.on("comment", () => (text[position()] === ">" ? (done = position() + 1) : parser.fail("malformed comment")));
  parser.on("processinginstruction", ({ target }) =>
    target.includes(":") ? parser.fail("colon") : (done = position()),
  );

  try {
    parser.write(text.slice(from));
    // What is left is text, an unfinished token, or nothing. Closing saxes would only list the open elements.
    return done < text.length ? { offset: done, reason: "" } : undefined;
  } catch (error) {
    if (error instanceof Objection || error instanceof Entities.Refusal) return { offset: done, reason: error.message };
    throw error;
  }
}
