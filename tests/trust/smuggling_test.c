/* Bytes added to an authentic file, in forms that carry no signature. */
#include "support/support.h"

Test(smuggling, an_object_of_the_russian_scheme_is_not_authentic)
{
    tacho_bytes card = invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1);
    cr_assert_eq(verdict_of(test_trust(), joined(card, hex("0504 81 0004 41424344"))),
                 TACHO_INCOMPLETE);
}

Test(smuggling, two_different_interface_versions_contradict_each_other)
{
    tacho_bytes unit = invented_small(TACHO_VEHICLE_UNIT, TACHO_GENERATION_2_2);
    cr_assert_eq(verdict_of(test_trust(), joined(unit, bytes_slice(unit, 0, 4))), TACHO_AUTHENTIC);
    cr_assert_eq(verdict_of(test_trust(), joined(unit, hex("7600 4142"))), TACHO_INVALID);
}
