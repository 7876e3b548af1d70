/* The program starts OpenSSL without its tables of names, which take longer than verifying a card.
 * X.509, CMS and TLS still look algorithms up there. */
#ifndef LINK_ALGORITHM_NAMES_H
#define LINK_ALGORITHM_NAMES_H

/* Enters those that they need. Safe on any thread, any number of times. */
void algorithm_names_register(void);

#endif
