/* The members of the objects that `tacho hours --json` and the page's API give. */
#ifndef HOURS_JSON_H
#define HOURS_JSON_H

#include "hours/check.h"

void infringement_write_json_members(const tacho_infringement *found, byte_buffer *json);
/* The same, and when it is charged. */
void finding_write_json_members(const hours_finding *finding, byte_buffer *json);
void allowance_write_json_members(const tacho_allowance *left, byte_buffer *json);

#endif
