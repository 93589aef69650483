import { createHash, createHmac, randomBytes } from "node:crypto";
import { md4 } from "js-md4";
import type { Login } from "../addresses";
import { HttpFailure } from "../exchange";

export interface NtlmContext {
  readonly host: string;
  /** The `tls-server-end-point` data of the connection, over TLS. */
  readonly channelBinding?: Buffer;
}

const SIGNATURE = Buffer.from("NTLMSSP\0", "latin1");
/** MS-NLMP §2.2.2.5. */
const FLAG = {
  unicode: 0x1,
  oem: 0x2,
  requestTarget: 0x4,
  ntlm: 0x200,
  alwaysSign: 0x8000,
  extendedSessionSecurity: 0x8_0000,
  version: 0x200_0000,
  bits128: 0x2000_0000,
  bits56: 0x8000_0000,
};
/** Only the server sets this. Some repeat whatever flags they are sent, with no data behind them. */
const FLAG_TARGET_INFO = 0x80_0000;
const OUR_FLAGS = Object.values(FLAG).reduce((all, flag) => all + flag);
/** MS-NLMP §2.2.2.1. */
const AV = { end: 0, flags: 6, timestamp: 7, targetName: 9, channelBindings: 10 };
const AV_FLAG_MIC = 0x2;
/** MS-NLMP §2.2.2.10: only the last byte, the protocol's revision, has a meaning. */
const VERSION = Buffer.from([0, 0, 0, 0, 0, 0, 0, 15]);
const MIC_OFFSET = 72;
const AUTHENTICATE_HEAD_BYTES = 88;
const MS_FROM_1601_TO_1970 = 11_644_473_600_000n;
const LONGEST_CHALLENGE = 16_000;

/** MS-NLMP §2.2.1.1. It names no domain and no workstation. */
export const NEGOTIATE_MESSAGE = Buffer.concat([
  SIGNATURE,
  uint32(1),
  uint32(OUR_FLAGS),
  fieldHeader(0, 40),
  fieldHeader(0, 40),
  VERSION,
]);

/** MS-NLMP §3.1.5.1.2. The user is `name`, `DOMAIN\name` or `name@domain`. */
export function authenticateMessage(challengeMessage: Buffer, login: Login, context: NtlmContext): Buffer {
  const { flags, serverChallenge, pairs } = readChallenge(challengeMessage);
  const [, domain = "", user = login.user] = /^([^\\]*)\\(.*)$/.exec(login.user) ?? [];
  const serverTime = pairs.get(AV.timestamp);
  if (serverTime) pairs.set(AV.flags, uint32((pairs.get(AV.flags)?.[0] ?? 0) | AV_FLAG_MIC));
  pairs.set(AV.targetName, utf16(`HTTP/${context.host}`));
  pairs.set(AV.channelBindings, context.channelBinding ? bindingHash(context.channelBinding) : Buffer.alloc(16));

  const { nt, lm, sessionKey } = ntlmV2Responses({
    user,
    domain,
    password: login.password,
    serverChallenge,
    clientChallenge: randomBytes(8),
    time: serverTime ?? fileTime(),
    targetInfo: writePairs(pairs),
  });
  const text = (value: string): Buffer => (flags & FLAG.unicode ? utf16(value) : Buffer.from(value, "latin1"));
  const [workstation, exchangedKey] = [Buffer.alloc(0), Buffer.alloc(0)];
  const fields = [serverTime ? Buffer.alloc(24) : lm, nt, text(domain), text(user), workstation, exchangedKey];
  let offset = AUTHENTICATE_HEAD_BYTES;
  const headers = fields.map(({ length }) => fieldHeader(length, (offset += length) - length));
  const agreed = uint32((flags & (OUR_FLAGS | FLAG_TARGET_INFO)) | FLAG.version);
  const message = Buffer.concat([SIGNATURE, uint32(3), ...headers, agreed, VERSION, Buffer.alloc(16), ...fields]);
  if (serverTime) hmac(sessionKey, NEGOTIATE_MESSAGE, challengeMessage, message).copy(message, MIC_OFFSET);
  return message;
}

