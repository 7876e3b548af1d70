/* Which reader a container is for, and containers within containers. */
#include "container/container.h"

#include "base/files.h"
#include "base/text.h"
#include "container/mail.h"
#include "container/packed.h"
#include "container/us_log.h"
#include "ddd/file.h"

enum {
    ZIP_FIRST_NAME_OFFSET = 30
};

typedef struct container_walk {
    container_visitor *visit;
    void *context;
    container_budget budget;
    uint64_t held; /* by the containers within others that are open */
    bool is_stopped;
} container_walk;

static bool name_suggests_container(const char *name)
{
    static const char *const endings[] = {".zip", ".zipx", ".z01", ".7z",  ".rar", ".tar", ".tgz",
                                          ".gz",  ".bz2",  ".xz",  ".zst", ".eml", ".msg", ".mbox",
                                          ".cab", ".arj",  ".lzh", ".iso", ".pst", ".p7m"};
    return source_has_ending(name, endings, COUNT_OF(endings));
}

/* Letters and spreadsheets are zips too, of nothing but their own parts. */
static bool is_office_document(tacho_bytes start)
{
    tacho_bytes first_name = bytes_from(start, ZIP_FIRST_NAME_OFFSET);
    return bytes_begin_with(first_name, bytes_of_text("[Content_Types].xml")) ||
           bytes_begin_with(first_name, bytes_of_text("mimetypeapplication/"));
}

/* winmail.dat, in which Outlook can wrap a mail's attachments. */
static bool is_outlooks_wrapping(tacho_bytes start)
{
    return bytes_begin_with(start, BYTES(0x78, 0x9F, 0x3E, 0x22));
}

bool is_container(const char *name, tacho_bytes start)
{
    start = bytes_slice(start, 0, SALVAGE_START_SIZE);
    if (packing_of(start) != PACKING_NONE) {
        return !is_office_document(start);
    }
    return !file_may_begin_with(start) && (begins_like_mail(start) || is_outlooks_wrapping(start) ||
                                           name_suggests_container(name));
}

bool path_is_container(const char *path)
{
    byte_buffer start = {0};
    bool is = file_read_start(path, SALVAGE_START_SIZE, &start) &&
              is_container(path, buffer_bytes(&start));
    buffer_free(&start);
    return is;
}

static bool is_wanted(const char *name, tacho_bytes start)
{
    return is_container(name, start) || is_worth_reading(name, start) || is_us_log(name, start);
}

static void tell(container_walk *walk, container_entry entry)
{
    byte_buffer copy = {0};
    if (entry.own == NULL && entry.failure == NULL) {
        buffer_append(&copy, entry.bytes);
    }
    walk->is_stopped =
        walk->is_stopped || !walk->visit(entry.name, entry.own != NULL ? entry.own : &copy,
                                         entry.failure, walk->context);
    buffer_free(&copy);
}

static tacho_status read_mail_file(container_reading *reading, tacho_error *error)
{
    byte_buffer whole = {0};
    tacho_status status = file_read(reading->path, TACHO_FILE_SIZE_LIMIT, &whole, error);
    status = status == TACHO_OK ? mail_read(reading, buffer_bytes(&whole), error) : status;
    buffer_free(&whole);
    return status;
}

static tacho_status read_by_kind(container_reading *reading, tacho_bytes start, tacho_error *error)
{
    packing kind = packing_of(start);
    if (kind != PACKING_NONE) {
        return packed_read(reading, kind, error);
    }
    if (begins_like_mail(start)) {
        return reading->path != NULL ? read_mail_file(reading, error)
                                     : mail_read(reading, reading->bytes, error);
    }
    if (is_outlooks_wrapping(start) || text_ends_with_any_case(reading->name, ".msg")) {
        return error_set(
            error, TACHO_ERROR_INPUT,
            "it is in Outlook's own format; save its attachments there, and add those");
    }
    /* An old tar has no mark, and a zip is found from its end even if its start is something else.
     */
    return packed_read(
        reading, text_ends_with_any_case(reading->name, ".tar") ? PACKING_TAR : PACKING_ZIP, error);
}

