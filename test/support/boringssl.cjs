// A preload that makes the client side of node:tls answer as BoringSSL does, the library of desktop VS Code.
const tls = require("node:tls");

const { createSecureContext, connect } = tls;

function inItsWords(reason) {
  const name = reason.toUpperCase().replace("SSL/TLS", "SSLV3").replace("TLSV13", "TLSV1").replaceAll(" ", "_");
  return { reason: name, code: `ERR_SSL_${name}`, message: `error:10000000:SSL routines:OPENSSL_internal:${name}` };
}

tls.createSecureContext = (options = {}) => {
  // Only a server has this. The tests' servers stand for other people's, and stay as they are.
  if (options.sessionIdContext) return createSecureContext(options);
  // Its only "@" command is @STRENGTH. It has no security levels, and no DHE suites.
  if (/@(?!STRENGTH)/.test(options.ciphers ?? "")) throw Object.assign(new Error(), inItsWords("invalid command"));
  const ciphers = options.ciphers ? `${options.ciphers}:!DHE:@SECLEVEL=0` : `${tls.DEFAULT_CIPHERS}:!DHE`;
  return createSecureContext({ ...options, ciphers });
};

tls.connect = (...args) =>
  connect(...args).prependListener("error", (error) => {
    const reason = error.reason ?? /SSL routines:[^:]*:([^:]+)/.exec(error.message)?.[1];
    if (reason) Object.assign(error, inItsWords(reason));
  });

process.env.CASTILE_TEST_BORINGSSL = "1";
