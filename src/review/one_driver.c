/* Opening a review of one of another's drivers, and asking the card for its language. */
#include "review/one_driver.h"

#include "base/text.h"
#include "ddd/card_language.h"
#include "review/member.h"

const char *review_driver_at(const review *whole, size_t index)
{
    const member *who = &whole->members.items[index];
    return who->kind == TACHO_DRIVER_CARD ? who->subject : NULL;
}

const char *review_name_at(const review *whole, size_t index)
{
    return whole->members.items[index].name;
}

/* The vehicles stay, since the card is compared with them. The texts are lent. */
static tacho_status share_files(const review *whole, size_t index, review *part, tacho_error *error)
{
    for (size_t i = 0; i < whole->members.count; i++) {
        member who = whole->members.items[i];
        who.kind = i == index || who.kind == TACHO_VEHICLE_UNIT ? who.kind : TACHO_KIND_UNKNOWN;
        LIST_PUSH(&part->members, who);
    }
    for (size_t i = 0; i < whole->files.count; i++) {
        LIST_PUSH(&part->files, whole->files.items[i]);
    }
    for (size_t i = 0; i < whole->cards_in_units.count; i++) {
        LIST_PUSH(&part->cards_in_units, whole->cards_in_units.items[i]);
    }
    return part->members.failed || part->files.failed || part->cards_in_units.failed
               ? error_no_memory(error)
               : TACHO_OK;
}

tacho_status review_of_driver(const review *whole, size_t index, review **opened,
                              tacho_error *error)
{
    const char *subject = whole->members.items[index].subject;
    review_options options = whole->options;
    options.progress = NULL;
    tacho_status status =
        whole->archive == NULL
            ? review_of_files(whole->trust, &options, opened, error)
            : review_of_archive(whole->archive,
                                &(tacho_selection){.driver = subject[0] == '\0' ? NULL : subject},
                                &options, opened, error);
    if (status != TACHO_OK || whole->archive == NULL) {
        return status == TACHO_OK ? share_files(whole, index, *opened, error) : status;
    }
    /* A selection ignores case and punctuation, so it may fit others too. */
    size_t kept = 0;
    for (size_t i = 0; i < (*opened)->members.count; i++) {
        member who = (*opened)->members.items[i];
        if (who.kind == TACHO_DRIVER_CARD && text_equal(who.subject, subject)) {
            (*opened)->members.items[kept++] = who;
        }
    }
    (*opened)->members.count = kept;
    return TACHO_OK;
}

static tacho_status open_latest_archived(const review *whole, size_t index, tacho_file **file,
                                         tacho_error *error)
{
    file_list latest = {0};
    query rows =
        database_query(&whole->archive->index,
                       "SELECT " FILE_COLUMNS " FROM files WHERE kind = ?1 AND subject = ?2"
                       " ORDER BY verdict DESC, downloaded DESC LIMIT 1",
                       WITH(NUMBER(TACHO_DRIVER_CARD), TEXT(whole->members.items[index].subject)));
    tacho_status status = visit_archived_files(&rows, file_list_keep, &latest, error);
    if (status == TACHO_OK && latest.files.count > 0) {
        status = archive_open_original(whole->archive, latest.files.items, file, error);
    }
    file_list_free(&latest);
    return status;
}

static tacho_status open_last_loose(const review *whole, size_t index, tacho_file **file,
                                    tacho_error *error)
{
    for (size_t i = whole->files.count; i-- > 0;) {
        if (whole->files.items[i].member == index) {
            return loose_file_open(whole, &(tacho_archived_file){.size = i}, file, error);
        }
    }
    return TACHO_OK;
}

tacho_status review_card_language(const review *whole, size_t index, language *preferred,
                                  tacho_error *error)
{
    tacho_file *file = NULL;
    tacho_status status = (whole->archive != NULL ? open_latest_archived
                                                  : open_last_loose)(whole, index, &file, error);
    if (status == TACHO_OK && file != NULL) {
        *preferred = card_language(file, *preferred);
    }
    tacho_file_free(file);
    return status;
}
