// The regular expressions of matches(), replace() and tokenize() (Functions and Operators §7.6.1). They are XSD's
// patterns with anchors, groups, back-references and lazy counts, which need backtracking. JavaScript's own cannot be
// stopped once it runs, so these run on a small machine that pays for each step.

import { quoted } from "../../base/wording";
import { PATTERN_DEPTH, parsePattern } from "../patterns/parse";
import { type CharacterSet, contains, rangeOf, setOf } from "../patterns/tree";
import { type Budget, fail } from "./errors";

/** Jumps are relative, so that a piece of code can be repeated as it is. */
type Instruction =
  | { readonly kind: "set"; readonly set: CharacterSet }
  | { readonly kind: "fork"; readonly first: number; readonly second: number }
  | { readonly kind: "jump"; readonly by: number }
  /** "advance" fails where nothing has been read since its slot was saved, which ends a loop of empty rounds. */
  | { readonly kind: "save" | "advance" | "again"; readonly slot: number }
  | { readonly kind: "^" | "$" };

export interface Regex {
  readonly code: readonly Instruction[];
  readonly groups: number;
  readonly flags: string;
}

/** With its counts written out. */
export const MOST_INSTRUCTIONS = 20_000;

const known = new Map<string, Regex>();

export function regexOf(source: string, flags: string, budget: Budget): Regex {
  const key = `${flags} ${source}`;
  if (/[^smix]/.test(flags)) fail("the flags of a pattern are s, m, i and x");
  let regex = known.get(key);
  if (regex) return regex;
  regex = new Compiler(source, flags).compile();
  budget.spend(regex.code.length);
  if (known.size >= 200) known.clear();
  known.set(key, regex);
  return regex;
}

class Compiler {
  private at = 0;
  private groups = 0;
  private readonly closed = new Set<number>();
  /** Loops keep their places after those of any group that the pattern can have. */
  private nextSlot: number;

  constructor(
    private readonly source: string,
    private readonly flags: string,
  ) {
    this.nextSlot = 2 * source.split("(").length;
  }

  compile(): Regex {
    const code = this.choice(0);
    if (this.at < this.source.length) this.refuse('has a ")" that closes no group');
    return { code, groups: this.groups, flags: this.flags };
  }

  private refuse(defect: string): never {
    return fail(`the pattern ${quoted(this.source, 40)} ${defect}`);
  }

  private bounded(size: number): void {
    if (size > MOST_INSTRUCTIONS)
      this.refuse(`has more than the limit of ${MOST_INSTRUCTIONS} parts, with its counts written out`);
  }

  private peek(): string {
    while (this.flags.includes("x") && /[ \t\r\n]/.test(this.source[this.at] ?? "")) this.at++;
    return this.source[this.at] ?? "";
  }

  private take(character: string): boolean {
    if (this.peek() !== character) return false;
    this.at++;
    return true;
  }

  private choice(depth: number): Instruction[] {
    if (depth > PATTERN_DEPTH) this.refuse(`nests deeper than the limit of ${PATTERN_DEPTH} levels`);
    const code: Instruction[] = [];
    const exits: number[] = [];
    for (;;) {
      const branch: Instruction[] = [];
      while (!"|)".includes(this.peek())) {
        for (const one of this.counted(this.atom(depth))) branch.push(one);
        this.bounded(code.length + branch.length);
      }
      const hasMore = this.take("|");
      if (hasMore) code.push({ kind: "fork", first: 1, second: branch.length + 2 });
      for (const one of branch) code.push(one);
      if (!hasMore) break;
      exits.push(code.push({ kind: "jump", by: 0 }) - 1);
    }
    for (const exit of exits) code[exit] = { kind: "jump", by: code.length - exit };
    return code;
  }

  private atom(depth: number): Instruction[] {
    if (this.take("^")) return [{ kind: "^" }];
    if (this.take("$")) return [{ kind: "$" }];
    if (this.flags.includes("s") && this.take(".")) return [{ kind: "set", set: setOf([rangeOf(0, 0x10ffff)]) }];
    if (this.take("(")) {
      const group = ++this.groups;
      const body = this.choice(depth + 1);
      if (!this.take(")")) this.refuse("has a group that is never closed");
      this.closed.add(group);
      return [{ kind: "save", slot: 2 * group }, ...body, { kind: "save", slot: 2 * group + 1 }];
    }
    let digits = /^\\([1-9]\d?)/.exec(this.source.slice(this.at, this.at + 3))?.[1];
    if (digits) {
      if (Number(digits) > this.groups) digits = digits.slice(0, 1);
      if (!this.closed.has(Number(digits))) this.refuse("refers to a group that does not come before");
      this.at += 1 + digits.length;
      return [{ kind: "again", slot: 2 * Number(digits) }];
    }
    const parsed = parsePattern(
      this.characterSet().replace(/\\([^])/g, (escape, mark) => (mark === "$" ? "$" : escape)),
      "1.1",
    );
    if (parsed.ok && parsed.pattern.root.kind === "set") return [{ kind: "set", set: parsed.pattern.root }];
    return this.refuse(`is malformed${parsed.ok ? "" : ` (${parsed.message})`}`);
  }

