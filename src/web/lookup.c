#include "web/lookup.h"

#include "base/text.h"
#include "text/translate.h"

static int by_name(const void *a, const void *b)
{
    const archive_subject *first = a;
    const archive_subject *second = b;
    int gone = ORDER_OF(first->gone != TACHO_NO_TIME, second->gone != TACHO_NO_TIME);
    return gone != 0 ? gone : strcmp(first->search, second->search);
}

tacho_status lookup_subjects(web_exchange *web, bool of_vehicles, subject_list *list)
{
    tacho_status status = archive_subjects(web->archive, list, &web->error);
    const char *asked = web_parameter(web, "q");
    byte_buffer wanted = {0};
    byte_buffer key = {0};
    buffer_search_key(&wanted, asked == NULL ? "" : asked);
    size_t kept = 0;
    for (size_t i = 0; i < list->subjects.count; i++) {
        archive_subject who = list->subjects.items[i];
        if (who.is_vehicle == of_vehicles && strstr(who.search, buffer_string(&wanted)) != NULL) {
            key.size = 0;
            buffer_search_key(&key, who.name);
            who.search = arena_printf(&list->arena, "%s|%s", buffer_string(&key), who.subject);
            list->subjects.items[kept++] = who;
        }
    }
    list->subjects.count = kept;
    LIST_SORT(&list->subjects, by_name);
    web->out.failed |= wanted.failed || key.failed;
    buffer_free(&wanted);
    buffer_free(&key);
    return status;
}

tacho_status lookup_original(web_exchange *web, examined_file *found)
{
    bool is_known = archive_find_file(web->archive, web->item, &web->arena, &found->archived);
    tacho_status status = database_status(&web->archive->index, &web->error);
    if (status != TACHO_OK) {
        return status;
    }
    return !is_known
               ? web_refuse(web, HTTP_NOT_FOUND, "%s", tr("the archive has no such file"))
               : archive_read_original(web->archive, &found->archived, &found->bytes, &web->error);
}

tacho_status lookup_verified(web_exchange *web, examined_file *found)
{
    tacho_status status = lookup_original(web, found);
    status = status == TACHO_OK ? file_adopt(&found->bytes, found->archived.path,
                                             is_quarantined(&found->archived) ? TACHO_SALVAGE : 0,
                                             &found->file, &web->error)
                                : status;
    return status == TACHO_OK
               ? tacho_verify(web->options->trust, found->file, &found->verification, &web->error)
               : status;
}

void examined_file_free(examined_file *found)
{
    tacho_verification_free(found->verification);
    tacho_file_free(found->file);
    buffer_free(&found->bytes);
}

review_options lookup_options(const web_exchange *web, tacho_time from, tacho_time to)
{
    return (review_options){.range = {from, to, web->zone},
                            .given = web->options->rules,
                            .as_recorded = web_parameter(web, "as-recorded") != NULL,
                            .deferred = web->deferred};
}

tacho_status lookup_review(web_exchange *web, const tacho_selection *selection, review **opened)
{
    review_options options = lookup_options(web, selection->from, selection->to);
    return review_of_archive(web->archive, selection, &options, opened, &web->error);
}

tacho_status lookup_findings(web_exchange *web, const tacho_selection *selection,
                             bool outlasts_failures, review_visitor *visit, void *context)
{
    review *opened = NULL;
    tacho_status status = lookup_review(web, selection, &opened);
    review_needs needs = {.findings = true, .outlasts_failures = outlasts_failures};
    status = status == TACHO_OK ? review_each(opened, needs, visit, context, &web->error) : status;
    review_close(opened);
    return status;
}
