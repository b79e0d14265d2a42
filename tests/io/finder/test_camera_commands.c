/* Cameras and models, through the program as a user would run it. */
#include "core/base/file.h"
#include "io/finder/clips.h"
#include "support/commands.h"

/* The mask alone, white on black, in the camera's own 4:3 and unflipped. */
static void write_mask_scene(void)
{
    scratch_file("mask.ini",
                 "[domain]\nsize = 4 3\ncells = 16\n[smoke]\n[camera]\nflip = off\n[layer]\nshow = outline\n"
                 "[view]\ndither = off\n");
}

/* What is bright in a rendered frame becomes its alpha. The caller frees the pixels. */
static Picture read_mask(const char *name)
{
    Error error;
    Picture picture;
    assert_ok(image_read(scratch_path(name), &picture, &error), error);
    for (size_t at = 0; at < picture_bytes(&picture); at += 4)
        picture.rgba[at + 3] = picture.rgba[at + 1] > 160 ? 255 : 0;
    return picture;
}

static void expect_overlap(const char *name, const char *clip, int number, double least)
{
    Picture mask = read_mask(name);
    assert_between(overlap_with_label(&mask, clip, number), least, 1);
    free(mask.rgba);
}

static void a_still_photograph_shows_its_person(void **state)
{
    (void)state;
    skip_without_models();
    write_mask_scene();
    expect_run(0, "",
               "ffmpeg -v error -y -i '%s' -frames:v 1 -q 3 photo.jpg && "
               "undine render mask.ini --camera photo.jpg --seconds 0.1 --fps 10 --size 640x480 -o still_%%d.png && "
               "mv still_*.png still.png",
               data_path("webcam/walk.mkv"));
    expect_overlap("still.png", "walk", 0, 0.95);
}

static void a_replay_needs_no_model_and_keeps_its_bits(void **state)
{
    (void)state;
    skip_without_models();
    expect_run(0, "",
               "undine bake shadow" SMALL
               "--set camera.hands=on --camera '%s' --seconds 1.2 --fps 5 --fields dye,solid "
               "-o played --save-input kept.txt && grep -q ' masked ' kept.txt && grep -q ' stroke ' kept.txt",
               data_path("webcam/walk.mkv"));
    const ShellResult replayed =
        shell("undine bake --replay kept.txt --models nowhere --seconds 1.2 --fps 5 --fields dye,solid "
              "-o replayed && " SAME("played", "replayed"));
    assert_int_equal(replayed.status, 0);
    assert_null(strstr(replayed.output, "nowhere"));
}

/* The screen is 32:9, so that the scene alone would show only the middle half of its height. */
static void a_wide_screen_keeps_the_head_and_its_replay_the_bits(void **state)
{
    (void)state;
    skip_without_models();
    write_mask_scene();
    expect_run(0, "",
               "undine render mask.ini --set camera.frame=auto --set view.fit=cover --set 'domain.size=1.6 0.9' "
               "--camera '%s' --size 320x90 --seconds 0.2 --fps 5 -o wide_%%d.png --save-input wide.txt && "
               "[ $(grep -c '^0 scene .* 3.55' wide.txt) = 1 ] && "
               "undine render --replay wide.txt --size 320x90 --fps 5 -o again_%%d.png && cmp wide_1.png again_1.png",
               data_path("webcam/no.mkv"));
    Picture mask = read_mask("wide_1.png");
    int top = 0;
    while (top < mask.width * mask.height && !is_masked(&mask, top)) top++;
    const int row = top / mask.width;
    assert_between(row, 1, 0.25 * mask.height);
    free(mask.rgba);
}

/* `--set` can make a 3D scene of this preset, which a key of two numbers must not hinder. */
static void the_cameras_wind_suits_any_dimensions(void **state)
{
    (void)state;
    expect_run(0, "wind = 0 0.12", "undine check ink --set 'domain.size=1 1 1'");
}

/* A wall, before which a dark box comes to stand after half a second. */
static void make_entrance(void)
{
    expect_run(0, "",
               "ffmpeg -v error -y -f lavfi -i 'smptebars=s=160x120:r=10:d=1' "
               "-vf \"drawbox=40:30:40:60:0x302010:fill:enable='gte(t,0.5)'\" -c:v ffv1 entrance.mkv");
}

static void expect_box(const char *name)
{
    Picture mask = read_mask(name);
    assert_near(masked_share(&mask), 0.125, 0.015);
    assert_true(is_masked(&mask, mask.width * (mask.height / 2) + mask.width * 3 / 8));
    free(mask.rgba);
}

