// Translates the Groovy that only makes or moves a value. Nothing is run: a script is matched against known forms.

import { literal } from "../templates";

/** The properties that a script can reach. An owner is "#Project", "#TestSuite", "#TestCase", a step's name, or "". */
export interface Surroundings {
  expand(text: string): string;
  get(owner: string, name: string): string;
}

const STRING = `(?:"(?:[^"\\\\]|\\\\.)*"|'(?:[^'\\\\]|\\\\.)*')`;
const NOW = "new (?:java\\.util\\.)?Date\\(\\)";
const DAYS = `\\(?${NOW}(?: ?([+-]) ?(\\d+)\\)|\\.(plus|minus)\\((\\d+)\\))?`;
const OWNER = `([\\w.]*?(?:\\[${STRING}\\]|\\(${STRING}\\))?)`;
const form = (source: string): RegExp => new RegExp(`^${source}$`);

const DRAWN: readonly (readonly [RegExp, (...groups: string[]) => string | undefined])[] = [
  [/^(?:java\.util\.)?UUID\.randomUUID\(\)$/, () => "{{$uuid}}"],
  [
    /^(?:\(int\) ?|Math\.floor)?\(Math\.random\(\) ?\* ?(\d+)\)(?:\.toInteger\(\)| as int)?$/,
    (most) => `{{$randomInt 0 ${most}}}`,
  ],
  [/^Math\.round\(Math\.random\(\) ?\* ?(\d+)\)$/, (most) => `{{$randomInt 0 ${Number(most) + 1}}}`],
  [/^new (?:java\.util\.)?Random\(\)\.nextInt\((\d+)\)$/, (most) => `{{$randomInt 0 ${most}}}`],
  [/^Math\.abs\(new (?:java\.util\.)?Random\(\)\.nextInt\(\)\) ?% ?(\d+)$/, (most) => `{{$randomInt 0 ${most}}}`],
  [/^Math\.random\(\)$/, () => "{{$random.float(0, 1)}}"],
  [/^[\w.]*RandomStringUtils\.randomNumeric\((\d\d?)\)$/, (length) => "{{$randomInt 0 10}}".repeat(Number(length))],
  [
    /^[\w.]*RandomStringUtils\.random(Alphabetic|Alphanumeric)\(([1-9]\d?)\)$/,
    (_, length) => `{{$random.alphabetic(${length})}}`,
  ],
  [form(`(?:System\\.currentTimeMillis\\(\\)|${NOW}\\.(?:getTime\\(\\)|time))`), () => "{{$timestamp}}000"],
  [
    /^(?:java\.time\.)?LocalDate\.now\(\)(?:\.(plus|minus)Days\((\d+)\))?$/,
    (way, days) => `{{$date${offset(way, days)}}}`,
  ],
  [
    form(`${DAYS}\\.format\\((${STRING})\\)`),
    (sign, count, way, days, pattern) => timeIn(pattern, offset(sign || way, count || days)),
  ],
  [
    form(`new (?:java\\.text\\.)?SimpleDateFormat\\((${STRING})\\)\\.format\\(${NOW}(?: ?([+-]) ?(\\d+))?\\)`),
    (pattern, sign, days) => timeIn(pattern, offset(sign, days)),
  ],
];

function offset(way: string, days: string): string {
  return days ? ` ${/^(?:-|minus)$/.test(way) ? "-" : ""}${days} d` : "";
}

const DATE_FIELDS = new Map(
  Object.entries({
    yyyy: "YYYY",
    YYYY: "YYYY",
    yy: "YY",
    MMM: "MMM",
    MM: "MM",
    M: "M",
    dd: "DD",
    d: "D",
    HH: "HH",
    hh: "hh",
    mm: "mm",
    ss: "ss",
    SSS: "SSS",
    a: "A",
    XXX: "Z",
    Z: "ZZ",
  }),
);

function timeIn(javaPattern: string, shift: string): string | undefined {
  let isKnown = true;
  const format = unquoted(javaPattern).replace(/'(\w*)'|([a-zA-Z])\2*|[^\d :./,_-]/g, (field, text?: string) => {
    isKnown &&= text !== undefined || DATE_FIELDS.has(field);
    return text === undefined ? (DATE_FIELDS.get(field) ?? "") : `[${text}]`;
  });
  return isKnown ? `{{$localDatetime '${format}'${shift}}}` : undefined;
}

function unquoted(string: string): string {
  return string.slice(1, -1).replace(/\\(.)/g, (_, next: string) => (next === "n" ? "\n" : next === "t" ? "\t" : next));
}

function ownerOf(path: string): string | undefined {
  const step = new RegExp(`(?:testSteps\\[|getTestStepByName\\()(${STRING})[\\])]$`).exec(path)?.[1];
  if (step) return unquoted(step);
  const last = /(?:^|\.)(project|testSuite|testCase|globalProperties|context)$/.exec(path)?.[1];
  const owners = {
    project: "#Project",
    testSuite: "#TestSuite",
    testCase: "#TestCase",
    globalProperties: "#Global",
    context: "",
  };
  return last === undefined ? undefined : owners[last as keyof typeof owners];
}

