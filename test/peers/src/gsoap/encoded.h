// Rpc/encoded, for soapcpp2.
//gsoap ns service name: encoded
//gsoap ns service namespace: urn:example:chain
//gsoap ns service style: rpc
//gsoap ns service encoding: encoded
//gsoap ns service port: http://127.0.0.1:1/
//gsoap ns schema namespace: urn:example:chain

struct ns__Link {
  char *name;
  struct ns__Link *next;
};

struct ArrayOfInt {
  int *__ptr;
  int __size;
};

int ns__sum(struct ArrayOfInt *numbers, int *total);
int ns__ring(struct ns__Link *link, struct ns__ringResponse { struct ns__Link *link; } *response);
