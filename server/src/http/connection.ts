import { once } from "node:events";
import { connect, isIP, type LookupFunction, type Socket } from "node:net";
import { authorityOf, hostOf, portOf } from "./addresses";
import { peerOf, serverEndPoint } from "./certificates";
import type { Stage, TlsPeer } from "./exchange";
import { secure, type TlsSetup } from "./tls";
import type { Watchdog } from "./watchdog";

/** Node's default of 250 ms gives up on a good address over a slow VPN. */
const MS_PER_ADDRESS = 2_000;

/** A socket and the TLS laid over it. It is closed when the watchdog aborts. */
export class Connection {
  peer?: TlsPeer;
  channelBinding?: Buffer;
  private readonly layers: Socket[];

  private constructor(
    public socket: Socket,
    private readonly watchdog: Watchdog,
  ) {
    this.layers = [socket];
    // Whoever is using the connection at the time hears of its errors.
    socket.on("error", () => {});
    watchdog.signal.addEventListener("abort", this.close);
  }

  static async open(
    url: URL,
    watchdog: Watchdog,
    lookup?: LookupFunction,
    peer = authorityOf(url),
  ): Promise<Connection> {
    const host = hostOf(url);
    watchdog.enter(isIP(host) ? "connect" : "dns", { peer });
    watchdog.signal.throwIfAborted();
    const options = { host, port: portOf(url), lookup, noDelay: true };
    const socket = connect({ ...options, autoSelectFamily: true, autoSelectFamilyAttemptTimeout: MS_PER_ADDRESS });
    socket.once("lookup", (error) => error || watchdog.signal.aborted || watchdog.enter("connect"));
    const connection = new Connection(socket, watchdog);
    await once(socket, "connect", { signal: watchdog.signal });
    return connection;
  }

  get isOpen(): boolean {
    return this.socket.writable && this.socket.readable;
  }

  /** A handshake with a proxy counts towards the stage "tunnel". */
  async secure(url: URL, setup: TlsSetup, stage: Stage = "tls"): Promise<void> {
    this.watchdog.enter(stage, { peer: authorityOf(url) });
    const { socket, verified } = await secure(this.socket, url, setup, this.watchdog.signal);
    this.layers.unshift((this.socket = socket));
    this.peer = peerOf(socket, verified);
    const certificate = socket.getPeerX509Certificate();
    this.channelBinding = certificate && serverEndPoint(certificate.raw);
  }

  readonly close = (): void => {
    this.watchdog.signal.removeEventListener("abort", this.close);
    for (const socket of this.layers) socket.destroy();
  };
}
