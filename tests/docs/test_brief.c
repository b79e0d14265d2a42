/* The brief's commands, with small pictures and grids. validate_brief.c runs them as they are written. */
#include "docs/brief.h"

static void the_brief_takes_a_few_commands(void **state)
{
    follow_the_brief("s/1080x1920/180x320/; s/3840x1080/384x108/; s/1920x1080|640x360/192x108/; "
                     "s/--seconds 20/--seconds 3/; /render.*mp4 --size/s/$/ --fps 10/; "
                     "s/$/ --set domain.cells=48 --set smoke.dye_cells=240 --set smoke.time_step=0.05/");
    check_loop("upright.mp4", 180, 320, 12);
    check_loop("wall.mp4", 384, 108, 12);
    check_loop("harbour.gif", 192, 108, 3);
    check_film(3);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_brief_takes_a_few_commands)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
