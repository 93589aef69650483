// Small random schemas, edits to them, and documents that they allow, made without any of the engine.
import { NS } from "../../server/src/xml/namespaces";

interface Counts {
  min: number;
  max: number;
}
interface Group extends Counts {
  kind: "sequence" | "choice";
  items: (Group | Element)[];
}
interface Element extends Counts {
  kind: "element";
  name: string;
  nillable: boolean;
  value: number;
  content?: Group;
  attribute?: { required: boolean; value: number };
}

const TEXTS = [
  "",
  "A",
  "B",
  "C",
  "AB",
  "ABCD",
  "0",
  "7",
  "10",
  "-1",
  "300",
  "1.5",
  "1.25",
  "true",
  "2025-01-15",
  "a b",
];
/** A restriction, and which of those texts it allows. */
const VALUES: [base: string, facets: string, allowed: RegExp][] = [
  ["string", "", /^/],
  ["string", '<xs:maxLength value="2"/>', /^.{0,2}$/],
  ["string", '<xs:minLength value="1"/><xs:maxLength value="4"/>', /^.{1,4}$/],
  ["string", '<xs:enumeration value="A"/><xs:enumeration value="B"/>', /^[AB]$/],
  ["token", '<xs:enumeration value="A"/><xs:enumeration value="B"/><xs:enumeration value="C"/>', /^[ABC]$/],
  ["string", '<xs:pattern value="[A-C]+"/>', /^[A-C]+$/],
  ["NMTOKEN", "", /^\S+$/],
  ["int", "", /^-?\d+$/],
  ["unsignedByte", "", /^\d\d?$/],
  ["int", '<xs:minExclusive value="0"/><xs:maxInclusive value="10"/>', /^(7|10)$/],
  ["decimal", '<xs:fractionDigits value="1"/>', /^-?\d+(\.\d)?$/],
  ["decimal", '<xs:totalDigits value="2"/>', /^(-?\d\d?|1\.5)$/],
  ["double", "", /^-?[\d.]+$/],
  ["boolean", "", /^(0|true)$/],
  ["date", "", /^2025/],
];
const COUNTS = [
  [1, 1],
  [1, 1],
  [0, 1],
  [0, 1],
  [0, Infinity],
  [1, Infinity],
  [2, 3],
  [0, 2],
];

/** `random(n)` is a whole number below n. */
export function mutatedPair(random: (below: number) => number) {
  const pick = <Item>(items: readonly Item[]) => items[random(items.length)];
  const counts = (): Counts => (([min, max]) => ({ min, max }))(pick(COUNTS));
  let names = 0;
  const element = (depth: number): Element => ({
    ...{ kind: "element", name: `e${names++}`, ...counts(), nillable: random(5) === 0, value: random(VALUES.length) },
    content: depth > 0 && random(3) === 0 ? group(depth - 1) : undefined,
    attribute: random(4) === 0 ? { required: random(2) === 0, value: random(VALUES.length) } : undefined,
  });
  const group = (depth: number): Group => ({
    ...{ kind: pick(["sequence", "sequence", "choice"] as const), ...counts() },
    items: Array.from({ length: 1 + random(3) }, () =>
      depth > 0 && random(4) === 0 ? group(depth - 1) : element(depth),
    ),
  });
  const all = (top: Group): (Group | Element)[] => [
    top,
    ...top.items.flatMap((item) =>
      item.kind !== "element" ? all(item) : [item, ...(item.content ? all(item.content) : [])],
    ),
  ];

  function mutate(top: Group) {
    const target = pick(all(top));
    const edits =
      target.kind === "element"
        ? [
            () => (target.value = random(VALUES.length)),
            () => (target.nillable = !target.nillable),
            () => (target.name = `e${names++}`),
            () => (target.content = target.content ? undefined : group(0)),
            () =>
              (target.attribute =
                random(3) === 0 ? undefined : { required: random(2) === 0, value: random(VALUES.length) }),
          ]
        : [
            () => (target.kind = target.kind === "choice" ? "sequence" : "choice"),
            () => target.items.splice(random(target.items.length + 1), 0, element(0)),
            () => target.items.length > 1 && target.items.splice(random(target.items.length), 1),
            () => target.items.reverse(),
            () =>
              target.items.push({
                kind: pick(["sequence", "choice"] as const),
                ...counts(),
                items: target.items.splice(-2),
              }),
          ];
    pick([...edits, () => Object.assign(target, counts())])();
  }

  const textFor = (value: number) => pick(TEXTS.filter((text) => VALUES[value][2].test(text)));
  function instanceOf(particle: Group | Element): string {
    const times = Math.min(particle.max, particle.min + random(particle.max > 1 ? 3 : 2));
    return Array.from({ length: times }, () => {
      if (particle.kind !== "element")
        return (particle.kind === "choice" ? [pick(particle.items)] : particle.items).map(instanceOf).join("");
      const { name, attribute, content, nillable, value } = particle;
      const start =
        attribute && (attribute.required || random(2) === 0) ? `${name} x="${textFor(attribute.value)}"` : name;
      if (nillable && random(3) === 0) return `<${start} xsi:nil="true"/>`;
      return `<${start}>${content ? instanceOf(content) : textFor(value)}</${name}>`;
    }).join("");
  }

  const old = group(2);
  const now = structuredClone(old);
  for (let edits = 1 + random(3); edits > 0; edits--) mutate(now);
  return [old, now].map((top) => ({
    schema: schemaOf(top),
    instance: () => `<root xmlns:xsi="${NS.xsi}">${instanceOf(top)}</root>`,
  }));
}

function schemaOf(top: Group) {
  const particleOf = (particle: Group | Element): string => {
    const counts = `minOccurs="${particle.min}" maxOccurs="${particle.max === Infinity ? "unbounded" : particle.max}"`;
    if (particle.kind !== "element")
      return `<xs:${particle.kind} ${counts}>${particle.items.map(particleOf).join("")}</xs:${particle.kind}>`;
    const { name, attribute, content, nillable, value } = particle;
    const own = attribute
      ? `<xs:attribute name="x" type="V${attribute.value}" use="${attribute.required ? "required" : "optional"}"/>`
      : "";
    const inside = content
      ? particleOf(content) + own
      : `<xs:simpleContent><xs:extension base="V${value}">${own}</xs:extension></xs:simpleContent>`;
    const start = `xs:element name="${name}" nillable="${nillable}" ${counts}`;
    return content || attribute
      ? `<${start}><xs:complexType>${inside}</xs:complexType></xs:element>`
      : `<${start} type="V${value}"/>`;
  };
  const types = VALUES.map(
    ([base, facets], index) =>
      `<xs:simpleType name="V${index}"><xs:restriction base="xs:${base}">${facets}</xs:restriction></xs:simpleType>`,
  );
  return `<xs:schema xmlns:xs="${NS.xs}"><xs:element name="root"><xs:complexType>${particleOf(top)}</xs:complexType></xs:element>${types.join("")}</xs:schema>`;
}

/** A sequence of numbers that its seed decides (mulberry32). */
export function randomFrom(seed: number) {
  return (below: number) => {
    seed = (seed + 0x6d2b79f5) | 0;
    let mixed = Math.imul(seed ^ (seed >>> 15), 1 | seed);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return Math.floor((((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32) * below);
  };
}
