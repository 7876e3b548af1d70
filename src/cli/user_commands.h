/* The commands for accounts. */
#ifndef CLI_USER_COMMANDS_H
#define CLI_USER_COMMANDS_H

/* clang-format off */
#define USER_COMMANDS(F) \
    F(user_add) F(user_list) F(user_set) F(user_password) F(user_token) F(user_tokens) \
    F(user_revoke) F(user_log) F(user_remove)
/* clang-format on */

#endif
