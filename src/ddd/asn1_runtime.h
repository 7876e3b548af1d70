/* asn1c's runtime headers, which work in this order only. */
#ifndef DDD_ASN1_RUNTIME_H
#define DDD_ASN1_RUNTIME_H

#include <stdlib.h>

#include <asn_application.h>

#include <NativeInteger.h>
#include <OCTET_STRING.h>
#include <asn_SEQUENCE_OF.h>
#include <constr_SEQUENCE.h>
#include <constr_SEQUENCE_OF.h>

#endif
