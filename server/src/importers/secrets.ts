// Takes the passwords out of a project. They become `{{$secret NAME}}`, and reach no file.

import { MASK } from "../requests/variables/secrets";
import { withPredefinedExpanded } from "../xml/parser/entities";
import { claimName, hasVariables, written } from "./templates";

const SECRET_NAME =
  /(?<!by|com|sur|over|under|tres|boarding.?)pass$|pass(?:wor[dt]|wd|phrase)$|kennwort|(?:^|[\W_])pw$|password(?!.?(?:type|digest|text))|pwd|secret|token$|api.?key|credential|subscription.key/i;

export function isSecretName(name: string): boolean {
  return SECRET_NAME.test(name);
}

export class ProjectSecrets {
  /** Their names, by value. */
  private readonly names = new Map<string, string>();
  private readonly taken = new Set<string>();
  /** The variables that stand where a password does, whatever their names. It grows while it is read. */
  readonly carriers = new Set<string>();

  get all(): { name: string; value: string }[] {
    return [...this.names].map(([value, name]) => ({ name, value }));
  }

  /** A variable in place of a value that is written out. `hint` suggests its name. */
  hide(template: string, hint: string): string {
    const carrier = /^\s*\{\{([^{}$\s]+)\}\}\s*$/.exec(template)?.[1];
    if (carrier) this.carriers.add(carrier);
    if (hasVariables(template) || /^\s*(?:\?|true|false)?\s*$/i.test(template)) return template;
    const value = written(template, "{");
    const wanted = hint
      .replace(/(?<=[a-z])(?=[A-Z])|[^a-zA-Z\d]+/g, "_")
      .replace(/^[\d_]+|_$/g, "")
      .toUpperCase();
    const name = this.names.get(value) ?? claimName(wanted || "PASSWORD", this.taken);
    this.names.set(value, name);
    return `{{$secret ${name}}}`;
  }

  /** Of elements, attributes, JSON members and form fields that are named like a password. */
  hideInBody(template: string): string {
    const hidden = (name: string, value: string, plain = value): string => {
      const use = isSecretName(name) ? this.hide(plain, name) : plain;
      return use === plain ? value : use;
    };
    const inXml = (name: string, value: string): string =>
      hidden(name, value, /^<!\[CDATA\[([^]*)\]\]>$/.exec(value)?.[1] ?? withPredefinedExpanded(value));
    if (/^\s*</.test(template)) {
      return template
        .replace(
          /(<(?:[\w.-]+:)?([\w.-]+)(?:\s[^<>]*)?(?<!\/)>)([^<]+|<!\[CDATA\[[^<]*\]\]>)(?=<\/)/g,
          (_, tag: string, name: string, value: string) => tag + inXml(name, value),
        )
        .replace(/(?<=\s)([\w.-]+)="([^"<]+)"/g, (_, name: string, value: string) => `${name}="${inXml(name, value)}"`);
    }
    return template
      .replace(
        /("([\w.-]+)"\s*:\s*")([^"\\]+)(?=")/g,
        (_, start: string, name: string, value: string) => start + hidden(name, value),
      )
      .replace(
        /(?<=^|[?&])([\w.-]+)=([^&\s]+)/g,
        (_, name: string, value: string) =>
          `${name}=${hidden(name, value, new URLSearchParams(`v=${value}`).get("v") ?? value)}`,
      );
  }

  hideInAddress(template: string): string {
    const [path = "", query] = template.split(/\?(.*)/s);
    const base = path.replace(/(?<=^\w+:\/\/[^/:@]*:)[^/]+(?=@)/, (password) => this.hide(password, "PASSWORD"));
    return query === undefined ? base : `${base}?${this.hideInBody(query)}`;
  }

  hideInHeader(name: string, template: string): string {
    if (!isSecretName(name) && !/^(?:(?:proxy-)?authorization|cookie)$/i.test(name)) return template;
    const [, scheme = "", value = ""] = /^((?:basic|bearer|digest|ntlm) +)?([^]*)/i.exec(template) ?? [];
    return scheme + this.hide(value, name);
  }

  /** For a script that is kept as a comment. */
  maskScript(script: string): string {
    return script
      .replace(
        /((?:pass(?:word|wd)?|pwd|secret|token|api.?key)\w*["']?\s*[=:,(]\s*)(["'])[^"'\r\n]+\2/gi,
        `$1$2${MASK}$2`,
      )
      .replace(/((?:password|pwd)=)[^\s;&"']+/gi, `$1${MASK}`)
      .replace(/(:\/\/[^\s/:@]+:)[^\s/@]+(?=@)/g, `$1${MASK}`)
      .replace(/(newInstance\s*\((?:\s*(["'])[^"']*\2\s*,){2}\s*)(["'])[^"']*\3/g, `$1$3${MASK}$3`);
  }

  /** The last look at a file, for a password that stands where nothing marks it as one. A short one may be any word. */
  scrub(text: string, isRequestFile: boolean): string {
    let clean = text;
    for (const [value, name] of this.names) {
      if (value.length < 4 || !clean.includes(value)) continue;
      const isDistinctive = value.length >= 8 && /\P{L}/u.test(value);
      const scrubbed = (line: string): string => {
        if (/^# (?!@)/.test(line)) return line.replaceAll(value, MASK);
        return isDistinctive ? line.replaceAll(value, () => (isRequestFile ? `{{$secret ${name}}}` : MASK)) : line;
      };
      clean = clean.split("\n").map(scrubbed).join("\n");
    }
    return clean;
  }
}
