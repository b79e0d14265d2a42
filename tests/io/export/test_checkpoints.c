/* Bakes that are stopped and then resumed from their checkpoints. */
#include <string.h>

#include "core/base/numbers.h"
#include "sim/api/handles.h"
#include "support/commands.h"
#include "support/pool.h"

#define DAM "undine bake dam --set domain.cells=32 --set spray.drops=1 --fields velocity --mesh usd --preview 2 "

static void every_solver_goes_on_with_the_same_bits(void **state)
{
    static const char *const scenes[] = {
        "ink --quality low --set tracers.count=99 --set particles.count=999 --set idle.delay=0",
        "campfire --set domain.cells=20",
        "paddle --set domain.cells=24",
        "pour --set domain.cells=20",
        "boat --set domain.cells=32",
        "figure --set domain.cells=28",
        "glass --set domain.cells=28",
        "mud-shower --set domain.cells=28",
        "waterfall --set domain.cells=32",
        "aquarium --set domain.cells=32",
        "deep-drop --set domain.cells=48",
        "open-sea --set domain.cells=40",
        "water-mirror --set domain.cells=32",
    };
    for (int i = 0; i < COUNT_OF(scenes); i++)
        expect_run(0, "",
                   "rm -rf a b; bake() { undine bake %s --fps 10 --fields velocity,dye \"$@\"; }; "
                   "bake -o a --seconds 0.9 && bake -o b --seconds 0.3 && bake -o b --seconds 0.7 --resume && "
                   "bake -o b --seconds 0.9 --resume && " SAME("a", "b"),
                   scenes[i]);
}

/* Each bake is killed a random moment after a random frame. Its files must equal those of an uninterrupted bake. */
static void twenty_kills_leave_whole_files_and_the_same_bits(void **state)
{
    expect_run(0, "", DAM "-o whole --seconds 1");
    uint32_t seed = 8;
    for (int kill = 0; kill < 20; kill++)
        expect_run(0, "",
                   "rm -rf cut; " DAM "-o cut --seconds 1 --checkpoint 0.02 & "
                   "while kill -0 $! && [ $(cat cut/stats.csv | wc -l) -lt %d ]; do sleep 0.002; done 2>/dev/null; "
                   "sleep %.4f; kill -9 $!; wait; for file in cut/*_*.npy cut/*_*.usd; do "
                   "[ ! -e $file ] || cmp $file whole/${file#cut/} || exit 1; done; " DAM
                   "-o cut --seconds 1 --resume && " SAME("whole", "cut"),
                   (int)random_between(&seed, 1, 28), random_between(&seed, 0, 0.01F));
}

/* No checkpoint falls due by itself, so a second one shows that SIGUSR1 was heard. */
static void signals_write_checkpoints(void **state)
{
    expect_run(0, "--resume goes on",
               DAM "-o long --seconds 999 --checkpoint 9999 & rows() { while [ $(cat long/stats.csv | wc -l) -lt $1 ]; "
                   "do sleep 0.01; "
                   "done; }; rows 4 2>/dev/null; kill -USR1 $!; rows $(($(wc -l <long/stats.csv) + 20)); "
                   "written=$(ls long/check* | wc -l); kill -TERM $!; wait; [ $written = 2 ] || exit 1; "
                   "n=$(($(wc -l <long/stats.csv) + 2)); s=$(awk \"BEGIN { print $n / 30 }\"); " DAM
                   "-o long --seconds $s --resume && " DAM "-o once --seconds $s && " SAME("long", "once"));
}

static void wrong_checkpoints_are_refused_by_name(void **state)
{
    expect_run(0, "", DAM "-o d --seconds 0.2 && cp -r d before");
    expect_run(2, "`cells` of [domain] is 32, not 40", DAM "-o d --seconds 1 --resume --set domain.cells=40");
    expect_run(2, "d/checkpoint_0007.undine: it is from another scene",
               DAM "-o d --seconds 1 --resume --set sink.box='0 0 0 1 1 1'");
    expect_run(2, "other flags: --fps 30", DAM "-o d --seconds 1 --resume --fps 24");
    static const char *const harms[][2] = {{"printf x | dd bs=1 seek=9000 conv=notrunc of=", "0007.undine is damaged"},
                                           {"truncate -s 5000 ", "0007.undine is damaged: it is cut off"},
                                           {"printf c | dd bs=1 seek=12 conv=notrunc of=", "has version 99"}};
    for (int i = 0; i < COUNT_OF(harms); i++) {
        expect_run(2, harms[i][1], "cp before/check* d; %sd/checkpoint_0007.undine; " DAM "-o d --seconds 1 --resume",
                   harms[i][0]);
        expect_run(2, "d/checkpoint_0001.undine is sound", DAM "-o d --seconds 1 --resume");
    }
    expect_run(0, "",
               SAME("d", "before") " && rm d/checkpoint_0007.undine && " DAM "-o d --seconds 0.1 --resume && "
                                   "[ ! -e d/surface_0004.usd ] && [ $(wc -l <d/stats.csv) = 5 ]");
}

