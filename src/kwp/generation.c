#include "kwp/generation.h"

static bool denies_the_request(uint8_t code)
{
    return code == KWP_SERVICE_NOT_SUPPORTED || code == KWP_SUB_FUNCTION_NOT_SUPPORTED ||
           code == KWP_OUT_OF_RANGE;
}

/* How much a code tells of why nothing can be had. */
static unsigned weight_of(uint8_t code)
{
    return code == 0                                                       ? 0
           : denies_the_request(code)                                      ? 1
           : kwp_means_unsupported(code) || code == KWP_DATA_NOT_AVAILABLE ? 2
           : code != KWP_UPLOAD_NOT_ACCEPTED                               ? 3
                                                                           : 4;
}

tacho_generation generation_search_begin(generation_search *search)
{
    search->may_be_newest = !search->has_version;
    search->is_confirming = false;
    search->reason = search->version_refusal;
    return search->has_version ? TACHO_GENERATION_2_2 : TACHO_GENERATION_2_1;
}

/* To an older unit 31 is the maker's own, so without a version it is sent only to a unit that has
 * neither of the others. A later unit may say FA to 01 (DDP_018), but not 12 to 00 (DDP_028a). */
tacho_generation generation_search_next(generation_search *search, tacho_generation refused,
                                        uint8_t code)
{
    bool keeps_for_controls = refused == TACHO_GENERATION_1 && code == KWP_DATA_NOT_AVAILABLE &&
                              search->version_refusal != KWP_SUB_FUNCTION_NOT_SUPPORTED;
    search->may_be_newest &= denies_the_request(code) || keeps_for_controls;
    if (weight_of(code) > weight_of(search->reason)) {
        search->reason = code;
    }
    if (refused == TACHO_GENERATION_1 && search->may_be_newest && !search->is_confirming) {
        search->is_confirming = true;
        return TACHO_GENERATION_2_1;
    }
    if (refused == TACHO_GENERATION_1) {
        return search->may_be_newest ? TACHO_GENERATION_2_2 : TACHO_GENERATION_NONE;
    }
    return refused == TACHO_GENERATION_2_2 && !search->has_version ? TACHO_GENERATION_NONE
                                                                   : refused - 1;
}
