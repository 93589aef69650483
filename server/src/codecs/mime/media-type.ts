export const MEDIA = {
  soap11: "text/xml",
  soap12: "application/soap+xml",
  xop: "application/xop+xml",
  related: "multipart/related",
  fastInfoset11: "application/fastinfoset",
  fastInfoset12: "application/soap+fastinfoset",
} as const;

export interface MediaType {
  /** `type/subtype` in lower case; "" where there is none. */
  readonly essence: string;
  /** By name in lower case. */
  readonly parameters: Readonly<Record<string, string | undefined>>;
}

const PARAMETER = /;\s*([^\s;=]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^;]*))/g;

/** Reads a Content-Type or a Content-Disposition. Unlike `util.MIMEType`, it takes any text and keeps every value. */
export function parseMediaType(header = ""): MediaType {
  const parameters = Object.create(null) as Record<string, string>;
  for (const [, name = "", inQuotes, bare = ""] of header.matchAll(PARAMETER)) {
    parameters[name.toLowerCase()] ??= inQuotes?.replace(/\\(["\\])/g, "$1") ?? bare.trim();
  }
  return { essence: (header.split(";", 1)[0] ?? "").trim().toLowerCase(), parameters };
}

/** Leaves out undefined parameters. Quotes all but `charset`, which some servers read only bare. */
export function formatMediaType(essence: string, parameters: MediaType["parameters"]): string {
  const written = Object.entries(parameters).flatMap(([name, value]) => {
    if (value === undefined) return [];
    return name === "charset" && /^[\w-]+$/.test(value)
      ? `${name}=${value}`
      : `${name}="${value.replace(/["\\]/g, "\\$&")}"`;
  });
  return [essence, ...written].join("; ");
}

export function isFastInfoset(essence: string): boolean {
  return essence === MEDIA.fastInfoset11 || essence === MEDIA.fastInfoset12;
}

export function isSoap12(essence: string): boolean {
  return essence === MEDIA.soap12 || essence === MEDIA.fastInfoset12;
}
