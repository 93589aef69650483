import type { Connection, WorkDoneProgressServerReporter } from "vscode-languageserver";

const PATIENCE_MS = 400;

/** Shows the client's progress indicator, unless the returned function is called soon. */
export function showProgressIfSlow(connection: Connection, title: string): () => void {
  let finished = false;
  let shown: WorkDoneProgressServerReporter | undefined;
  const show = (reporter: WorkDoneProgressServerReporter): void => {
    (shown = reporter).begin(title);
    if (finished) reporter.done();
  };
  const timer = setTimeout(
    () => void connection.window.createWorkDoneProgress().then(show, () => undefined),
    PATIENCE_MS,
  );
  return () => {
    finished = true;
    clearTimeout(timer);
    shown?.done();
  };
}
