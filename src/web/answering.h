/* From a request to its answer: the route, the right to it, the handler, and what goes wrong. */
#ifndef WEB_ANSWERING_H
#define WEB_ANSWERING_H

#include "web/request.h"

/* Judges by the headers. False leaves an answer in the exchange, and the body is not to be read. */
bool answering_admits(web_request *request);
/* For a request that was admitted. It leaves a whole answer in the exchange, unless one that is
 * streaming fails. */
web_handler answering_answer;

#endif
