/* Withheld days and unset fields. */
#include "ddd/believable.h"

#include "base/text.h"
#include "text/translate.h"

#define UNNAMED_COMPANY "an unnamed company"

bool unit_day_is_withheld(tacho_file *file, file_block *block)
{
    if (!file->is_unit || block->transfer != TRANSFER_ACTIVITIES || block->about.cut ||
        block->about.superseded || block->about.day == TACHO_NO_TIME) {
        return false;
    }
    return tacho_value_octets(block_record(file, block, "ActivityChangeInfoList")).size == 0;
}

tacho_text file_lock_on_day(tacho_file *file, tacho_time day)
{
    tacho_value locks =
        block_records(file, file_best_block(file, TRANSFER_OVERVIEW), "VuCompanyLocksRecord");
    tacho_text company = {""};
    tacho_time latest = TACHO_NO_TIME;
    for (size_t i = 0; i < tacho_value_count(locks); i++) {
        tacho_value lock = tacho_value_item(locks, i);
        tacho_time start = time_at(lock, "lockInTime");
        tacho_time end = time_at(lock, "lockOutTime");
        if (start > latest && start < day + DAY && (end == TACHO_NO_TIME || end > day)) {
            latest = start;
            company = known_text(tacho_value_at(lock, "companyName"));
            if (company.text[0] == '\0') {
                TEXT_COPY(company.text, UNNAMED_COMPANY);
            }
        }
    }
    return company;
}

withheld_days file_withheld_days(tacho_file *file)
{
    withheld_days found = {.count = 0};
    for (size_t i = 0; i < file->blocks.count; i++) {
        file_block *block = &file->blocks.items[i];
        if (unit_day_is_withheld(file, block)) {
            tacho_time day = block->about.day;
            found.first_day = found.count++ == 0 ? day : LEAST(found.first_day, day);
            found.last_day = MOST(found.last_day, day);
        }
    }
    if (found.count > 0) {
        found.company = file_lock_on_day(file, found.last_day);
    }
    return found;
}

tacho_text known_text(tacho_value value)
{
    tacho_text stored = tacho_value_text(value);
    tacho_text known = {""};
    if (stored.text[strspn(stored.text, " ?")] != '\0') {
        TEXT_COPY(known.text, stored.text + strspn(stored.text, " "));
    }
    return known;
}

const char *lock_in_words(const char *company)
{
    /* TRANSLATORS: Stands for a company's name. */
    return strcmp(company, UNNAMED_COMPANY) == 0 ? tr(UNNAMED_COMPANY) : company;
}
