/* Baking and checking water. */
#include "support/commands.h"

static void a_bake_writes_meshes_fields_and_mass(void **state)
{
    expect_run(0, "surface_0002.ply",
               "undine bake dam --set domain.cells=24 -o plain --seconds 0.2 --fps 10 && ls plain");
    expect_run(0, "fill_0001.npy\nstats.csv\nsurface_0000.obj\nsurface_0001.obj\n",
               "undine bake dam --set domain.cells=24 -o plain --overwrite --seconds 0.5 --fps 2 --mesh obj --fields "
               "fill --set spray.drops=0 --set spray.foam=0 && ls plain");
    scratch_file("read.py", "import csv, meshio, numpy\n"
                            "first, last = csv.DictReader(open('plain/stats.csv'))\n"
                            "fill, mesh = numpy.load('plain/fill_0001.npy'), meshio.read('plain/surface_0001.obj')\n"
                            "enclosed = numpy.linalg.det(mesh.points[mesh.cells_dict['triangle']]).sum() / 6\n"
                            "assert abs(fill.sum() * 8 / 27 / float(last['volume']) - 1) < 1e-5 and abs(enclosed / "
                            "float(last['volume']) - 1) < 0.03\n"
                            "assert list(last)[-4:] == ['imbalance', 'clamped', 'mass_held', 'mass_trapped']\n"
                            "assert int(last['clamped']) >= 0 and float(last['mass_trapped']) == 0\n"
                            "assert abs(float(last['mass_held'])) < 0.03 * float(last['mass'])\n"
                            "assert abs(float(last['mass']) / float(first['mass']) - 1) < 1e-6\n"
                            "assert abs(float(last['time']) - 0.5) <= float(last['time_step'])\n"
                            "assert 1 < int(last['liquid_updates']) / int(last['steps']) / fill.sum() < 1.5\n"
                            "print(fill.shape)\n");
    expect_run(0, "(9, 12, 24)", "/usr/bin/python3 read.py");
}

static void a_performance_keeps_its_timing_on_a_finer_grid(void **state)
{
    scratch_file("late.txt", "undine saved input, version 1\n0 scene\n| [domain]\n| cells = 16\n| [water]\n"
                             "60 time 0.5\n60 stroke 0.5 0.5 0.5 0.5 0 0 0 1\n120 end 1\n");
    expect_run(0, "0 0 0 1 1 1 ",
               "undine bake --replay late.txt -o late --fps 5 --fields none --set domain.cells=96 && "
               "awk -F, 'NR > 1 { printf \"%%d \", ($7 > 0) }' late/stats.csv");
}

static void check_says_what_real_time_costs(void **state)
{
    expect_run(0, "million cell updates a second",
               "undine check tank >tank.ini && undine check tank.ini | cmp - tank.ini && tail -2 tank.ini");
}

static void odd_water_is_named(void **state)
{
    expect_run(0, "has no [fill] or [emitter]",
               "printf '[water]' >dry.ini && undine bake dry.ini -o dry --seconds 0.1");
    expect_run(
        0, "inside an obstacle",
        "undine bake dry.ini -o walled --seconds 0.1 --set fill.sphere='1 0.5 0.1' --set obstacle.box='0 0 2 1'");
    expect_run(2, "a scene has one solver", "undine check dry.ini --set smoke.fade=1");
    expect_run(2, "are for water", "undine check ink --set domain.walls=none");
    expect_run(2, "an [emitter] brings water in", "undine check dry.ini --set wall.left.velocity='1 0'");
    expect_run(2, "--mesh needs 3D water", "undine bake pool2d -o x --seconds 1 --mesh obj");
    expect_run(2, "ply", "undine bake dam -o x --seconds 1 --mesh pyl");
    expect_run(2, "too large", "undine bake dam -o x --seconds 1 --set domain.cells=5000");
}

static void at_its_budget_a_bake_fails_and_keeps_its_frames(void **state)
{
    expect_run(1, "memory budget of 6 MB",
               "undine bake waterfall -o full --seconds 20 --set water.memory=6 --set water.fall_limit=1000 --set "
               "domain.cells=36");
    expect_run(0, "same",
               "[ $(ls full/surface_*.ply | wc -l) = $(tail -n +2 full/stats.csv | wc -l) ] && [ -f "
               "full/surface_0003.ply ] && "
               "echo same");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_bake_writes_meshes_fields_and_mass),
        cmocka_unit_test(check_says_what_real_time_costs),
        cmocka_unit_test(a_performance_keeps_its_timing_on_a_finer_grid),
        cmocka_unit_test(odd_water_is_named),
        cmocka_unit_test(at_its_budget_a_bake_fails_and_keeps_its_frames),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
