/* The main loop of each gSOAP service. Usage: service NAME WSDL [ARGUMENT...] */
#include "soapH.h"

/* The service's own set-up. It gets the further arguments. */
void configure(struct soap *soap, char **arguments);

/* The address in the header files, which the WSDL repeats. */
static const char PLACEHOLDER[] = "http://127.0.0.1:1/";
static char address[64];
static const char *wsdl;

static int send_wsdl(struct soap *soap) {
  static char text[1 << 20];
  FILE *file = fopen(wsdl, "r");
  if (!file) return 404;
  text[fread(text, 1, sizeof text - 1, file)] = 0;
  fclose(file);
  char *at = strstr(text, PLACEHOLDER);
  if (!at) return 500;
  soap->http_content = "text/xml";
  if (soap_response(soap, SOAP_FILE) || soap_send_raw(soap, text, at - text) || soap_send(soap, address) ||
      soap_send(soap, at + strlen(PLACEHOLDER)))
    return soap->error;
  return soap_end_send(soap);
}

int main(int argc, char **argv) {
  if (argc < 3) return 2;
  wsdl = argv[2];
  struct soap *soap = soap_new1(SOAP_C_UTFSTRING);
  soap->fget = send_wsdl;
  configure(soap, argv + 3);
  if (!soap_valid_socket(soap_bind(soap, "127.0.0.1", 0, 20))) {
    soap_print_fault(soap, stderr);
    return 1;
  }
  struct sockaddr_in bound;
  socklen_t size = sizeof bound;
  getsockname(soap->master, (struct sockaddr *)&bound, &size);
  snprintf(address, sizeof address, "http://127.0.0.1:%d/", ntohs(bound.sin_port));
  printf("READY {\"gsoap-%s\": \"%s\"}\n", argv[1], address);
  fflush(stdout);
  while (soap_valid_socket(soap_accept(soap))) {
    if (soap_serve(soap)) soap_print_fault(soap, stderr);
    soap_end(soap);
  }
  return 1;
}
