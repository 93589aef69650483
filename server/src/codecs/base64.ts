/** Shorter values gain less from travelling as bytes than a MIME part costs. */
export const LARGE_BASE64 = 1024;

/** The bytes of text in the canonical form of base64Binary, the only form that they give back unchanged. */
export function canonicalBase64(text: string): Buffer | undefined {
  if (text === "" || text.length % 4 !== 0) return undefined;
  const bytes = Buffer.from(text, "base64");
  return bytes.toString("base64") === text ? bytes : undefined;
}