static void a_bad_model_is_named_and_the_room_model_takes_over(void **state)
{
    (void)state;
    skip_without_models();
    char selfie[PATH_SIZE], palm[PATH_SIZE];
    Error error;
    assert_ok(model_file_find(NULL, SELFIE_MODEL, selfie, &error) && model_file_find(NULL, PALM_MODEL, palm, &error),
              error);
    write_mask_scene();
    make_entrance();
    expect_run(0, "",
               "mkdir missing cut other text && head -c 100000 '%s' >cut/" SELFIE_MODEL
               " && cp '%s' other/" SELFIE_MODEL " && echo '<html>Not found</html>' >text/" SELFIE_MODEL,
               selfie, palm);
    static const char *const folders[] = {"missing", "cut", "other", "text"};
    for (int i = 0; i < COUNT_OF(folders); i++) {
        const ShellResult ran =
            shell("undine render mask.ini --models %s --camera entrance.mkv --set camera.hands=on --seconds 0.8 "
                  "--fps 1.25 --size 160x120 -o box_%%d.png && mv box_*.png box.png",
                  folders[i]);
        assert_int_equal(ran.status, 0);
        assert_contains(ran.output, SELFIE_MODEL);
        assert_contains(ran.output, "The model of the room finds the visitors instead");
        assert_contains(ran.output, "Hands are not tracked");
        expect_box("box.png");
    }
    expect_run(0, "model of the empty room", "undine doctor --models cut");
    expect_run(0, "people: ready", "undine doctor");
}

/* Saved input up to version 3 holds only pictures without a mask. */
static void a_replay_of_plain_pictures_uses_the_room_model(void **state)
{
    (void)state;
    write_mask_scene();
    make_entrance();
    expect_run(0, "",
               "undine bake mask.ini --set layer.show=dye --camera entrance.mkv --seconds 0.8 --fields none -o plain "
               "--save-input plain.txt && ! grep ' masked ' plain.txt && sed -i '1s/4$/3/' plain.txt && "
               "undine render --replay plain.txt --set layer.show=outline --seconds 0.8 --fps 1.25 --size 160x120 "
               "-o old_%%d.png && mv old_*.png old.png");
    expect_box("old.png");
}

static void a_file_of_depths_gives_the_range(void **state)
{
    (void)state;
    write_mask_scene();
    make_entrance();
    static const char *const files[] = {"-c:v ffv1 depth.mkv", "-frames:v 1 depth.png"};
    for (int i = 0; i < COUNT_OF(files); i++) {
        /* The box is 10 mm within the range and the wall 10 mm beyond it, which 8 bits could not tell apart. */
        expect_run(0, "",
                   "ffmpeg -v error -y -f lavfi -i \"nullsrc=s=320x240:r=10:d=0.3,format=gray16le,"
                   "geq='if(between(X,80,159)*between(Y,60,179),1990,2010)'\" %s && undine render mask.ini --camera %s "
                   "--set camera.finder=depth --set 'camera.depth=1 2' --set camera.pixels=160 --seconds 0.1 --fps 10 "
                   "--size 160x120 -o near_%%d.png && mv near_*.png near.png",
                   files[i], strrchr(files[i], ' '));
        expect_box("near.png");
    }
    expect_run(2, "needs frames of 16-bit grey",
               "undine render mask.ini --camera entrance.mkv --set camera.finder=depth --seconds 1 -o no.mp4");
}

static void no_frame_is_stored_unless_a_flag_asks(void **state)
{
    (void)state;
    make_entrance();
    expect_run(0, "",
               "mkdir -p private/home && cd private && SDL_VIDEODRIVER=offscreen "
               "XDG_CACHE_HOME=${XDG_CACHE_HOME:-$HOME/.cache} HOME=$PWD/home undine shadow" SMALL
               "--camera ../entrance.mkv --seconds 1 "
               "--size 160x90 && test -z \"$(find . -type f ! -path '*/.cache/*')\"");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_still_photograph_shows_its_person),
        cmocka_unit_test(a_replay_needs_no_model_and_keeps_its_bits),
        cmocka_unit_test(a_wide_screen_keeps_the_head_and_its_replay_the_bits),
        cmocka_unit_test(the_cameras_wind_suits_any_dimensions),
        cmocka_unit_test(a_bad_model_is_named_and_the_room_model_takes_over),
        cmocka_unit_test(a_replay_of_plain_pictures_uses_the_room_model),
        cmocka_unit_test(a_file_of_depths_gives_the_range),
        cmocka_unit_test(no_frame_is_stored_unless_a_flag_asks),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
