// Finds keys and certificates in text that has been through mail, chat, JSON, a URL or a CI variable.
// What is found is parsed as DER afterwards, which notices any character that was lost on the way.

export interface PemBlock {
  readonly label: string;
  readonly der: Buffer;
  /** RFC 7468's own form, which is what OpenSSL reads. */
  readonly text: string;
}

/** Word and blogs turn runs of hyphens into dashes. */
const BOUNDARY =
  /[-\u2010-\u2015\u2212]{1,5}\s*(BEGIN|END)[\s+]+([A-Z0-9][A-Z0-9#.\s+]{0,60}?)\s*[-\u2010-\u2015\u2212]{1,5}/g;
const OLD_ENCRYPTION = /Proc-Type:\s*4,ENCRYPTED[\s>]*DEK-Info:\s*([\w-]+),([\dA-F]+)/i;

export function pemBlocksIn(pasted: string): PemBlock[] {
  const text = unescaped(pasted);
  const blocks: PemBlock[] = [];
  let open: { label: string; from: number } | undefined;
  for (const { 0: boundary, 1: word, 2: name = "", index } of text.matchAll(BOUNDARY)) {
    const label = name.replace(/[\s+]+/g, " ");
    if (word === "END" && open?.label === label) blocks.push(blockOf(label, text.slice(open.from, index)));
    open = word === "BEGIN" ? { label, from: index + boundary.length } : undefined;
  }
  return blocks;
}

/** The bytes of a text that is nothing but base64, as portals and Kubernetes hand out certificates and whole files. */
export function bareBase64(pasted: string): Buffer | undefined {
  const text = unescaped(pasted).replace(/[\s>"'`]/g, "");
  return /^[\w+/]+=*$/.test(text) ? Buffer.from(text, "base64") : undefined;
}

function blockOf(label: string, body: string): PemBlock {
  const [headers = "", cipher = "", digits = ""] = OLD_ENCRYPTION.exec(body) ?? [];
  // Where line ends are lost, only the cipher's block size says where its initial value ends.
  const vector = digits.slice(0, /^(AES|CAMELLIA|ARIA|SEED)/i.test(cipher) ? 32 : 16);
  const rest = headers ? body.replace(headers, digits.slice(vector.length)) : body;
  const der = Buffer.from(rest.replace(/[^A-Za-z\d+/]/g, ""), "base64");
  const head = headers && `Proc-Type: 4,ENCRYPTED\nDEK-Info: ${cipher},${vector}\n\n`;
  const lines = der.toString("base64").replace(/.{1,64}/g, "$&\n");
  return { label, der, text: `-----BEGIN ${label}-----\n${head}${lines}-----END ${label}-----\n` };
}

/** Undoes the escapes of JSON, shells, XML, HTML and URLs, and joins string literals. None of their signs is in base64's alphabet. */
function unescaped(text: string): string {
  const character = (digits: string, radix: number): string => String.fromCharCode(parseInt(digits, radix));
  return text
    .replace(/\\{1,4}u([\da-f]{4})/gi, (_, digits: string) => character(digits, 16))
    .replace(/\\{1,4}[nrt]|`[nr]|<\/?(?:br|p|div) ?\/?>|&nbsp;/g, "\n")
    .replace(/\\{1,4}\//g, "/")
    .replace(/&#x([\da-f]{1,4});|%([\da-f]{2})/gi, (_, one?: string, other?: string) =>
      character(one ?? other ?? "", 16),
    )
    .replace(/&#(\d{1,5});/g, (_, digits: string) => character(digits, 10))
    .replace(/\p{Cf}|"\s*\+\s*"/gu, "");
}
