/* Nothing is lost: older output outlives any attempt to replace it, and two writers cannot share one output. */
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/base/file.h"
#include "core/base/numbers.h"
#include "support/commands.h"

#define RENDER "undine render ink" SMALL "--size 64x36 "
#define BAKE "undine bake ink" SMALL "--fields dye "
/* Follows a command: runs it in the background as $job, until the condition holds. */
#define UNTIL(condition) " & job=$!\nuntil " condition " || ! kill -0 $job; do sleep 0.02; done 2>/dev/null\n"
#define STOP(signal) "kill -" signal " $job; wait $job"

static void a_signal_spares_the_older_film_and_saved_input(void **state)
{
    static const struct {
        const char *signal, *message;
        int status;
    } ends[] = {{"TERM", "The older film.mp4 is unchanged", 1}, {"KILL", "", 137}};
    expect_run(0, "", "echo dear | tee film.mp4 take.txt >take.txt.camera.mkv");
    for (int i = 0; i < COUNT_OF(ends); i++) {
        expect_run(ends[i].status, ends[i].message,
                   RENDER "-o film.mp4 --save-input take.txt --seconds 9999 --overwrite" UNTIL(
                       "grep -q ' time 2' take.unfinished-*") STOP("%s"),
                   ends[i].signal);
        assert_string_equal(shell("cat film.mp4 take.txt take.txt.camera.mkv").output, "dear\ndear\ndear\n");
        expect_run(0, "plays", PROBE "nb_read_frames film.unfinished-* | awk '$1 >= 15 { print \"plays\" }'");
        expect_run(0, "[smoke]", "undine check --replay take.unfinished-* && rm *.unfinished-*");
    }
    expect_run(1, "NaN", RENDER "-o film.mp4 --set smoke.vorticity=10000 --seconds 5 --overwrite");
    assert_string_equal(shell("cat film.mp4; rm -f film.unfinished-*").output, "dear\n");

    expect_run(0, "6\n",
               RENDER "-o film.mp4 --save-input take.txt --seconds 0.2 --overwrite && " PROBE
                      "nb_read_frames film.mp4");
    assert_string_equal(shell("ls film* take*").output, "film.mp4\ntake.txt\n");
}

/* A signal ends an endless show, and cuts one of a set length short. */
static void a_window_replaces_a_recording_only_if_its_show_is_complete(void **state)
{
#define PLAY "SDL_VIDEODRIVER=offscreen undine ink" SMALL "--size 64x36 --record live.mkv --overwrite "
#define ONCE_RECORDED UNTIL("[ $(cat live.unfinished-* | wc -c) -gt 3000 ]") STOP("TERM")
    expect_run(1, "The older live.mkv is unchanged", "echo dear >live.mkv; " PLAY "--seconds 9999" ONCE_RECORDED);
    assert_string_equal(shell("cat live.mkv; rm live.unfinished-*").output, "dear\n");
    expect_run(0, "", PLAY ONCE_RECORDED);
    expect_run(0, "64", "! ls live.unfinished-* && " PROBE "width live.mkv");
}

static void a_camera_log_is_replaced_with_its_text(void **state)
{
    expect_run(0, "",
               "mkdir camera && cd camera && ffmpeg -v error -f lavfi -i testsrc=s=64x36:d=0.3 clip.mkv && "
               "echo dear | tee take >take.camera.mkv && " BAKE
               "--camera clip.mkv --set camera.finder=room -o a --seconds 0.2 --save-input take --overwrite && "
               "undine check --replay take");
    assert_string_equal(shell("cd camera; ls -d take*").output, "take\ntake.camera.mkv\n");
}

static void older_frames_stay_until_all_the_new_ones_are_made(void **state)
{
    expect_run(0, "", "mkdir frames && echo dear | tee frames/f_01.png frames/f_02.png >frames/f_99.png");
    expect_run(1, "The older frames are unchanged",
               RENDER "-o frames/f_%%02d.png --seconds 9999 --overwrite" UNTIL("[ -e frames/unfinished-*/f_03.png ]")
                   STOP("TERM"));
    assert_string_equal(shell("cat frames/f_*; rm -r frames/unfinished-*").output, "dear\ndear\ndear\n");
    expect_run(0, "f_99.png, are those of an older", RENDER "-o frames/f_%%02d.png --seconds 0.1 --overwrite");
    assert_string_equal(shell("ls -A frames; grep -l dear frames/*").output,
                        "f_01.png\nf_02.png\nf_03.png\nf_99.png\nframes/f_99.png\n");
}

