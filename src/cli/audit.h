/* What `tacho audit` prints. */
#ifndef CLI_AUDIT_H
#define CLI_AUDIT_H

#include "cli/view.h"

/* A warning is a finding, whether notes are printed or not. */
exit_status print_audit(review *opened, bool warnings_only, bool as_json);

#endif
