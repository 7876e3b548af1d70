/* Working with the page's forms without a browser. */
#ifndef WEB_DESK_H
#define WEB_DESK_H

#include "web/client.h"

#define IN_OFFICE "--archive", "archive", "--trust", test_roots()

static inline http_answer post_form(office served, const char *target, const char *fields)
{
    return ask_as(served, formatted("Authorization: Bearer %s\r\n", served.token),
                  formatted("POST %s", target), bytes_of_text(fields));
}

/* What follows `start` in the text, up to one of the `ends`. */
static inline const char *text_after(const char *text, const char *start, const char *ends)
{
    const char *found = strstr(text, start);
    cr_assert_not_null(found, "'%s' is not in: %.6000s", start, text);
    found = found == NULL ? "" : found + strlen(start);
    return formatted("%.*s", (int)strcspn(found, ends), found);
}

/* The page to which a form that is accepted leads. */
static inline const char *submit(office served, const char *target, const char *fields)
{
    http_answer answer = post_form(served, target, fields);
    cr_assert_eq(answer.status, 303, "%s: %d %s", target, answer.status,
                 strstr(answer.text, "</section>"));
    return page_at(served, text_after(answer.head, "Location: ", "\r"));
}

#define FIRST_RUN "company=Invented+Haulage&language=en&zone=Europe/Warsaw"

#endif
