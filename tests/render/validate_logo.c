/* The preset `logo` as it is written, at 1920x1080. */
#include "support/logo_checks.h"

static void it_heals_on_white_after_a_violent_stroke(void **state)
{
    check_logo_heals(WHITE, "stir.force=1", 1920, 15);
}

static void it_heals_on_black_after_an_ordinary_stroke(void **state)
{
    check_logo_heals(0x000000, "stir.force=1", 1920, 60);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_heals_on_white_after_a_violent_stroke),
        cmocka_unit_test(it_heals_on_black_after_an_ordinary_stroke),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
