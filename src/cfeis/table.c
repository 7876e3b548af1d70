/* Looking things up in the table. */
#include "cfeis/table.h"

#include "base/text.h"

extern const cfeis_subsystem cfeis_cafe, cfeis_carline, cfeis_esi, cfeis_evsi, cfeis_label,
    cfeis_mtds, cfeis_shift, cfeis_summary, cfeis_vehicle;

const cfeis_subsystem *const cfeis_subsystems[CFEIS_SUBSYSTEM_COUNT] = {
    &cfeis_cafe, &cfeis_carline, &cfeis_esi,     &cfeis_evsi,   &cfeis_label,
    &cfeis_mtds, &cfeis_shift,   &cfeis_summary, &cfeis_vehicle};

static const cfeis_layout *layout_in(const cfeis_subsystem *subsystem, const char *name)
{
    for (size_t i = 0; subsystem != NULL && i < subsystem->layout_count; i++) {
        if (text_equal(subsystem->layouts[i].name, name)) {
            return &subsystem->layouts[i];
        }
    }
    return NULL;
}

const cfeis_layout *cfeis_layout_named(const char *name, const cfeis_subsystem **subsystem)
{
    const cfeis_layout *layout = layout_in(*subsystem, name);
    for (size_t i = 0; layout == NULL && i < CFEIS_SUBSYSTEM_COUNT; i++) {
        layout = layout_in(cfeis_subsystems[i], name);
        *subsystem = layout == NULL ? NULL : cfeis_subsystems[i];
    }
    return layout;
}

const cfeis_field *cfeis_field_named(const cfeis_layout *layout, const char *name)
{
    for (size_t i = 0; i < layout->field_count; i++) {
        if (text_equal(layout->fields[i].name, name)) {
            return &layout->fields[i];
        }
    }
    return NULL;
}

static bool ends_list(const cfeis_code *code)
{
    return code->first == NULL && code->meaning == NULL;
}

static const cfeis_code *end_of_list(const cfeis_code *code)
{
    while (!ends_list(code)) {
        code++;
    }
    return code;
}

const cfeis_code *cfeis_next_code(const cfeis_field *field, const cfeis_code *code)
{
    if (!ends_list(code + 1)) {
        return code + 1;
    }
    return code + 1 == end_of_list(field->lists[0]) ? field->lists[1] : NULL;
}

cfeis_mark cfeis_mark_of(const cfeis_subsystem *subsystem, const cfeis_field *field, char process)
{
    const char *place = process == '\0' ? NULL : strchr(subsystem->processes, process);
    switch (place == NULL ? '?' : field->marks[place - subsystem->processes]) {
    case 'R':
    case 'r':
        return CFEIS_REQUIRED;
    case 'O':
    case 'o':
        return CFEIS_OPTIONAL;
    case '-':
        return CFEIS_UNAVAILABLE;
    default:
        return CFEIS_MARK_UNKNOWN;
    }
}

cfeis_confidence cfeis_marks_confidence(const cfeis_field *field)
{
    if (strchr(field->marks, '?') != NULL) {
        return CFEIS_LOST;
    }
    return strpbrk(field->marks, "RO") != NULL ? CFEIS_READ : CFEIS_INFERRED;
}

const char *cfeis_confidence_name(cfeis_confidence confidence)
{
    static const char *const names[] = {"read", "inferred", "lost"};
    return names[confidence];
}
