// VS Code finds markup in several plain strings. What contracts and servers wrote passes here first.

const WORD_JOINER = "\u2060";

/** Notifications, progress and input prompts turn `[text](command:…)` into a link. */
export function withoutLinks(text: string): string {
  return text.replaceAll("](", `]${WORD_JOINER}(`);
}

/** Lenses, quick picks and the status bar turn `$(name)` into an icon. */
export function withoutIcons(text: string): string {
  return text.replaceAll("$(", `$${WORD_JOINER}(`);
}

export function oneLine(text: string, length = 200): string {
  const line = text.replace(/[\s\p{Cc}]+/gu, " ").trim();
  return line.length > length ? `${line.slice(0, length - 1)}…` : line;
}

/** Stacks make Content-IDs of a UUID and a host, which would leave no room for an attachment's size and type. */
export function attachmentLabel(name: string): string {
  return oneLine(name.replace(/([\da-f]{8})(?:-[\da-f]{4}){3}-[\da-f]{12}([^@]*)(?:@\S+)?/i, "$1…$2"));
}

export function bytesText(bytes: number): string {
  if (bytes < 1000) return `${bytes} B`;
  const power = Math.min(Math.floor(Math.log10(bytes * 1.0005) / 3), 3);
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${["kB", "MB", "GB"][power - 1]}`;
}

export function durationText(ms: number): string {
  if (ms >= 999.5) return `${Number((ms / 1000).toPrecision(3))} s`;
  return ms > 0 && ms < 1 ? "<1 ms" : `${Math.round(ms)} ms`;
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
