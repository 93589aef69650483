import { startExample } from "./example.mjs";
import { openEditor } from "./open-editor.mjs";
import { build, main } from "./project.mjs";

await main(async () => {
  build();
  const example = await startExample();
  await openEditor(example).finally(example.stop);
});
