import { commonMatches } from "../patterns/intersect";
import { parsePattern } from "../patterns/parse";
import { clamp, type Lengths, LONGEST_SAMPLE, spell } from "../patterns/spell";
import type { Pattern } from "../patterns/tree";
import type { Datatype } from "./datatype";
import type { Run } from "./sample-ordered";

/** In the type's own unit. Zero is left out where anything longer is allowed. */
export function allowedLengths({ facets }: Datatype): Lengths {
  const max = facets.length ?? facets.maxLength ?? Infinity;
  return { min: Math.min(max, Math.max(1, facets.length ?? facets.minLength ?? 0)), max };
}

/** `word`, `word2`, `word3`, cut or padded to an allowed length. */
export function wordRun(word: string, { min, max }: Lengths): Run {
  return (index) => {
    const suffix = index === 0 ? "" : (index + 1).toString(max < 6 ? 36 : 10);
    const room = clamp(word.length + suffix.length, min, max) - suffix.length;
    return room < 0 || room > LONGEST_SAMPLE ? undefined : word.slice(0, room).padEnd(room, "x") + suffix;
  };
}

export function binaryRun(datatype: Datatype): Run {
  const { min, max } = allowedLengths(datatype);
  return (index) => {
    if (min > LONGEST_SAMPLE) return undefined;
    const bytes = Buffer.alloc(clamp(6, min, max), "sample");
    for (let rest = index, at = bytes.length - 1; rest > 0 && at >= 0; rest >>= 8, at--) {
      bytes[at] = (bytes[at] ?? 0) + rest;
    }
    return datatype.primitive === "hexBinary" ? bytes.toString("hex").toUpperCase() : bytes.toString("base64");
  };
}

const YEAR = "[12]\\d{3}";
const MONTH = "(0[1-9]|1[0-2])";
const DAY = "(0[1-9]|1\\d|2[0-8])";
const DATE = `${YEAR}-${MONTH}-${DAY}`;
const TIME = "([01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(\\.\\d+)?";
const ZONE = "(Z|[+\\-]0\\d:00)?";
const NUMBER = "[+\\-]?\\d+(\\.\\d+)?";
const NCNAME = "[\\i-[:]][\\c-[:]]*";

/** Patterns that only valid texts of a built-in type match, to steer the search among a type's own patterns. */
const SHAPES: Readonly<Record<string, string>> = {
  language: "[a-z]{1,8}(-[a-zA-Z0-9]{1,8})*",
  token: "\\S+( \\S+)*",
  NMTOKEN: "\\c+",
  Name: "\\i\\c*",
  NCName: NCNAME,
  ID: NCNAME,
  IDREF: NCNAME,
  ENTITY: NCNAME,
  QName: NCNAME,
  decimal: NUMBER,
  float: `${NUMBER}([eE][+\\-]?\\d)?`,
  double: `${NUMBER}([eE][+\\-]?\\d)?`,
  date: DATE + ZONE,
  time: TIME + ZONE,
  dateTime: `${DATE}T${TIME}${ZONE}`,
  gYearMonth: `${YEAR}-${MONTH}${ZONE}`,
  gYear: YEAR + ZONE,
  gMonthDay: `--${MONTH}-${DAY}${ZONE}`,
  gDay: `---${DAY}${ZONE}`,
  gMonth: `--${MONTH}${ZONE}`,
  boolean: "true|false|1|0",
  duration: "-?P(\\d+Y)?(\\d+M)?(\\d+D)?(T(\\d+H)?(\\d+M)?(\\d+S)?)?",
  hexBinary: "([0-9a-fA-F]{2})*",
  base64Binary: "([A-Za-z0-9+/]{4})*",
};

/** Texts from each step's patterns alone, the last step first, and then from all of them together. */
export function* patternRuns(datatype: Datatype): Generator<Run> {
  const shape = parsePattern(shapeOf(datatype));
  const steps = datatype.facets.patterns.map(anyOf).reverse();
  const lengths = textLengths(datatype);
  const patterns = shape.ok ? [...steps, shape.pattern] : steps;
  for (const pattern of steps.length > 0 ? steps : patterns) yield (index) => spell(pattern, lengths, index) ?? "";
  if (steps.length === 0) return;
  const common = commonMatches(patterns, lengths);
  yield () => common.next().value as string | undefined;
}

function shapeOf({ builtin, primitive, item, members }: Datatype): string {
  if (item) return `(${shapeOf(item)})( (${shapeOf(item)}))*`;
  return members.length > 0 ? members.map(shapeOf).join("|") : (SHAPES[builtin] ?? SHAPES[primitive] ?? ".*");
}

function anyOf(patterns: readonly Pattern[]): Pattern {
  if (patterns.length === 1 && patterns[0]) return patterns[0];
  const source = patterns.map((pattern) => pattern.source).join("|");
  return { source, root: { kind: "choice", branches: patterns.map(({ root }) => root) } };
}

function textLengths(datatype: Datatype): Lengths {
  const { min, max } = allowedLengths(datatype);
  if (datatype.variety === "list") return { min: min * 2 - 1, max: Infinity };
  switch (datatype.primitive) {
    case "hexBinary":
      return { min: min * 2, max: max * 2 };
    case "base64Binary":
      return { min: Math.ceil(min / 3) * 4, max: Math.ceil(max / 3) * 4 };
    case "QName":
    case "NOTATION":
      return { min: 1, max: Infinity };
    default:
      return { min, max };
  }
}
