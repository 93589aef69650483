import { intern } from "../../xml/names";
import { NS } from "../../xml/namespaces";
import type { Wsdl } from "../model";

// The structure of WSDL documents and of the standard bindings, as tables.

export interface Form {
  /** Its key in the table: `input`, `soap:body`. */
  readonly label: string;
  /** The namespaces that it may be in; none for WSDL's own. */
  readonly namespaces: readonly string[];
  readonly single: boolean;
  readonly attributes: ReadonlySet<string>;
  readonly required: readonly string[];
  /** Required too, but most tools do without them. */
  readonly expected: readonly string[];
  /** By local name. */
  readonly children: ReadonlyMap<string, readonly Form[]>;
}

/** Attributes: `!` is required and `+` expected. Children: `?` is at most one. Documentation may stand anywhere. */
type Row = readonly [attributes: string, children?: Readonly<Record<string, Row>>];

const USE = "use namespace encodingStyle";
const HEADER = `message! part! ${USE}`;
const CONTENT: Record<string, Row> = {
  "soap:body?": [`parts ${USE}`],
  "soap:header": [HEADER, { "soap:headerfault": [HEADER] }],
  "mime:content": ["part type"],
  "mime:mimeXml": ["part"],
};
const MULTIPART: Record<string, Row> = { "mime:multipartRelated?": ["", { "mime:part": ["name", CONTENT] }] };

const WSDL_11: Row = [
  "name targetNamespace",
  {
    import: ["namespace+ location+"],
    types: [""],
    message: ["name!", { part: ["name! element type"] }],
    portType: [
      "name!",
      {
        operation: [
          "name! parameterOrder",
          { "input?": ["name message!"], "output?": ["name message!"], fault: ["name+ message!"] },
        ],
      },
    ],
    binding: [
      "name! type!",
      {
        "soap:binding?": ["transport+ style"],
        "http:binding?": ["verb!"],
        operation: [
          "name!",
          {
            "soap:operation?": ["soapAction soapActionRequired style"],
            "http:operation?": ["location!"],
            "input?": ["name", { ...CONTENT, ...MULTIPART, "http:urlEncoded?": [""], "http:urlReplacement?": [""] }],
            "output?": ["name", { ...CONTENT, ...MULTIPART }],
            fault: ["name+", { "soap:fault?": [`name ${USE}`], ...MULTIPART }],
          },
        ],
      },
    ],
    service: [
      "name!",
      { port: ["name! binding!", { "soap:address?": ["location!"], "http:address?": ["location!"] }] },
    ],
  },
];

const MODULE: Record<string, Row> = { "wsoap:module": ["ref! required"] };
const BLOCKS: Record<string, Row> = {
  ...MODULE,
  "wsoap:header": ["element! mustUnderstand required"],
  "whttp:header": ["name! type! required"],
};

const WSDL_20: Row = [
  "targetNamespace!",
  {
    import: ["namespace! location"],
    include: ["location!"],
    types: [""],
    interface: [
      "name! extends styleDefault",
      {
        fault: ["name! element"],
        operation: [
          "name! pattern style safe",
          {
            input: ["messageLabel element"],
            output: ["messageLabel element"],
            infault: ["ref! messageLabel"],
            outfault: ["ref! messageLabel"],
          },
        ],
      },
    ],
    binding: [
      "name! type! interface",
      {
        ...MODULE,
        fault: ["ref!", BLOCKS],
        operation: [
          "ref!",
          {
            ...MODULE,
            input: ["messageLabel", BLOCKS],
            output: ["messageLabel", BLOCKS],
            infault: ["ref! messageLabel", MODULE],
            outfault: ["ref! messageLabel", MODULE],
          },
        ],
      },
    ],
    service: ["name! interface!", { endpoint: ["name! binding! address"] }],
  },
];

const FAMILIES: Readonly<Record<string, readonly string[]>> = {
  soap: [NS.soap, NS.soap12],
  http: [NS.http],
  mime: [NS.mime],
  wsoap: [NS.wsoap, `${NS.wsdl2006}/soap`],
  whttp: [NS.whttp, `${NS.wsdl2006}/http`],
};

/** The namespaces whose elements are all in the tables. Those of any other are extensions, and may stand anywhere. */
export const BINDING_NAMESPACES: ReadonlySet<string> = new Set(Object.values(FAMILIES).flat());

const extensions: Form[] = [];

export function localPartOf({ label }: Form): string {
  return intern(label.slice(label.indexOf(":") + 1));
}

function formOf(key: string, [attributes, rows = {}]: Row): Form {
  const label = intern(key.replace("?", ""));
  const names = attributes.split(" ").filter((name) => name !== "");
  const marked = (mark: string): string[] =>
    names.flatMap((name) => (name.endsWith(mark) ? intern(name.slice(0, -1)) : []));
  const children = new Map<string, Form[]>();
  for (const [childKey, row] of Object.entries(rows)) {
    const child = formOf(childKey, row);
    children.set(localPartOf(child), [...(children.get(localPartOf(child)) ?? []), child]);
  }
  const form = {
    label,
    namespaces: (label.includes(":") && FAMILIES[label.slice(0, label.indexOf(":"))]) || [],
    single: key.endsWith("?"),
    attributes: new Set(names.map((name) => intern(name.replace(/[!+]/, "")))),
    required: marked("!"),
    expected: marked("+"),
    children,
  };
  if (form.namespaces.length > 0) extensions.push(form);
  return form;
}

export const ROOT_FORMS: Readonly<Record<Wsdl["version"], Form>> = {
  "1.1": formOf("definitions", WSDL_11),
  "2.0": formOf("description", WSDL_20),
};

/** The local names of a standard binding's elements, wherever they belong. */
export function extensionNamesIn(namespace: string): string[] {
  return extensions.filter(({ namespaces }) => namespaces.includes(namespace)).map(localPartOf);
}
