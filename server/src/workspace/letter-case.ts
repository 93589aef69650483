// On Windows and macOS, "types.xsd" opens Types.xsd. It is one document, which goes by the name that the disk has.
import type { FolderEntry, Host } from "./host";
import { childOf, folded, isFile } from "./uris";

/** Finds the spellings of files. It lists each folder once, so it is for one job. */
export class Spellings {
  private readonly listings = new Map<string, Promise<FolderEntry[]>>();

  constructor(private readonly host: Host) {}

  /** The folders that `uri` shares with `from` stay as they are: the editor may know them by that spelling. */
  async of(uri: string, from: string): Promise<string> {
    if (!isFile(uri) || !(await this.host.ignoresCase?.(uri))) return uri;
    const [segments, known] = [uri.split("/"), from.split("/").slice(0, -1)];
    // "file:", "", the host, and the drive or the share, which no listing shows.
    const top = segments[2] !== "" || /^[a-z]%3A$/.test(segments[3] ?? "") ? 4 : 3;
    const differs = segments.findIndex((segment, index) => segment !== known[index]);
    const start = Math.max(top, differs);
    let spelled = segments.slice(0, start).join("/");
    for (const segment of segments.slice(start)) spelled = await this.entryOf(spelled, decodeURIComponent(segment));
    return spelled;
  }

  private async entryOf(parent: string, name: string): Promise<string> {
    const folder = `${parent}/`;
    const listing = this.listings.get(folder) ?? this.host.list(folder);
    this.listings.set(folder, listing);
    const names = (await listing).map((entry) => entry.name);
    const wanted = folded(name);
    return childOf(folder, names.includes(name) ? name : (names.find((other) => folded(other) === wanted) ?? name));
  }
}
