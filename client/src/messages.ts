// Notifications, progress and questions, worded and escaped in one way.

import {
  CancellationError,
  type CancellationToken,
  CancellationTokenSource,
  commands,
  type Progress,
  ProgressLocation,
  window,
  workspace,
} from "vscode";
import { withoutLinks } from "./plain-text";

type Actions = Readonly<Record<string, () => unknown>>;

/** Nothing waits for these: a notification may stay unanswered for ever. */
export function showError(message: string, actions: Actions = {}): void {
  void window.showErrorMessage(withoutLinks(message), ...Object.keys(actions)).then(perform(actions));
}

export function showInformation(message: string, actions: Actions = {}): void {
  void window.showInformationMessage(withoutLinks(message), ...Object.keys(actions)).then(perform(actions));
}

const REQUEST_CANCELLED = -32800;

/** Says why a command ended, unless the user ended it. */
export function showFailure(error: unknown): undefined {
  if (error instanceof CancellationError || (error as { code?: unknown } | undefined)?.code === REQUEST_CANCELLED)
    return;
  showError(error instanceof Error ? error.message : String(error));
}

function perform(actions: Actions): (choice: string | undefined) => unknown {
  return (choice) => choice && actions[choice]?.();
}

/** The answer to a prompt. Without one, the command ends quietly. */
export async function answered<Answer>(prompt: PromiseLike<Answer | undefined>): Promise<Answer> {
  const answer = await prompt;
  if (answer === undefined) throw new CancellationError();
  return answer;
}

/** Ends the command in an untrusted workspace. `activity` starts a sentence: "Sending a request". */
export function requireTrust(activity: string): void {
  if (workspace.isTrusted) return;
  void window
    .showWarningMessage(`${activity} needs a trusted workspace.`, "Manage Workspace Trust")
    .then((choice) => choice && commands.executeCommand("workbench.trust.manage"));
  throw new CancellationError();
}

/** Quicker work would only flash a notification. */
const QUIET_MS = 400;

/** Shows a notification with a Cancel button while the work lasts. */
export async function withProgress<Result>(
  title: string,
  work: (token: CancellationToken, report: (message: string) => void) => Promise<Result>,
): Promise<Result> {
  const cancellation = new CancellationTokenSource();
  let shown: Progress<{ message?: string }> | undefined;
  let message: string | undefined;
  const result = work(cancellation.token, (text) => {
    message = withoutLinks(text);
    shown?.report({ message });
  });
  const timer = setTimeout(() => {
    const options = { title: withoutLinks(title), location: ProgressLocation.Notification, cancellable: true };
    void window.withProgress(options, (progress, token) => {
      (shown = progress).report({ message });
      token.onCancellationRequested(() => cancellation.cancel());
      return result.catch(() => undefined);
    });
  }, QUIET_MS);
  try {
    return await result;
  } finally {
    clearTimeout(timer);
    cancellation.dispose();
  }
}
