/* Character sets are in text/. */
#include "text/charset.h"