/** Splits at a sign that stands outside strings and brackets. */
function split(code: string, signs: string): string[] {
  const parts = [""];
  let depth = 0;
  for (const [token] of code.matchAll(new RegExp(`${STRING}|[^]`, "g"))) {
    if ("([{".includes(token)) depth++;
    if (")]}".includes(token)) depth--;
    if (depth === 0 && signs.includes(token)) parts.push("");
    else parts[parts.length - 1] += token;
  }
  return parts.map((part) => part.trim());
}

function onlyPrints(statement: string): boolean {
  const printed = /^(?:log\.\w+|println)\b([^]*)/.exec(statement)?.[1];
  if (printed === undefined) return false;
  const code = printed.replace(new RegExp(STRING, "g"), (text) => (text.match(/\$\{[^}]*\}/g) ?? []).join(" "));
  const isRead = (name = ""): boolean =>
    /^(?:get\w*|expand|findProperty|toString|size|length|trim|format|Date)$/.test(name);
  return !/[^=!<>]=[^=~]/.test(code) && [...code.matchAll(/\b(\w+)\s*\(/g)].every(([, name]) => isRead(name));
}

/** What a script does, if all of it is understood. */
export interface Effects {
  readonly settings: { owner: string; name: string; value: string }[];
  result?: string;
  waitMs: number;
}

export class Groovy {
  private readonly locals = new Map<string, string>();

  /** `keep` turns a value that is drawn anew at each use into one that stays. */
  constructor(
    private readonly around: Surroundings,
    private readonly keep: (name: string, template: string) => string = (_, template) => template,
  ) {}

  /** Undefined where any of it is not understood. */
  read(script: string): Effects | undefined {
    const effects: Effects = { settings: [], waitMs: 0 };
    const code = script.replace(new RegExp(`(${STRING})|//.*|/\\*[^]*?\\*/`, "g"), "$1");
    const statements = split(code, ";\n").filter((one) => !/^(?:$|import )/.test(one) && !onlyPrints(one));
    return statements.length < 500 && statements.every((one) => this.follow(one, effects)) ? effects : undefined;
  }

  private follow(statement: string, effects: Effects): boolean {
    const sleep = /^(?:Thread\.)?sleep ?\(? ?(\d+) ?\)?$/.exec(statement)?.[1];
    effects.waitMs += Number(sleep ?? 0);
    if (sleep) return true;
    const [, path, call = ""] = form(`${OWNER}\\.setProperty(?:Value)? ?\\(([^]*)\\)`).exec(statement) ?? [];
    const [, held, local, right] =
      /^(?:context\.(\w+)|(?:def |String |int )?(\w+)) ?=(?!=)([^]*)$/.exec(statement) ?? [];
    const [key = "", given = ""] = split(call, ",");
    const value = this.valueOf(right ?? (path === undefined ? statement.replace(/^return /, "") : given));
    if (value === undefined) return false;
    const [owner, name] = held
      ? ["", held]
      : [path && ownerOf(path), form(STRING).test(key) ? unquoted(key) : undefined];
    if (local) this.locals.set(local, this.keep(local, value));
    else if (owner !== undefined && name !== undefined)
      effects.settings.push({ owner, name, value: this.keep(name, value) });
    else if (path === undefined) effects.result = value;
    else return false;
    return true;
  }

  private valueOf(code: string): string | undefined {
    const plain = code.trim().replace(/\s+/g, (space, at: number) => (/["']/.test(code.slice(0, at)) ? space : " "));
    const whole = this.termOf(plain);
    if (whole !== undefined) return whole;
    const terms = split(plain, "+");
    const values = terms.length > 1 ? terms.map((term) => this.termOf(term)) : [undefined];
    if (values.includes(undefined)) return undefined;
    const [, least, most] =
      /^\{\{\$randomInt (\d+) (\d+)\}\}$/.exec(values.find((one) => one?.includes("{")) ?? "") ?? [];
    const added = terms.length === 2 && most ? terms.find((term) => /^\d+$/.test(term)) : undefined;
    if (added) return `{{$randomInt ${Number(least) + Number(added)} ${Number(most) + Number(added)}}}`;
    // Only after a string does "+" join and not add.
    return terms.slice(0, 2).some((term) => /^["']|UUID|\.format\(/.test(term)) ? values.join("") : undefined;
  }

  private termOf(written: string): string | undefined {
    const term = written.replace(/^String\.valueOf\(([^]*)\)$/, "$1").replace(/\.toString\(\)$| as String$/, "");
    if (/^\d+$/.test(term)) return term;
    if (form(STRING).test(term))
      return term.startsWith('"') && /(?<!\\)\$/.test(term) ? undefined : literal(unquoted(term));
    if (this.locals.has(term)) return this.locals.get(term);
    for (const [pattern, make] of DRAWN) {
      const found = pattern.exec(term);
      if (found) return make(...found.slice(1).map((group) => group ?? ""));
    }
    const [, path = "", method, argument = ""] =
      form(`${OWNER}\\.(expand|getPropertyValue|getProperty|findProperty) ?\\( ?(${STRING}) ?\\)(?:\\.value)?`).exec(
        term,
      ) ?? [];
    const owner = method ? ownerOf(path) : undefined;
    if (owner === undefined) return undefined;
    return method === "expand" ? this.around.expand(unquoted(argument)) : this.around.get(owner, unquoted(argument));
  }
}
