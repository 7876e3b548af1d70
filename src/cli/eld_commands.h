/* The commands for US logs. */
#ifndef CLI_ELD_COMMANDS_H
#define CLI_ELD_COMMANDS_H

#define ELD_COMMANDS(F)
#define ELD_SIMULATORS(F)

#endif
