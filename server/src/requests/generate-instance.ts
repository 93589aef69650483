import { posix } from "node:path";
import type { SampleSize } from "../soap/samples/elements";
import { sampleInstance } from "../soap/samples/instances";
import { isFile } from "../workspace/uris";
import type { ElementDeclaration } from "../xsd/model";

/** The text of an XML file for a global element. It names its schema from `at`, its own URI; without that, in full. */
export function generateInstance(declaration: ElementDeclaration, size: SampleSize, at: string | undefined): string {
  return sampleInstance(declaration, size, (uri) => {
    const schema = new URL(uri);
    const from = at !== undefined && isFile(at) && isFile(uri) ? new URL(at) : undefined;
    // There is no relative path to another drive or share.
    const volumeOf = ({ host, pathname }: URL): string => host + (/^\/[a-z](:|%3A)/i.exec(pathname)?.[0] ?? "");
    if (!from || volumeOf(from) !== volumeOf(schema)) return schema.href;
    return posix.relative(posix.dirname(from.pathname), schema.pathname);
  });
}
