/* Dates tell the language, whatever the translations say. */
#include <stdlib.h>

#include "support/process.h"
#include "support/support.h"

Test(command, speaks_english_unless_lang_is_given)
{
    const char *unit =
        write_scratch("unit.ddd", invented_small(TACHO_VEHICLE_UNIT, TACHO_GENERATION_1));
    setenv("LANG", "de_DE.UTF-8", 1);
    setenv("LANGUAGE", "de", 1);
    assert_contains(run_tacho("info", unit).out, "Downloaded         2026-10-30 19:00");
    assert_contains(run_tacho("info", "--lang", "de", unit).out, " 30.10.2026 19:00");
    assert_contains(run_tacho("verify", "--json", "--lang", "de", unit).out,
                    "\"verdict\":\"untrusted\"");
    assert_contains(run_tacho("info", "--lang", "cs", unit).err, "--lang takes en|de|");
}
