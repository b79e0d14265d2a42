/* Exports, opened by other people's programs. */
#include "support/commands.h"

static void usd_meshio_and_numpy_find_a_falling_ball(void **state)
{
    scratch_file("ball.ini", "[domain]\nsize = 1 1 1\ncells = 32\n[water]\n[fill]\nsphere = 0.5 0.75 0.5 0.15\n");
    expect_run(0, "all agree",
               "for kind in usd ply obj geo; do undine bake ball.ini -o $kind --seconds 0.25 --fps 24 --mesh $kind "
               "--fields fill --smooth 3 --preview 3 || exit; done; undine bake dam --set domain.cells=32 --set "
               "spray.drops=5 -o 'a \"b\" @é' --seconds 1 --fps 24 --mesh usd && PYTHONPATH='" SOURCE_DIR
               "/build/python' /usr/bin/python3 '" SOURCE_DIR "/tests/io/export/read_bake.py'");
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(usd_meshio_and_numpy_find_a_falling_ball)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