static void an_older_bake_outlives_every_unfinished_one(void **state)
{
    expect_run(0, "", BAKE "-o bake --seconds 0.1 --set domain.seed=2 && cp -r bake first && echo mine >bake/notes");
    expect_run(137, "", BAKE "-o bake --seconds 9999 --overwrite" UNTIL("[ -e bake/dye_0009.npy ]") STOP("KILL"));
    expect_run(1, "is whole, in bake/older-bake",
               "rm bake/dye_0009.npy; " BAKE "-o bake --seconds 9999 --overwrite" UNTIL("[ -e bake/dye_0009.npy ]")
                   STOP("TERM"));
    expect_run(0, "", "diff -r first bake/older-bake");
    /* Moved back by hand, it is the one to keep again. */
    expect_run(1, "is whole, in bake/older-bake",
               "rm bake/*.*; mv bake/older-bake/* bake; " BAKE
               "-o bake --seconds 9999 --overwrite" UNTIL("[ -e bake/dye_0009.npy ]") STOP("TERM"));
    expect_run(0, "", "diff -r first bake/older-bake");
    expect_run(2, "The new bake is complete",
               "flock bake/older-bake/.undine-lock " BAKE "-o bake --seconds 0.5 --resume");
    expect_run(0, "", "diff -r -x .undine-lock first bake/older-bake");
    expect_run(0, "mine",
               BAKE "-o bake --seconds 0.5 --resume && ! ls -A bake | grep -e older -e lock && cat bake/notes");
}

/* The second writer asks while the first is at work. Killing the first then leaves whatever lock it had. */
static void a_second_writer_is_refused_until_the_first_has_died(void **state)
{
    static const struct {
        const char *command, *output, *sign;
    } writers[] = {{BAKE "-o", "shared", "shared/stats.csv"},
                   {RENDER "-o", "shared_%d.png", "shared_1.png"},
                   {RENDER "-o", "shared.mkv", "shared.mkv"},
                   {BAKE "-o by-$(date +%N) --save-input", "shared.txt", "shared.txt"}};
    for (int i = 0; i < COUNT_OF(writers); i++) {
        const char *command = writers[i].command, *output = writers[i].output;
        expect_run(2, "another program is writing shared",
                   "%s %s --seconds 9999" UNTIL("[ -s %s ]") "%s %s --seconds 0.1 --overwrite; status=$?; " STOP(
                       "KILL") "; exit $status",
                   command, output, writers[i].sign, command, output);
        expect_run(0, "", "%s %s --seconds 0.1 --overwrite", command, output);
    }
}

static void of_bakes_that_start_together_one_succeeds(void **state)
{
    expect_run(0, "statuses 022.",
               "for seed in 1 2 3; do (" BAKE "-o race --seconds 0.2 --set domain.seed=$seed; echo $? >>ends) & done; "
               "wait; echo statuses $(sort ends | tr -d '\\n').");
}

/* A read would move the time of access. The file is sparse, and takes no room. */
static void a_file_past_its_limit_is_refused_unread(void **state)
{
    const char *path = scratch_file("huge", "undine saved input, version 1\n");
    assert_int_equal(truncate(path, ((off_t)1 << 30) + 1), 0);
    assert_int_equal(utimensat(AT_FDCWD, path, (struct timespec[]){{1, 0}, {2, 0}}, 0), 0);
    expect_run(2, "huge is larger than the limit of 1024 MB", "undine check --replay huge");
    expect_run(2, "huge is larger than the limit", "undine check ./huge");
    struct stat status;
    assert_int_equal(stat(path, &status), 0);
    assert_int_equal(status.st_atime, 1);

    expect_run(2, "a device, not a file", "undine check --replay /dev/zero");
    expect_run(2, "larger than the limit", "yes | undine check /dev/stdin");
    Error error;
    size_t size;
    char *bytes = file_read(scratch_file("four", "1234"), 4, &size, &error);
    assert_string_equal(bytes, "1234");
    free(bytes);
    assert_null(file_read(scratch_path("four"), 3, &size, &error));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_signal_spares_the_older_film_and_saved_input),
        cmocka_unit_test(a_window_replaces_a_recording_only_if_its_show_is_complete),
        cmocka_unit_test(a_camera_log_is_replaced_with_its_text),
        cmocka_unit_test(older_frames_stay_until_all_the_new_ones_are_made),
        cmocka_unit_test(an_older_bake_outlives_every_unfinished_one),
        cmocka_unit_test(a_second_writer_is_refused_until_the_first_has_died),
        cmocka_unit_test(of_bakes_that_start_together_one_succeeds),
        cmocka_unit_test(a_file_past_its_limit_is_refused_unread),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
