"""An HTTPS echo behind gss-ntlmssp with a channel binding, which mod_auth_gssapi does not check.

Usage: http-ntlm-acceptor.py PORT CERT KEY BOUND-CERT
"""

import base64
import hashlib
import http.server
import pathlib
import socketserver
import ssl
import sys

import gssapi

port, cert, key, bound = sys.argv[1:]
NTLM = gssapi.OID.from_int_seq("1.3.6.1.4.1.311.2.2.10")
digest = hashlib.sha256(ssl.PEM_cert_to_DER_cert(pathlib.Path(bound).read_text())).digest()
bindings = gssapi.raw.ChannelBindings(application_data=b"tls-server-end-point:" + digest)


class Handler(http.server.BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    context = None

    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"]))
        token = base64.b64decode(self.headers.get("Authorization", "")[len("NTLM ") :])
        if not token:
            return self.reply(401, b"", "NTLM")
        try:
            if self.context is None:
                name = gssapi.Name("HTTP@127.0.0.1", gssapi.NameType.hostbased_service)
                self.credentials = gssapi.Credentials(name=name, usage="accept", mechs=[NTLM])
            step = gssapi.raw.accept_sec_context(token, self.credentials, self.context, bindings)
        except gssapi.exceptions.GSSError as error:
            return self.reply(401, str(error).encode(), "NTLM")
        self.context = step.context
        if step.more_steps:
            return self.reply(401, b"", "NTLM " + base64.b64encode(step.token).decode())
        return self.reply(200, body)

    def reply(self, status, body, challenge=None):
        self.send_response(status)
        if challenge:
            self.send_header("WWW-Authenticate", challenge)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)


tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
tls.load_cert_chain(cert, key)
server = socketserver.TCPServer(("127.0.0.1", int(port)), Handler)
server.socket = tls.wrap_socket(server.socket, server_side=True)
server.serve_forever()
