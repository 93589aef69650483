const REFERENCES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&apos;",
  "\t": "&#9;",
  "\n": "&#10;",
  "\r": "&#13;",
};

function escape(text: string, special: RegExp): string {
  return text.replace(special, (character) => REFERENCES[character] ?? character);
}

export function escapeText(text: string): string {
  return escape(text, /[&<>\r]/g);
}

/** For a value in double quotes. White space is escaped too, since a parser would turn it into spaces. */
export function escapeAttribute(text: string): string {
  return escape(text, /[&<>"\t\n\r]/g);
}

/** Safe as text, and inside either kind of quotes. */
export function escapeAnywhere(text: string): string {
  return escape(text, /[&<>"'\r]/g);
}

export function escapeComment(text: string): string {
  return text.replace(/-(?=-|$)/g, "- ");
}

/** Text that is not properly percent-encoded is taken as it is written. */
export function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
