#include "soapH.h"
#include "literal.nsmap"

void configure(struct soap *soap, char **arguments) { soap_set_mode(soap, SOAP_XML_STRICT); }

int ns__greet(struct soap *soap, char *name, int times, char **greeting) {
  if (!name) return soap_sender_fault(soap, "No name came", NULL);
  *greeting = name;
  return SOAP_OK;
}

int ns__keep(struct soap *soap, struct ns__Parcel *parcel, struct ns__keepResponse *response) {
  if (!parcel) return soap_sender_fault(soap, "No parcel came", NULL);
  response->parcel = parcel;
  return SOAP_OK;
}

int ns__refuse(struct soap *soap, char *reason, struct ns__refuseResponse *response) {
  return soap_receiver_fault(soap, "refused", NULL);
}
