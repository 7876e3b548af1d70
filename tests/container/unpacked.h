/* Reading a container, with what comes out as text. */
#ifndef CONTAINER_UNPACKED_H
#define CONTAINER_UNPACKED_H

#include "container/container.h"
#include "container/zip_writer.h"
#include "support/archives.h"

/* Large enough to be read in more than one step. */
static inline tacho_bytes the_card(void)
{
    static tacho_bytes card;
    card = card.size == 0 ? invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1) : card;
    return card;
}

static inline bool note_entry(const char *name, byte_buffer *contents, const tacho_error *failure,
                              void *lines)
{
    buffer_printf(lines, "%s = %s\n", name,
                  failure != NULL                                   ? failure->message
                  : bytes_equal(buffer_bytes(contents), the_card()) ? "card"
                                                                    : "other");
    return true;
}

/* A line for each file: its name, " = ", and "card", "other" or the failure. From a file and from
 * memory it must be the same. */
static inline const char *unpacked(const char *name, tacho_bytes container)
{
    byte_buffer from_memory = {0};
    byte_buffer from_file = {0};
    const char *path = write_scratch(formatted("read/%s", name), container);
    cr_assert(is_container(name, container) && path_is_container(path), "%s", name);
    container_read_bytes(path, container, note_entry, &from_memory);
    container_read_path(path, note_entry, &from_file);
    cr_assert_str_eq(buffer_string(&from_memory), buffer_string(&from_file));
    buffer_free(&from_file);
    byte_buffer lines = {0};
    for (const char *line = (const char *)kept(&from_memory).data; *line != '\0';
         line = strchr(line, '\n') + 1) {
        line += strlen(scratch("read/"));
        buffer_printf(&lines, "%.*s\n", (int)strcspn(line, "\n"), line);
    }
    return (const char *)kept(&lines).data;
}

static inline tacho_bytes zip_of(const char *name, tacho_bytes contents)
{
    byte_buffer bytes = {0};
    zip_writer writer = {.memory = &bytes};
    assert_ok(zip_begin(&writer, &error));
    assert_ok(zip_add(&writer, name, TEST_NOW, contents, &error));
    assert_ok(zip_end(&writer, &error));
    return kept(&bytes);
}

/* What a shell command prints, in a folder that has "card.ddd". */
static inline tacho_bytes made_by(const char *command)
{
    write_scratch("card.ddd", the_card());
    expect_status(0, run_program("sh", "-c", formatted("(%s) >made", command)));
    return contents_of(scratch("made"));
}

#endif
