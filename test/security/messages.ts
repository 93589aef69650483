import { readSecurityDirective } from "../../server/src/security/directive";
import { NS } from "../../server/src/xml/namespaces";

/** Each line is the words after `@wss`. */
export function steps(...lines: string[]) {
  return lines.map((line) => {
    const reading = readSecurityDirective(line.split(" "));
    if (reading.kind !== "step") throw new Error(`${line}: ${JSON.stringify(reading)}`);
    return reading.step;
  });
}

/** Has what canonicalisation and splicing get wrong: CRLF, references, CDATA, comments, prefixes that only values use. */
export const PAYLOAD =
  `\r\n  <echo xmlns="urn:peers:secure" Z:b='1' a:b="2" xmlns:Z="urn:z" xmlns:a="urn:a" q="&#9;&quot;\n>">\r\n` +
  `    <text xsi:type="xs:string">Grüße &amp; 𝄞 &#13;<![CDATA[<$&>]]></text><!-- note --><plain xmlns=""/>\r\n  </echo>\r\n`;

export function envelope({ soap = NS.soapenv as string, header = "", body = PAYLOAD } = {}) {
  const declarations = `xmlns:s="${soap}" xmlns:xs="${NS.xs}" xmlns:xsi="${NS.xsi}" xmlns:wsa="${NS.wsa}"`;
  return `<s:Envelope ${declarations}>\n${header && `<s:Header>${header}</s:Header>`}<s:Body>${body}</s:Body>\n</s:Envelope>`;
}

export const HEADERS = `<wsa:To>urn:to</wsa:To> <wsa:Action>urn:act</wsa:Action> <Account xmlns="urn:bank">A-17</Account>`;