static void read_container(container_reading *reading, tacho_bytes start)
{
    container_walk *walk = reading->context;
    tacho_error failure;
    if (read_by_kind(reading, start, &failure) != TACHO_OK) {
        tell(walk, (container_entry){.name = reading->name, .failure = &failure});
    } else if (reading->taken == 0 && !walk->budget.is_spent) {
        tell(walk, (container_entry){.name = reading->name,
                                     .bytes = bytes_slice(start, 0, TELLING_START_SIZE)});
    }
}

static void read_within(const container_reading *outer, container_entry entry)
{
    container_walk *walk = outer->context;
    uint64_t held = entry.own != NULL ? entry.bytes.size : 0;
    if (outer->depth >= MOST_DEPTH || walk->held + held > TACHO_FILE_SIZE_LIMIT) {
        tacho_error failure;
        error_describe(&failure, TACHO_ERROR_INPUT,
                       "it is past the limit of %d containers or %zu MiB within each other; "
                       "take it out, and add it by itself",
                       MOST_DEPTH, TACHO_FILE_SIZE_LIMIT >> 20);
        tell(walk, (container_entry){.name = entry.name, .failure = &failure});
        return;
    }
    container_reading inner = *outer;
    inner.name = entry.name;
    inner.path = NULL;
    inner.bytes = entry.bytes;
    inner.size = entry.bytes.size;
    inner.depth++;
    inner.taken = 0;
    walk->held += held;
    read_container(&inner, bytes_slice(entry.bytes, 0, SALVAGE_START_SIZE));
    walk->held -= held;
}

static bool take(container_reading *reading, container_entry entry)
{
    container_walk *walk = reading->context;
    bool is_inner = entry.failure == NULL && is_container(entry.name, entry.bytes);
    path_text name = path_printf("%.3000s: %.500s", reading->name, entry.name);
    entry.name = name.text;
    reading->taken++;
    if (is_inner) {
        read_within(reading, entry);
    } else {
        tell(walk, entry);
    }
    return !walk->is_stopped && !walk->budget.is_spent;
}

static bool read_outermost(container_reading reading, tacho_bytes start, container_visitor *visit,
                           void *context)
{
    container_walk walk = {visit, context, {.outer_size = reading.size}, 0, false};
    reading.depth = 1;
    reading.budget = &walk.budget;
    reading.wants = is_wanted;
    reading.take = take;
    reading.context = &walk;
    read_container(&reading, start);
    if (walk.budget.is_spent) {
        tacho_error failure;
        error_describe(&failure, TACHO_ERROR_INPUT,
                       "it unpacks to more than the limit of %d files, or of %zu MiB and %d times "
                       "its size, so the rest was left; " UNPACK_IT_YOURSELF,
                       MOST_ENTRIES, TACHO_FILE_SIZE_LIMIT >> 20, MOST_EXPANSION);
        tell(&walk, (container_entry){.name = reading.name, .failure = &failure});
    }
    return !walk.is_stopped;
}

bool container_read_path(const char *path, container_visitor *visit, void *context)
{
    byte_buffer start = {0};
    file_read_start(path, SALVAGE_START_SIZE, &start);
    bool goes_on = read_outermost(
        (container_reading){.name = path, .path = path, .size = file_examine(path).size},
        buffer_bytes(&start), visit, context);
    buffer_free(&start);
    return goes_on;
}

bool container_read_bytes(const char *name, tacho_bytes bytes, container_visitor *visit,
                          void *context)
{
    return read_outermost((container_reading){.name = name, .bytes = bytes, .size = bytes.size},
                          bytes_slice(bytes, 0, SALVAGE_START_SIZE), visit, context);
}
