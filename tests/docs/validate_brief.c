/* The brief's commands at their full sizes. */
#include "docs/brief.h"

static void the_brief_takes_a_few_commands(void **state)
{
    follow_the_brief("");
    check_loop("upright.mp4", 1080, 1920, 3);
    check_loop("wall.mp4", 3840, 1080, 3);
    check_loop("harbour.gif", 640, 360, 3);
    check_film(20);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_brief_takes_a_few_commands)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
