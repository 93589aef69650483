// Writes a curl command for a POSIX shell.
import type { CurlCommand, Escaping, Piece } from "./curl";

/** Linux takes no argument of over 128 KB, but the shell's own printf does. */
const LONGEST_ARGUMENT = 30_000;

const percentEncoder = (kept: string, space: string): string =>
  `od -An -v -tu1 | LC_ALL=C awk '{ for (i = 1; i <= NF; i++) { c = sprintf("%c", $i); ` +
  `printf "%s", ($i == 32 ? "${space}" : c ~ /[A-Za-z0-9_.*${kept}-]/ ? c : sprintf("%%%02X", $i)) } }'`;

const FILTERS: Readonly<Record<Exclude<Escaping, "none">, string>> = {
  xml: String.raw`sed 's/&/\&amp;/g; s/</\&lt;/g; s/>/\&gt;/g; s/"/\&quot;/g; s/'\''/\&apos;/g'`,
  json: String.raw`sed 's/[\\"]/\\&/g'`,
  query: percentEncoder("!~()", "%20"),
  form: percentEncoder("", "+"),
};

export function forPosixShell({ remarks, options }: CurlCommand): string {
  let opening = "curl";
  const words = options.map(({ name, value }) => {
    if (!value) return ` ${name}`;
    const word = value.map(quoted).join("") || "''";
    if (name !== "--data-raw" || word.length <= LONGEST_ARGUMENT) return ` \\\n  ${name} ${word}`;
    opening = `printf %s ${word} | curl`;
    return " \\\n  --data-binary @-";
  });
  return `${remarks.map((remark) => `# ${remark}\n`).join("")}${opening}${words.join("")}\n`;
}

function quoted(piece: Piece): string {
  if (typeof piece === "string") return `'${piece.replaceAll("'", "'\\''")}'`;
  const value = `"\${${piece.variable}}"`;
  return piece.escaping === "none" ? value : `"$(printf %s ${value} | ${FILTERS[piece.escaping]})"`;
}
