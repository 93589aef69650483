/** `a`, `a or b`, `a, b or c`; past `most` items, `a, b or 7 more`. */
export function listOf(items: readonly string[], conjunction: "or" | "and" = "or", most = 8): string {
  const shown = items.length > most ? [...items.slice(0, most - 1), `${items.length - most + 1} more`] : items;
  return shown.length < 2 ? shown.join("") : `${shown.slice(0, -1).join(", ")} ${conjunction} ${shown.at(-1)}`;
}

/** A user's or a server's text inside a message: on one line, in quotes, and short. */
export function quoted(text: string, most = 80): string {
  const line = text.slice(0, most + 1).replace(/\p{Cc}/gu, " ");
  return `"${line.length > most ? `${line.slice(0, most - 1)}…` : line}"`;
}

export function counted(count: number | bigint, noun: string, plural = `${noun}s`): string {
  return `${count} ${Number(count) === 1 ? noun : plural}`;
}

export function withArticle(noun: string): string {
  return `${/^[aeiou]/i.test(noun) ? "an" : "a"} ${noun}`;
}

export function codePoint(character: string): string {
  return `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0")}`;
}
