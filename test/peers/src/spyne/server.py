"""Spyne service, document/literal, whose requests libxml2 validates against facets and a choice."""
import json
import logging
from socketserver import ThreadingMixIn
from wsgiref.simple_server import WSGIRequestHandler, WSGIServer, make_server

from spyne import Application, Array, ComplexModel, Date, Integer, ServiceBase, Unicode, rpc
from spyne.protocol.soap import Soap11
from spyne.server.wsgi import WsgiApplication

NS = "urn:peers:booking"


class Booking(ComplexModel):
    __namespace__ = NS
    _type_info = [
        ("code", Unicode(pattern="[A-Z]{3}-[0-9]{4}", min_occurs=1, nillable=False, type_name="Code")),
        ("seats", Integer(ge=1, le=9, min_occurs=1, nillable=False, type_name="Seats")),
        ("cabin", Unicode(values=["economy", "business"], type_name="Cabin")),
        ("day", Date),
        ("guests", Array(Unicode)),
        ("email", Unicode(xml_choice_group="contact")),
        ("phone", Unicode(xml_choice_group="contact")),
    ]


class Bookings(ServiceBase):
    @rpc(Booking, _returns=Booking)
    def book(ctx, booking):
        return booking


class Server(ThreadingMixIn, WSGIServer):
    daemon_threads = True


class Quiet(WSGIRequestHandler):
    def log_message(self, *args):
        pass


logging.disable(logging.ERROR)
app = Application([Bookings], NS, name="Bookings", in_protocol=Soap11(validator="lxml"), out_protocol=Soap11())
server = make_server("127.0.0.1", 0, WsgiApplication(app), Server, Quiet)
print("READY", json.dumps({"spyne": f"http://127.0.0.1:{server.server_port}/"}), flush=True)
server.serve_forever()
