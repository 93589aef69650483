// Writes a curl command for PowerShell. The options go to curl as a configuration on its standard input, since
// Windows PowerShell 5.1 drops the double quotes in a program's arguments, and Windows limits their length.
import type { CurlCommand, Escaping, Piece } from "./curl";

/** Without it, Windows PowerShell 5.1 pipes text as ASCII. */
const PIPE_AS_UTF8 = "$OutputEncoding = [Text.UTF8Encoding]::new($false)";

const FILTERS: Readonly<Record<Escaping, (value: string) => string>> = {
  none: (value) => value,
  xml: (value) => `[Security.SecurityElement]::Escape(${value})`,
  json: backslashed,
  query: (value) => `[Net.WebUtility]::UrlEncode(${value}).Replace('+', '%20').Replace('%7E', '~')`,
  form: (value) => `[Net.WebUtility]::UrlEncode(${value}).Replace('!', '%21').Replace('(', '%28').Replace(')', '%29')`,
};

const CONTROLS: Readonly<Record<string, string>> = { "\n": "n", "\r": "r", "\t": "t" };

export function forPowerShell({ remarks, options }: CurlCommand): string {
  const lines = options.map(({ name, value }) => {
    const parts = value ? [`${name} "`, ...value.map(inConfiguration), '"'] : [name];
    return `  ${expressionOf(parts)}`;
  });
  // "curl" alone is Windows PowerShell's name for another command.
  const command = [PIPE_AS_UTF8, "@(", ...lines, ") | curl.exe --config -"];
  return `${[...remarks.map((remark) => `# ${remark}`), ...command].join("\n")}\n`;
}

/** Text as it stands between a configuration's quotes, or the code that gives a secret so. */
function inConfiguration(piece: Piece): string | { code: string } {
  if (typeof piece === "string") return piece.replace(/[\\"\n\r\t]/g, (found) => `\\${CONTROLS[found] ?? found}`);
  const escaped = backslashed(FILTERS[piece.escaping](`"$env:${piece.variable}"`));
  return { code: `${escaped}.Replace("\`n", '\\n')` };
}

function backslashed(value: string): string {
  return String.raw`${value}.Replace('\', '\\').Replace('"', '\"')`;
}

function expressionOf(parts: readonly (string | { code: string })[]): string {
  // PowerShell also takes typographic quotes for single quotes.
  const inside = parts.map((part) =>
    typeof part === "string" ? part.replace(/['\u2018-\u201B]/g, "$&$&") : `' + ${part.code} + '`,
  );
  return `'${inside.join("")}'`;
}
