import { LIMITS, megabytes } from "../../base/limits";

const PREDEFINED = new Map(Object.entries({ lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" }));

/** A reference, or a lone ampersand. */
export const REFERENCE = /&(?:([^\s&;<>"']+);)?/g;

/** For text whose only references are the five that XML itself defines. */
export function withPredefinedExpanded(text: string): string {
  return text.replace(/&(\w+);/g, (written, name: string) => PREDEFINED.get(name) ?? written);
}

const DECLARATION = /<!--[^]*?-->|<!ENTITY\s+(%\s+)?([^\s"'>]+)\s+(?:"([^"]*)"|'([^']*)'|(?:SYSTEM|PUBLIC)\b)/g;

export type Refused = "unknown" | "external" | "circular" | "too large";

const MAX_NESTING = 200;

/** The general entities of a DOCTYPE's internal subset, which saxes does not read. They expand to text only. */
export class Entities {
  static readonly Refusal = class extends Error {};
  static readonly limitMessage =
    `Entities expand to more than the limit of ${megabytes(LIMITS.entityCharacters)}, or of ${MAX_NESTING} levels. ` +
    "Write their text out, or remove them.";

  /** The entities that were used, with their replacement texts. */
  readonly used = new Map<string, string>();
  /** Undefined for an external entity. */
  private readonly declared = new Map<string, string | undefined>();
  private readonly expanding = new Set<string>();
  private budget: number = LIMITS.entityCharacters;

  declare(doctype: string): void {
    for (const [, parameter, name, double, single] of doctype.matchAll(DECLARATION)) {
      if (name === undefined || parameter || this.declared.has(name) || PREDEFINED.has(name)) continue;
      // XML 1.0 §4.5: character references are replaced when the entity is declared.
      const text = (double ?? single)?.replace(/&(#\w+);/g, (written, body: string) => character(body) ?? written);
      this.declared.set(name, text);
    }
  }

  /** Adds the entities to saxes's table. Each use counts against the limit. */
  lendTo(table: Record<string, string>): void {
    for (const name of this.declared.keys()) {
      const get = (): string => {
        const result = this.expand(name);
        if (typeof result !== "string") throw new Entities.Refusal(result.refused);
        return result;
      };
      Object.defineProperty(table, name, { get });
    }
  }

  /** What `&name;` stands for. */
  expand(name: string): string | { refused: Refused } {
    const simple = PREDEFINED.get(name) ?? character(name);
    if (simple !== undefined) return simple;
    const text = this.used.get(name) ?? this.replacementOf(name);
    if (typeof text !== "string") return text;
    this.budget -= text.length;
    return this.budget < 0 ? { refused: "too large" } : text;
  }

  private replacementOf(name: string): string | { refused: Refused } {
    const declared = this.declared.get(name);
    if (declared === undefined) return { refused: this.declared.has(name) ? "external" : "unknown" };
    if (this.expanding.has(name)) return { refused: "circular" };
    if (this.expanding.size >= MAX_NESTING) return { refused: "too large" };
    let refusal: { refused: Refused } | undefined;
    this.expanding.add(name);
    const text = declared.replace(REFERENCE, (written, inner: string | undefined) => {
      const result = refusal ?? (inner === undefined ? written : this.expand(inner));
      if (typeof result === "string") return result;
      refusal = result;
      return "";
    });
    this.expanding.delete(name);
    if (!refusal) this.used.set(name, text);
    return refusal ?? text;
  }
}

/** The character that `#38` or `#x26` names, if XML allows it. */
function character(reference: string): string | undefined {
  if (!/^#(?:\d+|x[\da-fA-F]+)$/.test(reference)) return undefined;
  const code = Number(reference.replace("#", "0"));
  if (code > 0x10ffff) return undefined;
  const text = String.fromCodePoint(code);
  return text.search(NOT_XML_CHARACTER) < 0 ? text : undefined;
}

/** XML 1.0 §2.2. */
export const NOT_XML_CHARACTER = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;