static void a_full_disk_leaves_the_finished_frames(void **state)
{
    /* The limit comes late, since the kernels' compiler writes files too. */
    expect_run(1, "cannot write",
               DAM "-o tight --seconds 999 & while [ $(cat tight/stats.csv | wc -l) -lt 4 ]; do sleep 0.01; done; "
                   "prlimit --pid $! --fsize=20000; wait $!");
    expect_run(0, "",
               "n=$(($(wc -l <tight/stats.csv) + 2)); s=$(awk \"BEGIN { print $n / 30 }\"); " DAM
               "-o roomy --seconds $s && "
               "for file in tight/*_*.npy tight/*_*.usd; do cmp $file roomy/${file#tight/} || exit 1; done && " DAM
               "-o tight --seconds $s --resume && " SAME("tight", "roomy"));
}

/* The checkpoints were written at 0.3 s, perhaps on another processor, so the result is close and not the same. Each
 * goes on with the fields that it was baked with. A bake that began afresh would not keep the stored rows. */
static void expect_stored_to_go_on(const char *name, const char *fields, const char *make_reference, const char *keys)
{
    scratch_file("compare.py",
                 "import csv, glob, sys, numpy\n"
                 "old, new = (list(csv.DictReader(open(f'{n}/stats.csv')))[4] for n in ('old', 'new'))\n"
                 "assert None not in old and None not in old.values(), 'the rows must fit the stored header'\n"
                 "for key, within in (word.split('=') for word in sys.argv[1:]):\n"
                 "    if key in new: assert abs(float(old[key]) / float(new[key]) - 1) < float(within), key\n"
                 "for path in glob.glob('new/*_0004.npy'):\n"
                 "    a, b = numpy.load('old' + path[3:]), numpy.load(path)\n"
                 "    assert abs(a - b).mean() < (0.2 if 'mass' in new else 0.1) * abs(b).mean(), path\n");
    expect_run(0, "",
               "s='" SOURCE_DIR "/tests/stored/version-1-%s'; rm -rf old new; cp -r \"$s\" old; "
               "bake() { undine bake \"$s.ini\" --fps 10 --seconds 0.4 --mesh none --fields %s \"$@\"; }; "
               "%s && bake -o old --resume && head -5 old/stats.csv | cmp - \"$s/stats.csv\" && "
               "/usr/bin/python3 compare.py %s",
               name, fields, make_reference, keys);
}

#define CONTINUED "cp -r \"$s-continued\" new"

/* A whole bake is a reference only while its solver stays as it was. Otherwise the reference is how a program with
 * checkpoints of version 3 went on from the same file. That program left the cells that bodies cut out of `volume`. */
static void stored_checkpoints_go_on(void **state)
{
    static const char close[] = "max_speed=0.1 mass=1e-3 volume=1e-3";
    /* The stored rain oscillated, which no drop does now. Its reference is from a program with version 5. */
    expect_stored_to_go_on("sea", "none", CONTINUED, close);
    expect_stored_to_go_on("sea", "none", "bake -o new", "mass=1e-3 volume=1e-3");
    expect_stored_to_go_on("smoke", "velocity", CONTINUED, close);
    expect_stored_to_go_on("levelset", "none", CONTINUED, close);
    expect_stored_to_go_on("coupled-sea", "none", CONTINUED, close);
    expect_stored_to_go_on("bodies", "none", CONTINUED, "max_speed=0.1 mass=1e-5");
}

