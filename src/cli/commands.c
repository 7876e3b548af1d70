#include "cli/command.h"

/* In the order of the help. */
#define EACH_COMMAND(F)                                                                            \
    F(download_unit)                                                                               \
    F(download_card)                                                                               \
    F(devices)                                                                                     \
    F(info) F(verify) F(decode) F(trace) F(anonymize) F(sim_unit) F(sim_card) F(sim_roots)

#define DECLARE(name) extern const command name##_command;
#define POINT_AT(name) &name##_command,

EACH_COMMAND(DECLARE)

const command *const commands[] = {EACH_COMMAND(POINT_AT) NULL};
