import { execFile } from "node:child_process";
import { promisify } from "node:util";

/** Writes NAME.key, NAME.crt and NAME.p12 (password `changeit`) for three self-signed identities. Nobody trusts `stranger`. */
export async function makeKeys(folder: string) {
  const openssl = (line: string) => promisify(execFile)("openssl", line.split(" "), { cwd: folder });
  for (const name of ["client", "server", "stranger"]) {
    await openssl(
      `req -x509 -newkey rsa:2048 -nodes -days 30 -subj /O=Peers/CN=${name} -keyout ${name}.key -out ${name}.crt`,
    );
    await openssl(
      `pkcs12 -export -name ${name} -inkey ${name}.key -in ${name}.crt -passout pass:changeit -out ${name}.p12`,
    );
  }
}