  /** The text of one character, escape or class, which means what it does in a facet. */
  private characterSet(): string {
    const rest = this.source.slice(this.at);
    let depth = 0;
    for (const { 0: part, index } of rest.matchAll(/\\[pP]\{[^}]*\}|\\?[^]/gu)) {
      depth += part === "[" ? 1 : part === "]" ? -1 : 0;
      if (depth > 0) continue;
      this.at += index + part.length;
      return rest.slice(0, index + part.length);
    }
    return this.refuse("has a character class that is never closed");
  }

  private counted(body: Instruction[]): Instruction[] {
    this.peek();
    const [written, least, most = least] = /^(?:[?*+]|\{(\d+)(?:,(\d*))?\})/.exec(this.source.slice(this.at)) ?? [];
    if (written === undefined) return body;
    this.at += written.length;
    const min = least ? Number(least) : Number(written === "+");
    const max = most ? Number(most) : written === "?" ? 1 : Infinity;
    if (min > max) this.refuse("has a count that runs backwards");
    this.bounded((body.length + 1) * (max === Infinity ? min + 1 : max));
    const isLazy = this.take("?");
    const fork = (past: number): Instruction => ({ kind: "fork", first: isLazy ? past : 1, second: isLazy ? 1 : past });
    const code = Array.from({ length: min }, () => body).flat();
    if (max < Infinity) {
      for (let left = max - min; left > 0; left--) code.push(fork(left * (body.length + 1)), ...body);
      return code;
    }
    const slot = this.nextSlot++;
    return [
      ...code,
      fork(body.length + 4),
      { kind: "save", slot },
      ...body,
      { kind: "advance", slot },
      { kind: "jump", by: -body.length - 3 },
    ];
  }
}

/** Each match gives the start and the end of the whole, and then of each group. */
export function* matchesIn(regex: Regex, text: string, budget: Budget): Generator<readonly (number | undefined)[]> {
  for (let start = 0; start <= text.length;) {
    const bounds = matchAt(regex, text, start, budget);
    if (bounds) yield bounds;
    start = Math.max(bounds?.[1] ?? 0, start + ((text.codePointAt(start) ?? 0) > 0xffff ? 2 : 1));
  }
}

function matchAt(
  { code, flags }: Regex,
  text: string,
  start: number,
  budget: Budget,
): (number | undefined)[] | undefined {
  const slots: (number | undefined)[] = [start];
  /** Pairs: an instruction and a place to go on from, or a slot (as its complement) and the value to put back. */
  const undo: (number | undefined)[] = [];
  const [ignoresCase, hasLines] = [flags.includes("i"), flags.includes("m")];
  let [next, at] = [0, start];
  for (let instruction = code[0]; instruction; instruction = code[next]) {
    budget.spend(1);
    let goesOn = true;
    next++;
    switch (instruction.kind) {
      case "set": {
        const character = text.codePointAt(at);
        goesOn =
          character !== undefined &&
          (ignoresCase ? containsAnyCase(instruction.set, character) : contains(instruction.set, character));
        at += (character ?? 0) > 0xffff ? 2 : 1;
        break;
      }
      case "fork":
        undo.push(next - 1 + instruction.second, at);
        next += instruction.first - 1;
        break;
      case "jump":
        next += instruction.by - 1;
        break;
      case "save":
        undo.push(~instruction.slot, slots[instruction.slot]);
        slots[instruction.slot] = at;
        break;
      case "advance":
        goesOn = slots[instruction.slot] !== at;
        break;
      case "again": {
        const before = text.slice(slots[instruction.slot] ?? 0, slots[instruction.slot + 1] ?? 0);
        const here = text.slice(at, (at += before.length));
        budget.spend(before.length);
        goesOn = ignoresCase ? here.toLowerCase() === before.toLowerCase() : here === before;
        break;
      }
      case "^":
        goesOn = at === 0 || (hasLines && text[at - 1] === "\n");
        break;
      case "$":
        goesOn = at === text.length || (hasLines && text[at] === "\n");
    }
    while (!goesOn) {
      const [value, target] = [undo.pop(), undo.pop()];
      if (target === undefined) return undefined;
      if (target < 0) slots[~target] = value;
      else [next, at, goesOn] = [target, value ?? 0, true];
    }
  }
  slots[1] = at;
  return slots;
}

/** Case counts in ranges and single characters, and not in classes such as \p{Lu}. */
function containsAnyCase({ members, negated, minus }: CharacterSet, code: number): boolean {
  const character = String.fromCodePoint(code);
  const variants = [character, character.toLowerCase(), character.toUpperCase()].filter(
    ({ length }) => length === character.length,
  );
  const isMember = members.some((member) =>
    member.kind === "range"
      ? variants.some((variant) => contains(member, variant.codePointAt(0) ?? 0))
      : contains(member, code),
  );
  return isMember !== negated && !(minus && containsAnyCase(minus, code));
}
