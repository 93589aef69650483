#include "soapH.h"
#include "encoded.nsmap"

void configure(struct soap *soap, char **arguments) { soap_set_imode(soap, SOAP_XML_STRICT); }

int ns__sum(struct soap *soap, struct ArrayOfInt *numbers, int *total) {
  if (!numbers || numbers->__size == 0) return soap_sender_fault(soap, "No numbers came", NULL);
  *total = 0;
  for (int index = 0; index < numbers->__size; index++) *total += numbers->__ptr[index];
  return SOAP_OK;
}

/* Closes the list to a ring, which needs references. */
int ns__ring(struct soap *soap, struct ns__Link *link, struct ns__ringResponse *response) {
  if (!link) return soap_sender_fault(soap, "No link came", NULL);
  link->next = link;
  response->link = link;
  return SOAP_OK;
}
