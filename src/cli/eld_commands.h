/* The commands for US logs. */
#ifndef CLI_ELD_COMMANDS_H
#define CLI_ELD_COMMANDS_H

/* clang-format off */
#define ELD_COMMANDS(F) \
    F(eld_check) F(eld_info) F(eld_decode) F(eld_hours) F(eld_report) F(eld_write) F(eld_keygen) \
    F(eld_send) F(eld_ping) F(eld_reply)
#define ELD_SIMULATORS(F) F(sim_eld) F(sim_fmcsa)
/* clang-format on */

#endif
