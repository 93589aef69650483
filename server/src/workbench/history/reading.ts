import { offsetAt, type Position } from "../../base/lines";
import { Failure, type Problem } from "../../base/problem";
import { touches } from "../../base/spans";
import { readStart } from "../../codecs/payload";
import { describeComponent } from "../../features/descriptions/component";
import type { HistoryPart } from "../../protocol";
import { readEnvelope } from "../../soap/envelope";
import { governingIn } from "../../soap/places";
import { type Message, validateMessage } from "../../soap/validate";
import type { Workspace } from "../../workspace/workspace";
import { findTarget } from "../../wsdl/endpoints";
import { parseXml } from "../../xml/parser/parse";
import { endNameSpan, nameSpan } from "../../xml/spans";
import { elementAt, type XmlDocument } from "../../xml/tree";
import { commentOf, SHOWN_OF_LONGER } from "./response-text";
import type { History, Recorded } from "./store";

export const PART_FILES: Readonly<Record<HistoryPart, string>> = { response: "response.txt", raw: "raw.txt" };

const GONE = commentOf("This response is no longer in the history. Send its request again.");
const DAMAGED = commentOf("This history entry is damaged, as by a power cut or a full disk. Send its request again.");

/** Reads stored responses, and checks them against their contracts as those are now. */
export class ResponseReader {
  /** Hovers come in runs on one response. */
  private last: { readonly id: string; readonly xml: XmlDocument } | undefined;

  constructor(
    private readonly history: History,
    private readonly workspace: Workspace,
  ) {}

  async text(id: string, part: HistoryPart): Promise<string> {
    if (await this.history.isDamaged(id, Object.values(PART_FILES))) return DAMAGED;
    const recorded = await this.history.read(id);
    const payload = await this.history.content(id, PART_FILES[part]);
    if (!recorded || !payload) return GONE;
    const isCut = part === "raw" && recorded.entry.whole.raw !== undefined;
    const text = (await readStart(payload, isCut ? SHOWN_OF_LONGER : payload.length)).toString();
    return isCut ? `${text}\n\n${commentOf("This is only the start. The lens above opens all of it.")}\n` : text;
  }

  async problems(id: string): Promise<Problem[]> {
    const { xml, message } = await this.messageOf(id);
    return [...(xml?.problems ?? []), ...(message ? validateMessage(message) : [])];
  }

  /** Markdown. */
  async hover(id: string, position: Position): Promise<string | undefined> {
    const { xml, message } = await this.messageOf(id);
    if (!xml || !message) return undefined;
    const offset = offsetAt(xml, position);
    const element = elementAt(xml, offset);
    if (!element || ![nameSpan(element), endNameSpan(element)].some((span) => touches(span, offset))) return undefined;
    const { declaration, type } = governingIn(message, element);
    const component = declaration ?? type;
    return component && describeComponent(component);
  }

  /** The body, where it is XML, also other than an envelope. */
  async xml(id: string): Promise<XmlDocument> {
    const recorded = await this.history.read(id);
    if (!recorded) throw new Failure("This response is no longer in the history. Send its request again.");
    const isWhole = !recorded.entry.whole.response;
    const start = recorded.envelopeStart ?? (await this.text(id, "response")).search(/(?<=\n\n)</);
    const xml = isWhole && start >= 0 ? await this.envelopeOf({ ...recorded, envelopeStart: start }) : undefined;
    if (xml?.root) return xml;
    throw new Failure(
      isWhole
        ? "This response holds no XML."
        : "Only the start of this response is shown. Open all of it, by the lens above.",
    );
  }

  private async messageOf(id: string): Promise<{ xml?: XmlDocument; message?: Message }> {
    const recorded = await this.history.read(id);
    const xml = recorded && (await this.envelopeOf(recorded));
    const envelope = xml && readEnvelope(xml);
    const target = recorded?.entry.operation;
    if (envelope?.kind !== "envelope" || !target) return { xml };
    try {
      const { symbols } = await this.workspace.contract(target.contract);
      const { operation } = findTarget(symbols, target.operation, target.port);
      return { xml, message: { envelope, operation, direction: "response" } };
    } catch (error) {
      // The contract has moved or changed since. The response can still be read.
      if (error instanceof Failure) return { xml };
      throw error;
    }
  }

  private async envelopeOf({ entry: { id }, envelopeStart: start }: Recorded): Promise<XmlDocument | undefined> {
    if (start === undefined) return undefined;
    if (this.last?.id === id) return this.last.xml;
    const text = await this.text(id, "response");
    if (text === GONE || text === DAMAGED) return undefined;
    this.last = { id, xml: parseXml(text, `response:${id}`, { start, end: text.length }) };
    return this.last.xml;
  }
}
