import type { OperationId } from "../protocol";
import { currentFile } from "../requests/files";
import type { Contract } from "../workspace/contract";
import type { Target } from "../wsdl/endpoints";
import { answer } from "./custom-requests";
import type { Session } from "./session";

export function serveMockAnswers(session: Session, targetOf: (id: OperationId) => Promise<[Contract, Target]>): void {
  answer(session, "castile/faults", async (id) => (await targetOf(id))[1].operation.faults.map(({ name }) => name));
  answer(session, "castile/mockAnswer", async ({ fault, ...id }) => {
    const { generateAnswer } = await import("../mock/answers/generate");
    const { answerFileOf } = await import("../mock/answers/script");
    const uri = answerFileOf((await targetOf(id))[0].uri);
    const existing = (await currentFile(session.workspace, uri))?.text ?? "";
    // A contract is current only until the next await, so it is asked for again.
    return { uri, appended: generateAnswer(...(await targetOf(id)), { fault, existing }) };
  });
}
