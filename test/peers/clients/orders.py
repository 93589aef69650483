"""Calls the orders example with zeep. Usage: orders.py WSDL-URL"""
import json
import sys

from zeep import Client
from zeep.exceptions import Fault

client = Client(sys.argv[1])
card = client.get_type("{urn:example:orders}CardPayment")(currency="EUR", cardToken="tok", expires=(2030, 1, None))
results = []
for port in ("OrdersSoap", "OrdersSoap12"):
    service = client.bind("OrderService", port)
    placed = service.placeOrder(
        customerId="C-1001",
        line=[{"sku": "TEA-0250", "quantity": 2}],
        shipTo={"name": "Inés", "street": "Calle Mayor 1", "city": "Toledo", "country": "ES"},
        payment=card,
        _soapheaders={"context": {"channel": "web"}},
    )
    result = {"status": placed.status, "oneWay": service.reportDelivery(placed.orderId, "2024-05-01T10:00:00Z")}
    try:
        service.getOrder("42")
    except Fault as fault:
        result["fault"] = f"{fault.code} {fault.message}"
    results.append(result)
print(json.dumps(results))
