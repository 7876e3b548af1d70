/* The commands for accounts. */
#ifndef CLI_USER_COMMANDS_H
#define CLI_USER_COMMANDS_H

#define USER_COMMANDS(F)

#endif
