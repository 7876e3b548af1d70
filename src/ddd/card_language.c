/* Reading cardHolderPreferredLanguage. */
#include "ddd/card_language.h"

#include "ddd/card_files.h"

language card_language(tacho_file *card, language otherwise)
{
    language preferred = otherwise;
    file_block *block = file_best_block(card, EF_IDENTIFICATION);
    if (block != NULL) {
        tacho_value holder = block_record(card, block, block->card_file->types[1]);
        language_parse(tacho_value_text(tacho_value_at(holder, "cardHolderPreferredLanguage")).text,
                       &preferred);
    }
    return preferred;
}
