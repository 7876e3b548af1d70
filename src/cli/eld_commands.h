/* The commands for US logs. */
#ifndef CLI_ELD_COMMANDS_H
#define CLI_ELD_COMMANDS_H

/* clang-format off */
#define ELD_COMMANDS(F) \
    F(eld_check) F(eld_info) F(eld_decode) F(eld_hours) F(eld_report) F(eld_write) F(eld_keygen)
#define ELD_SIMULATORS(F) F(sim_eld)
/* clang-format on */

#endif