/* Before any step, a world must measure as the program that wrote it did, whatever has changed in the solvers. */
static void stored_checkpoints_open_whole(void **state)
{
    static const char *const names[] = {"levelset", "coupled-sea", "bodies", "water"};
    for (int i = 0; i < 2 * COUNT_OF(names); i++) {
        char folder[512], path[600], row[512] = "";
        undine_message message;
        undine_world *world;
        snprintf(path, sizeof path, SOURCE_DIR "/tests/stored/version-1-%s.ini", names[i / 2]);
        assert_int_equal(undine_world_create(&world, path, NULL, -1, &message), UNDINE_OK);
        snprintf(folder, sizeof folder, SOURCE_DIR "/tests/stored/version-1-%s%s", names[i / 2],
                 i % 2 ? "-continued" : "");
        snprintf(path, sizeof path, "%s/checkpoint_%04d.undine", folder, 4 + i % 2);
        assert_int_equal(undine_world_load(world, path, &message), UNDINE_OK);

        snprintf(path, sizeof path, "%s/stats.csv", folder);
        FILE *file = fopen(path, "r");
        assert_non_null(file);
        for (int line = 0; line < 5 + i % 2; line++) assert_non_null(fgets(row, sizeof row, file));
        fclose(file);
        const char *column = row;
        for (int skipped = 0; skipped < 6; skipped++) column += strcspn(column, ",") + 1;
        double mass, unseen = 0;
        Error error;
        assert_ok(world_measure(world->world, "mass", &mass, &error), error);
        /* The stored rows of a level set count only what is seen. */
        if (strcmp(names[i / 2], "levelset") == 0)
            assert_ok(world_measure(world->world, "mass_held", &unseen, &error), error);
        assert_near((mass - unseen) / strtod(column, NULL), 1, 1e-6);
        undine_world_destroy(&world);
    }
}

/* Mass moves between the water and its accounts, and the water is compressed by about 1%. So only the sum of the
 * two volumes is steady from step to step. */
static double volume_with_held_mass(const char *checkpoint)
{
    undine_message message;
    undine_world *world;
    assert_int_equal(undine_world_create(&world, SOURCE_DIR "/tests/stored/version-1-water.ini", NULL, -1, &message),
                     UNDINE_OK);
    assert_int_equal(undine_world_load(world, checkpoint, &message), UNDINE_OK);
    const LbmTotals totals = lbm_totals(lbm_of(world->world));
    const double density = world_scene(world->world)->water.density;
    undine_world_destroy(&world);
    return totals.volume + totals.mass_held / density;
}

/* A splash amplifies any change to the sequence of time steps, so a whole bake is no reference for it. The reference
 * is how a program with checkpoints of version 2 went on from the same file. */
static void stored_water_goes_on_as_it_did(void **state)
{
    expect_stored_to_go_on("water", "velocity", CONTINUED, "max_speed=0.1 mass=1e-5");
    const double before = volume_with_held_mass(scratch_path("new/checkpoint_0005.undine"));
    assert_near(volume_with_held_mass(scratch_path("old/checkpoint_0005.undine")) / before, 1, 3e-3);
}

#define RESUME_STORED                                                                                                  \
    "s='" SOURCE_DIR "/tests/stored/version-1-preset-%s'; rm -rf old; cp -r \"$s\" old; undine bake %s %s "            \
    "--set camera.use=off --fps 10 --fields velocity --mesh none -o old --seconds 0.5 --resume"

/* They were stored when these presets were other scenes. A bake that began afresh would differ in its stored rows,
 * which hold wall times. */
static void bakes_of_superseded_presets_go_on(void **state)
{
    static const char *const presets[][2] = {{"mirror", "--set domain.cells=16 --set smoke.dye_cells=16"},
                                             {"video", "--set domain.cells=16 --set particles.count=64"},
                                             {"water-mirror", "--set domain.cells=24"}};
    for (int i = 0; i < COUNT_OF(presets); i++) {
        const char *name = presets[i][0], *settings = presets[i][1];
        expect_run(2, "it is from another scene", RESUME_STORED " --set domain.cells=20", name, name, settings);
        expect_run(0, "has changed since this bake began",
                   RESUME_STORED " && [ -e old/velocity_0005.npy ] && head -5 old/stats.csv | cmp - \"$s/stats.csv\"",
                   name, name, settings);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_solver_goes_on_with_the_same_bits),
                                       cmocka_unit_test(twenty_kills_leave_whole_files_and_the_same_bits),
                                       cmocka_unit_test(signals_write_checkpoints),
                                       cmocka_unit_test(wrong_checkpoints_are_refused_by_name),
                                       cmocka_unit_test(a_full_disk_leaves_the_finished_frames),
                                       cmocka_unit_test(stored_checkpoints_go_on),
                                       cmocka_unit_test(stored_checkpoints_open_whole),
                                       cmocka_unit_test(stored_water_goes_on_as_it_did),
                                       cmocka_unit_test(bakes_of_superseded_presets_go_on)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