interface ResponseInputs extends Login {
  readonly domain: string;
  readonly serverChallenge: Buffer;
  readonly clientChallenge: Buffer;
  readonly time: Buffer;
  readonly targetInfo: Buffer;
}

/** MS-NLMP §3.3.2. */
export function ntlmV2Responses(inputs: ResponseInputs): { nt: Buffer; lm: Buffer; sessionKey: Buffer } {
  const { user, domain, password, serverChallenge, clientChallenge, time, targetInfo } = inputs;
  // Windows changes case letter for letter: "ß" does not become "SS".
  const upperUser = user.replace(/./gu, (it) => (it.toUpperCase().length === it.length ? it.toUpperCase() : it));
  const key = hmac(Buffer.from(md4.arrayBuffer(utf16(password))), utf16(upperUser + domain));
  const blob = Buffer.concat([uint32(0x0101), uint32(0), time, clientChallenge, uint32(0), targetInfo, uint32(0)]);
  const proof = hmac(key, serverChallenge, blob);
  return {
    nt: Buffer.concat([proof, blob]),
    lm: Buffer.concat([hmac(key, serverChallenge, clientChallenge), clientChallenge]),
    sessionKey: hmac(key, proof),
  };
}

/** MS-NLMP §2.2.1.2. */
function readChallenge(message: Buffer): { flags: number; serverChallenge: Buffer; pairs: Map<number, Buffer> } {
  const damaged = (): HttpFailure =>
    new HttpFailure("authentication", "The NTLM challenge is damaged. Check that the server offers NTLM itself.");
  if (message.length < 32 || message.length > LONGEST_CHALLENGE) throw damaged();
  if (!message.subarray(0, 8).equals(SIGNATURE) || message.readUInt32LE(8) !== 2) throw damaged();
  const flags = message.readUInt32LE(20);
  const pairs = new Map<number, Buffer>();
  if (flags & FLAG_TARGET_INFO && message.length >= 48) {
    let offset = message.readUInt32LE(44);
    const end = offset + message.readUInt16LE(40);
    if (end > message.length) throw damaged();
    while (offset + 4 <= end && message.readUInt16LE(offset) !== AV.end) {
      const next = offset + 4 + message.readUInt16LE(offset + 2);
      if (next > end) throw damaged();
      pairs.set(message.readUInt16LE(offset), message.subarray(offset + 4, next));
      offset = next;
    }
  }
  return { flags, serverChallenge: message.subarray(24, 32), pairs };
}

function writePairs(pairs: ReadonlyMap<number, Buffer>): Buffer {
  const written = [...pairs].flatMap(([id, value]) => [uint16(id), uint16(value.length), value]);
  return Buffer.concat([...written, uint16(AV.end), uint16(0)]);
}

/** RFC 4121 §4.1.1.2: a `gss_channel_bindings_struct` with no addresses. */
function bindingHash(data: Buffer): Buffer {
  return createHash("md5").update(Buffer.alloc(16)).update(uint32(data.length)).update(data).digest();
}

function fileTime(): Buffer {
  const bytes = Buffer.alloc(8);
  bytes.writeBigUInt64LE((BigInt(Date.now()) + MS_FROM_1601_TO_1970) * 10_000n);
  return bytes;
}

function hmac(key: Buffer, ...parts: Buffer[]): Buffer {
  return createHmac("md5", key).update(Buffer.concat(parts)).digest();
}

function fieldHeader(length: number, offset: number): Buffer {
  return Buffer.concat([uint16(length), uint16(length), uint32(offset)]);
}

function uint16(value: number): Buffer {
  return uint32(value).subarray(0, 2);
}

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(value >>> 0);
  return bytes;
}

function utf16(text: string): Buffer {
  return Buffer.from(text, "utf16le");
}
