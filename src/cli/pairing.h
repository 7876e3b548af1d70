/* Asking at the terminal whether two devices show the same six digits. */
#ifndef CLI_PAIRING_H
#define CLI_PAIRING_H

#include <tacho/download.h>

/* For `confirm_pairing`. Only a line of standard input that says yes confirms: a device that is
 * paired unseen could be anyone's, and could then act as a keyboard. */
tacho_pairing_answer ask_about_digits(const char *device, const char *digits, void *context);

#endif
