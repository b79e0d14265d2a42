/* Bakes and saved input go on with the scene that they hold, whatever has become of their preset. */
#include <stdlib.h>
#include <string.h>

#include "core/base/embedded.h"
#include "core/base/file.h"
#include "core/base/hash.h"
#include "core/scene/presets.h"
#include "support/commands.h"
#include "undine/undine.h"

/* No release has had this `ink`. Today's has no [emitter jet], so today's cannot even load with SETTINGS. */
static const char former_ink[] = "; Another ink\n[domain]\nsize = 1 1\n[smoke]\nfade = 0.3\n"
                                 "[emitter jet]\nsphere = 0.5 0.2 0.1\ndye = 1 0 0\nvelocity = 0 0.5\n";
#define SETTINGS " --set domain.cells=24 --set emitter.jet.velocity='0.1 0.4' "
#define OUTPUT " --fps 10 --fields velocity,dye "

/* Makes ./former, a copy of the program in which the preset `ink` has the text above. */
static int make_former_program(void **state)
{
    Error error;
    assert_ok(file_write(scratch_path("former.ini"), former_ink, strlen(former_ink), NULL, 0, &error), error);
    expect_run(0, "",
               "/usr/bin/python3 -c 'import sys; program, old, new = (open(p, \"rb\").read() for p in sys.argv[1:]); "
               "assert old in program and len(new) <= len(old); "
               "open(\"former\", \"wb\").write(program.replace(old, new.ljust(len(old))))' "
               "\"$(command -v undine)\" '" SOURCE_DIR "/assets/scenes/ink.ini' former.ini && chmod +x former");
    expect_run(0, "[emitter jet]", "./former check ink");
    expect_run(2, "needs one shape", "undine check ink" SETTINGS);
    return 0;
}

static void a_bake_goes_on_with_the_same_bits(void **state)
{
    expect_run(0, "", "./former bake ink" SETTINGS OUTPUT "-o whole --seconds 0.6");
    expect_run(0, "", "./former bake ink" SETTINGS OUTPUT "-o parts --seconds 0.2");
    expect_run(0, "the preset ink has changed", "undine bake ink" SETTINGS OUTPUT "-o parts --seconds 0.4 --resume");
    /* The new checkpoint still names the preset. The order and spelling of the overrides do not matter. */
    expect_run(0, "the preset ink has changed",
               "undine bake Ink --set emitter.jet.velocity='0.10, 0.4' --set Domain.Cells=24" OUTPUT
               "-o parts --seconds 0.6 --resume && " SAME("whole", "parts"));
}

static void another_request_is_refused_by_name(void **state)
{
    expect_run(0, "", "./former bake ink --set domain.cells=24 --set smoke.drag=1" OUTPUT "-o d --seconds 0.1");
    static const char *const requests[][2] = {
        {"ink --set domain.cells=32 --set smoke.drag=1", "`cells` of [domain] is 24, not 32"},
        {"ink --set domain.cells=24 --set smoke.drag=1 --set smoke.fade=2", "`fade` of [smoke] is 0.3, not 2"},
        {"ink --set domain.cells=24", "made from ink with other keys set"},
        {"marbling --set domain.cells=24 --set smoke.drag=1", "it is from another scene"},
        {"'" SOURCE_DIR "/assets/scenes/ink.ini' --set domain.cells=24 --set smoke.drag=1", "`size` of [domain]"}};
    for (size_t i = 0; i < sizeof requests / sizeof *requests; i++)
        expect_run(2, requests[i][1], "undine bake %s" OUTPUT "-o d --seconds 0.2 --resume", requests[i][0]);

    /* A scene file is the user's own, and a change to it is a new request. */
    expect_run(2, "`fade` of [smoke] is 0.3, not 0.5",
               "cp former.ini own.ini; bake() { undine bake own.ini --set domain.cells=24" OUTPUT "-o own \"$@\"; }; "
               "bake --seconds 0.1 && sed -i 's/0.3/0.5/' own.ini && bake --seconds 0.2 --resume");
}

static void a_world_of_the_library_becomes_the_stored_scene(void **state)
{
    expect_run(0, "", "./former bake ink --set domain.cells=24" OUTPUT "-o library --seconds 0.2");
    undine_world *world;
    undine_message message;
    int shape[4];
    assert_int_equal(undine_world_create(&world, "ink", (const char *[]){"domain.cells=24", NULL}, -1, &message), 0);
    assert_int_equal(undine_world_read(world, "velocity", shape, NULL, 0, &message), 0);
    assert_true(shape[0] == 24 && shape[1] < 24);
    assert_int_equal(undine_world_load(world, scratch_path("library/checkpoint_0003.undine"), &message), 0);
    assert_near(undine_world_time(world), 0.2, 1e-6);
    assert_int_equal(undine_world_read(world, "velocity", shape, NULL, 0, &message), 0);
    assert_true(shape[0] == 24 && shape[1] == 24);
    undine_world_destroy(&world);
}

static void saved_input_replays_its_own_scene(void **state)
{
    expect_run(0, "",
               "./former bake ink --set domain.cells=24" OUTPUT "-o played --seconds 0.4 --save-input saved.txt");
    expect_run(
        0, "",
        "undine bake --replay saved.txt" OUTPUT "-o replayed --seconds 0.4 && "
        "cmp played/dye_0004.npy replayed/dye_0004.npy && cmp played/velocity_0004.npy replayed/velocity_0004.npy");
}

/* Checkpoints that name no preset are recognised by these files, so none may ever change. A preset that changes needs
 * no further copy. */
static void the_released_editions_stay_frozen(void **state)
{
    static const char folder[] = "assets/released/";
    uint64_t sum = 0;
    int files = 0, editions = 0;
    for (const EmbeddedFile *file = embedded_files; file->path; file++) {
        if (strncmp(file->path, folder, strlen(folder)) != 0) continue;
        sum += hash_bytes(hash_bytes(HASH_START, file->path, strlen(file->path)), file->text, strlen(file->text));
        files++;
    }
    assert_int_equal(sum, 0xe446b3c6fcb9c5c6ULL);

    Preset preset;
    for (int index = 0; preset_at(index, &preset); index++)
        for (int edition = 1; preset_released(preset.name, edition); edition++) {
            Error error;
            Scene *scene = scene_parse(preset_released(preset.name, edition), preset.name, (Overrides){0}, &error);
            assert_ok(scene, error);
            free(scene);
            editions++;
        }
    assert_int_equal(editions, files); /* so no released preset has lost its name */
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_bake_goes_on_with_the_same_bits),
        cmocka_unit_test(another_request_is_refused_by_name),
        cmocka_unit_test(a_world_of_the_library_becomes_the_stored_scene),
        cmocka_unit_test(saved_input_replays_its_own_scene),
        cmocka_unit_test(the_released_editions_stay_frozen),
    };
    return cmocka_run_group_tests(tests, make_former_program, NULL);
}
