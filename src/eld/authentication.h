/* tacho's authentication value. The rule leaves the method to each maker (Appendix A 7.14). */
#ifndef ELD_AUTHENTICATION_H
#define ELD_AUTHENTICATION_H

#include "base/buffer.h"

#include <tacho/eld.h>

/* Appends the value for a file, whatever stands in its place there now. */
tacho_status eld_sign(tacho_bytes file, const tacho_eld_key *key, byte_buffer *value,
                      tacho_error *error);

#endif
