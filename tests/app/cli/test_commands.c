/* Each command's output, read back by the programs that users would read it with. */
#include "support/commands.h"

static void the_small_commands_answer(void **state)
{
    expect_run(0, "undine " UNDINE_VERSION "\n", "undine --version");
    expect_run(0, "--save-input FILE", "undine --help");
    expect_run(0, "fire\nink\nmirror\n", "undine scenes | cut -d ' ' -f 1 | grep -E '^(fire|ink|mirror)$'");
    expect_run(0, "cells = 77\n",
               "undine check ink --set domain.cells=77 >a.ini && undine check a.ini | cmp - a.ini && cat a.ini");
    expect_run(0, "computes the fluid rightly", "undine doctor");
    expect_run(0, "", "undine check --reference | diff - '" SOURCE_DIR "/docs/parameters.md'");
}

static void render_draws_exact_frames_with_no_display(void **state)
{
    expect_run(0, "h264,160,90,bt709,12",
               "env -u DISPLAY undine render ink" SMALL "-o a.mp4 --seconds 0.5 --fps 24 --size 160x90 && " PROBE
               "codec_name,width,height,color_space,nb_read_frames a.mp4");
    expect_run(0, "prores,yuva444p12le,3",
               "undine render fire" SMALL "-o a.mov --seconds 0.1 --size 160x90 && " PROBE
               "codec_name,pix_fmt,nb_read_frames a.mov");
    expect_run(0, " 00",
               "ffmpeg -v error -i a.mov -vf alphaextract -pix_fmt gray -f rawvideo alpha && od -An -tx1 -N1 alpha");
}

static void rate_size_and_speed_change_no_step(void **state)
{
    expect_run(0, "",
               "undine bake ink" SMALL "-o usual --seconds 0.5 --fps 30 && "
               "undine bake ink" SMALL "-o slow --seconds 2 --fps 7 --set domain.time_scale=0.25 && "
               "cmp usual/dye_0015.npy slow/dye_0014.npy && ! cmp -s usual/dye_0015.npy usual/dye_0014.npy");
    expect_run(0, "",
               "undine render ink" SMALL "-o a_%%04d.png --seconds 0.2 --fps 10 --size 96x54 && "
               "undine render ink" SMALL
               "-o b_%%04d.png --seconds 0.2 --fps 240 --size 96x54 && cmp a_0002.png b_0048.png");
}

static void numpy_reads_a_bake(void **state)
{
    expect_run(0, "",
               "undine bake " SCENES
               "/everything.ini -o 'a b/ü' --seconds 0.5 --fps 4 --fields velocity,pressure,temperature,dye,solid");
    scratch_file("read.py",
                 "import csv, numpy\n"
                 "def load(name): return numpy.load(f'a b/ü/{name}_0002.npy')\n"
                 "print([load(name).shape for name in ('velocity', 'pressure', 'dye')], load('dye').dtype)\n"
                 "solid = load('solid') == 1\n"
                 "assert solid.any() and not load('velocity')[solid].any() and not load('pressure')[solid].any()\n"
                 "assert load('temperature')[0, 30] > 294 > load('temperature')[-1, 30]\n"
                 "rows = list(csv.DictReader(open('a b/ü/stats.csv')))\n"
                 "fastest = numpy.linalg.norm(load('velocity'), axis=-1).max()\n"
                 "assert abs(float(rows[2]['max_speed']) - fastest) < 1e-4 and int(rows[2]['solver_bytes']) > 1e5\n"
                 "print([(row['frame'], row['time'], row['steps']) for row in rows])\n");
    expect_run(
        0, "[(26, 37, 2), (26, 37), (53, 75, 3)] float32\n[('0', '0', '0'), ('1', '0.25', '15'), ('2', '0.5', '30')]",
        "/usr/bin/python3 read.py");
    expect_run(0, "dye_0000.npy\nmine.txt\nstats.csv\n",
               "cd 'a b' && touch ü/mine.txt && undine bake ink" SMALL
               "-o ü --seconds 0 --fields dye --overwrite && ls ü");
}

/* The preset stirs round a still visitor, and in an empty room. */
#define MOTION_ALONE "--set camera.gusts=0 --set camera.wind=0,0 --set idle.brushes=0 "

static void walkers_stir_the_mirror_and_the_lawn_does_not(void **state)
{
    const char *video = data_path("video/people.mp4");
    expect_run(0, "", "ffmpeg -v error -i '%s' -frames:v 1 still.png", video);
    expect_run(0, ",0\n",
               "undine bake mirror" SMALL MOTION_ALONE
               "--camera still.png -o still --seconds 1 --fps 1 && tail -1 still/stats.csv");
    expect_run(0, "stirred",
               "undine bake mirror" SMALL MOTION_ALONE
               "--camera '%s' -o walk --seconds 1 --fps 1 --save-input walk.txt && "
               "awk -F, 'NR == 3 && $6 > 0.1 { print \"stirred\" }' walk/stats.csv",
               video);
    expect_run(0, "", "undine bake --replay walk.txt -o again --fps 1 && cmp walk/dye_0001.npy again/dye_0001.npy");
    expect_run(2, "needs its camera's frames", "rm walk.txt.camera.mkv && undine check --replay walk.txt");
}

static void a_stored_performance_plays_finer_and_larger(void **state)
{
    expect_run(0, "",
               "undine bake --replay " SCENES "/../stored/version-1.input -o coarse --fps 2 && "
               "undine bake --replay " SCENES "/../stored/version-1.input -o fine --fps 2 --set domain.cells=128");
    scratch_file("compare.py", "import numpy\n"
                               "coarse, fine = (numpy.load(f'{name}/dye_0001.npy') for name in ('coarse', 'fine'))\n"
                               "shrunk = fine.reshape(36, 2, 64, 2, 3).mean(axis=(1, 3))\n"
                               "assert coarse.sum() > 50 and abs(shrunk - coarse).sum() < 0.15 * coarse.sum()\n");
    expect_run(0, "", "/usr/bin/python3 compare.py");
    expect_run(0, "333,201,15",
               "undine render --replay " SCENES "/../stored/version-1.input -o large.webm --size 333x201 && " PROBE
               "width,height,nb_read_frames large.webm");
}

static void motion_writes_a_flo_file(void **state)
{
    expect_run(0, "",
               "ffmpeg -v error -f lavfi -i color=gray:200x150,noise=alls=99,gblur=1 -frames:v 1 whole.png && "
               "ffmpeg -v error -i whole.png -vf crop=161:101:10:10 1.png -vf crop=161:101:7:12 2.png && undine motion "
               "1.png 2.png -o m.flo");
    expect_run(0, "[ 3. -2.]",
               "/usr/bin/python3 -c \"import numpy; print(numpy.median(numpy.fromfile('m.flo', 'f4')[3:].reshape(161 * "
               "101, 2), axis=0).round(1))\"");
    expect_run(2, "m.flo exists", "undine motion 1.png 2.png -o m.flo");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_small_commands_answer),
        cmocka_unit_test(render_draws_exact_frames_with_no_display),
        cmocka_unit_test(rate_size_and_speed_change_no_step),
        cmocka_unit_test(numpy_reads_a_bake),
        cmocka_unit_test(walkers_stir_the_mirror_and_the_lawn_does_not),
        cmocka_unit_test(a_stored_performance_plays_finer_and_larger),
        cmocka_unit_test(motion_writes_a_flo_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
