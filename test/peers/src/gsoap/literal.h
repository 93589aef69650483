// Document/literal, for soapcpp2.
//gsoap ns service name: literal
//gsoap ns service namespace: urn:example:depot
//gsoap ns service style: document
//gsoap ns service encoding: literal
//gsoap ns service port: http://127.0.0.1:1/
//gsoap ns schema namespace: urn:example:depot
//gsoap ns schema elementForm: qualified

typedef char *ns__Code "[A-Z]{2}[0-9]{4}" 6 : 6;
typedef int ns__Floor 3 : 9;
enum ns__Size { small, large };

struct xsd__base64Binary {
  unsigned char *__ptr;
  int __size;
};

struct ns__Parcel {
  @char *id 1;
  ns__Code code 1;
  ns__Floor floor;
  enum ns__Size size;
  double weight;
  time_t sent;
  char *note;
  struct xsd__base64Binary label;
  $int __sizetag;
  char **tag;
  struct ns__Parcel *inner;
};

int ns__greet(char *name, int times, char **greeting);
int ns__keep(struct ns__Parcel *parcel, struct ns__keepResponse { struct ns__Parcel *parcel; } *response);
int ns__refuse(char *reason, struct ns__refuseResponse {} *response);
