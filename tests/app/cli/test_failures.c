/* Wrong calls, missing parts of the system, and runs that are cut short. */
#include "core/base/numbers.h"
#include "support/commands.h"

static void wrong_calls_name_their_fault_and_write_nothing(void **state)
{
    static const char *const cases[][2] = {
        {"rendr ink", "did you mean \"render\"?"},
        {"miror", "did you mean \"mirror\"?"},
        {"render ink --secnds 1", "did you mean --seconds?"},
        {"render ink -o x.mp4", "--seconds is missing"},
        {"render ink -o x.mp4 --seconds", "--seconds needs a value"},
        {"render ink -o x.mp4 --seconds -1", "out of range"},
        {"render ink -o x.mp4 --seconds 1 --size 10x", "such as 1280x720"},
        {"render ink -o x.avi --seconds 1", ".mp4"},
        {"render ink -o x.mp4 --seconds 1 --camera none.mp4", "none.mp4"},
        {"render ink -o x.mp4 --seconds 1 --device 99", "no OpenCL device 99"},
        {"bake ink -o x --seconds 1 --set domain.cells=900000", "too large"},
        {"bake ink -o x --seconds 1 --fields velocty", "did you mean \"velocity\"?"},
        {"bake ink -o x --seconds 1 --fullscreen", "does not apply"},
        {"check ink --set smoke.fad=1", "--set smoke.fad: unknown key; did you mean \"fade\"?"},
        {"check ink --set fade", "section.key=value"},
        {"check fire --set layer.temprature.strength=2", "did you mean \"temperature\"?"},
        {"check /bin/sh", "not a text file"},
        {"check ink mirror", "one word too many"},
        {"ink --replay x", "brings its own scene"},
        {"bench inc", "did you mean \"ink\"?"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) expect_run(2, cases[i][1], "undine %s >/dev/null", cases[i][0]);
    assert_string_equal(shell("ls").output, "");
}

static void output_that_exists_is_kept(void **state)
{
    expect_run(0, "", "mkdir old && echo mine | tee old.mp4 old.txt old/file");
    expect_run(2, "--overwrite", "undine render ink -o old.mp4 --seconds 1");
    expect_run(2, "--overwrite", "undine bake ink -o old --seconds 1");
    expect_run(2, "--overwrite", "undine ink --save-input old.txt");
    expect_run(2, "both read and written", "undine render ink --camera old.mp4 -o ./old.mp4 --seconds 1 --overwrite");
    expect_run(2, "written twice", "undine render ink -o ./same.mp4 --save-input same.mp4 --seconds 1");
    expect_run(2, "written twice", "undine bake ink -o old --save-input old/stats.csv --seconds 1 --overwrite");
    expect_run(2, "both read and written",
               "touch a_7.png && undine render ink --camera a_7.png -o a_%%d.png --seconds 1 --overwrite");
    expect_run(2, "both read and written", "undine motion old.txt old.mp4 -o old.txt --overwrite");
    expect_run(2, "folder does not exist", "undine bake ink -o old --save-input nowhere/x --seconds 1 --overwrite");
    expect_run(0, "mine\nmine\nmine\n", "cat old.mp4 old.txt old/*");
}

static void damaged_saved_input_is_named_or_played_as_far_as_it_goes(void **state)
{
    expect_run(0, "", "cp " SCENES "/../stored/version-1.input kept");
    expect_run(2, "not saved input", "undine check --replay " SCENES "/cavity.ini");
    expect_run(0, "2,2,120",
               "sed '$d' kept >idle && echo '120 time 2' >>idle && undine bake --replay idle -o from-idle --fps 1 && "
               "cat from-idle/stats.csv");
    expect_run(2, "update Undine", "sed 1s/1/9/ kept >newer && undine check --replay newer");
    expect_run(2, "bad:5: domain.cells", "sed 's/^| cells = 64/| cells = x/' kept >bad && undine check --replay bad");
    expect_run(2, "line has at most",
               "{ sed '$d' kept; printf '999 reset%%500000s\\n'; } >bad && undine check --replay bad");
    expect_run(2, "takes 7 numbers", "sed 's/stroke 0/stroke nan/' kept >bad && undine check --replay bad");
    expect_run(0, "",
               "head -c -20 kept | sed 's/$/\\r/' | head -c -1 | iconv -t UTF-16 >cut && undine bake --replay cut -o "
               "from-cut --fields none");
}

static void what_the_system_lacks_is_named_with_its_cure(void **state)
{
    expect_run(1, "pocl-opencl-icd",
               "mkdir no-drivers && OCL_ICD_VENDORS=$PWD/no-drivers undine bake ink -o x --seconds 1");
    expect_run(1, "group `render`", "OCL_ICD_VENDORS=$PWD/no-drivers undine doctor");
    expect_run(1, "POCL_CACHE_DIR", "POCL_CACHE_DIR=/dev/null/x undine bake ink -o x --seconds 1");
    expect_run(1, "the disk is full", "undine check --reference >/dev/full");
    expect_run(1, "set DISPLAY", "env -u DISPLAY -u WAYLAND_DISPLAY -u SDL_VIDEODRIVER XDG_RUNTIME_DIR=$PWD undine");
    expect_run(1, "the disk is full", "undine bake ink" SMALL "-o x --seconds 1 --save-input /dev/full --overwrite");
    expect_run(1, "the disk is full",
               "mkdir full && ln -s /dev/full full/stats.csv && undine bake ink" SMALL
               "-o full --seconds 1 --overwrite");
}

static void nan_fails_a_render_and_a_bake(void **state)
{
#define EXPLODING " ink" SMALL "--set smoke.vorticity=10000 --seconds 5 "
    expect_run(1, "NaN", "undine render" EXPLODING "--size 64x36 -o nan.mp4");
    expect_run(1, "NaN", "undine bake" EXPLODING "-o nan");
    expect_run(0, "", "test -f nan/dye_0000.npy && ! grep -i nan nan/stats.csv");
}

/* Sends the signal once the video has grown past its first fragments. */
static void stop_render(const char *signal, const char *file, int status, const char *message)
{
    expect_run(status, message,
               "undine render ink" SMALL "--size 160x90 --seconds 9999 -o %s & job=$!\n"
               "while kill -0 $job && [ \"$(stat -c %%s %s 2>/dev/null || echo 0)\" -lt 60000 ]; do sleep 0.1; done\n"
               "kill -%s $job; wait $job",
               file, file, signal);
    expect_run(0, "plays", PROBE "nb_read_frames %s | awk '$1 >= 15 { print \"plays\" }'", file);
}

static void ctrl_c_finishes_the_file_and_a_killed_one_plays(void **state)
{
    stop_render("INT", "stopped.mp4", 1, "interrupted after");
    stop_render("KILL", "killed.mp4", 137, "");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(wrong_calls_name_their_fault_and_write_nothing),
        cmocka_unit_test(output_that_exists_is_kept),
        cmocka_unit_test(damaged_saved_input_is_named_or_played_as_far_as_it_goes),
        cmocka_unit_test(what_the_system_lacks_is_named_with_its_cure),
        cmocka_unit_test(nan_fails_a_render_and_a_bake),
        cmocka_unit_test(ctrl_c_finishes_the_file_and_a_killed_one_plays),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
