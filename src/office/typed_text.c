/* Tidying a typed text into one line. */
#include "office/typed_text.h"

#include "base/text.h"
#include "text/translate.h"

tacho_status typed_line(const char *typed, size_t longest, byte_buffer *line, tacho_error *error)
{
    typed = typed == NULL ? "" : typed;
    if (!utf8_is_valid(bytes_of_text(typed))) {
        return error_set(error, TACHO_ERROR_ARGUMENT, "%s", tr("a text is not in UTF-8"));
    }
    size_t length = 0;
    for (bool owes_space = false; *typed != '\0';) {
        uint32_t character = utf8_next(&typed);
        if (character == ' ' || character_is_control(character)) {
            owes_space = length > 0;
        } else {
            buffer_text(line, owes_space ? " " : "");
            buffer_character(line, character);
            length += owes_space ? 2 : 1;
            owes_space = false;
        }
    }
    return length <= longest
               ? buffer_status(line, error)
               : error_set(error, TACHO_ERROR_ARGUMENT,
                           tr("a text is too long: it has %zu characters, and may have %zu"),
                           length, longest);
}
