// Serves the orders example with node-soap, and prints its address. Usage: node-soap-server.cjs WSDL
const { readFileSync } = require("node:fs");
const { createServer } = require("node:http");
const soap = require("soap");

const [uri] = process.argv.slice(2);
const total = { attributes: { currency: "EUR" }, $value: "100.00" };
const services = {
  OrderService: { OrdersSoap: { placeOrder: () => ({ orderId: "O-345678", status: "placed", total }) } },
};
const server = createServer().listen(0, "127.0.0.1", () => {
  const callback = () => console.log(`http://127.0.0.1:${server.address().port}/orders`);
  soap.listen(server, { path: "/orders", services, uri, xml: readFileSync(uri, "utf8"), callback });
});
