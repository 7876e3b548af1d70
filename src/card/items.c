/* What a session's items come to: the file to store, and what it lacks. */
#include "card/session.h"

void card_session_write(const card_session *session, byte_buffer *file)
{
    for (size_t i = 0; i < session->item_count; i++) {
        const card_item *item = &session->items[i];
        file->failed |= item->contents.failed || item->signature.failed;
        /* No law asks for it, so it must not be what makes a download incomplete. */
        if (item->file->id == EF_DRIVER_DOWNLOAD && item->refusal != SW_OK) {
            continue;
        }
        if (item->contents.size > 0) {
            card_object_write(file, item->file->id, item->generation, false,
                              buffer_bytes(&item->contents));
        }
        if (item->signature.size > 0) {
            card_object_write(file, item->file->id, item->generation, true,
                              buffer_bytes(&item->signature));
        }
    }
}

/* Cards say in more ways than 6A82 that they have no such file. */
static bool is_absent(const card_item *item)
{
    bool unselectable =
        !item->was_selected && item->refusal != SW_BROKEN && !status_means_damage(item->refusal);
    return item->contents.size == 0 && (item->refusal == SW_FILE_NOT_FOUND || unselectable);
}

bool card_item_is_lost(const card_session *session, const card_item *item)
{
    bool unneeded = item->file->role == CARD_FILE_COMMON || item->file->id == EF_DRIVER_DOWNLOAD;
    bool optional = (item->file->mandatory_kinds & KIND_BIT(session->kind)) == 0;
    bool guarded = status_class(item->refusal) == SW_NOT_ALLOWED && !card_signs(session->kind);
    bool excused = item->file->id == EF_LINK_CERTIFICATE
                       ? is_absent(item)
                       : optional && item->refusal == SW_FILE_NOT_FOUND && item->contents.size == 0;
    return item->refusal != SW_OK && !unneeded && !guarded && !excused;
}
