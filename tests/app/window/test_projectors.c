/* Several projectors: the light that they add up to on a wall, touches, the flags, and lining them up. */
#include "app/runtime/projector_flags.h"
#include "app/window/sdl_leaks.h"
#include "core/base/homography.h"
#include "core/base/numbers.h"
#include "support/commands.h"
#include "support/gear.h"

/* A real installation, as the test knows it. Its outputs lie in the window as its projectors do on the wall. */
typedef struct {
    ProjectorSettings settings;
    int output[2], overlap[2]; /* pixels */
} Rig;

static int part_side(const Rig *rig, int axis)
{
    return rig->output[axis ^ rig->settings.quarter_turns % 2];
}

static int wall_side(const Rig *rig, int axis)
{
    return rig->settings.grid[axis] * (part_side(rig, axis) - rig->overlap[axis]) + rig->overlap[axis];
}

/* Finds the window's pixel that this projector throws onto a point of the wall. False if it does not reach there. */
static bool pixel_for(const Rig *rig, int index, double x, double y, double pixel[2])
{
    ProjectorSettings settings = rig->settings;
    const int cell[2] = {index % settings.grid[0], index / settings.grid[0]};
    float at[2] = {(float)x, (float)y}, map[3][3], inverse[3][3];
    for (int axis = 0; axis < 2; axis++) {
        const float side = (float)part_side(rig, axis);
        at[axis] = (at[axis] - (float)cell[axis] * (side - (float)rig->overlap[axis])) / side;
        if (at[axis] < 0 || at[axis] > 1) return false;
        if (settings.flip >> axis & 1) at[axis] = 1 - at[axis];
    }
    const float turned[4][2] = {{at[0], at[1]}, {1 - at[1], at[0]}, {1 - at[0], 1 - at[1]}, {at[1], 1 - at[0]}};
    memcpy(at, turned[settings.quarter_turns], sizeof at);
    homography_from_square(settings.corners[index], map, inverse);
    homography_map(map, at);
    for (int axis = 0; axis < 2; axis++) pixel[axis] = (cell[axis] + (double)at[axis]) * rig->output[axis];
    return true;
}

static double light_of(const Picture *picture, int x, int y, int channel, double gamma)
{
    static double curve[256], curves_gamma;
    for (int i = 0; i < COUNT_OF(curve) && gamma != curves_gamma; i++) curve[i] = pow(i / 255.0, gamma);
    curves_gamma = gamma;
    return curve[picture->rgba[4 * ((size_t)y * picture->width + x) + channel]];
}

static double catmull_rom(double distance)
{
    const double d = fabs(distance);
    return d < 1 ? (1.5 * d - 2.5) * d * d + 1 : ((2.5 - 0.5 * d) * d - 4) * d + 2;
}

/* Each output is read between its pixels by a cubic, since a linear filter would add a blur of its own. */
static double light_on_wall(const Rig *rig, const Picture *window, double x, double y, int channel)
{
    const int *grid = rig->settings.grid, *size = rig->output;
    double sum = 0, at[2];
    for (int index = 0; index < grid[0] * grid[1]; index++) {
        if (!pixel_for(rig, index, x, y, at)) continue;
        const int left = index % grid[0] * size[0], top = index / grid[0] * size[1];
        for (int i = 0; i < 16; i++) {
            const double column = floor(at[0] - 1.5) + (i & 3), row = floor(at[1] - 1.5) + (i >> 2);
            sum += catmull_rom(at[0] - 0.5 - column) * catmull_rom(at[1] - 0.5 - row) *
                   light_of(window, (int)clamp(column, left, left + size[0] - 1),
                            (int)clamp(row, top, top + size[1] - 1), channel, rig->settings.gamma);
        }
    }
    return sum;
}

typedef struct {
    double in_pixel; /* as a share of white */
    double in_line;  /* of a whole row or column, as a share of its own light. A seam would show here. */
} Misfit;

/* Leaves out the wall's rim, where a pinned part fades into black. */
static Misfit largest_misfit(const Rig *rig, const Picture *window, const Picture *single)
{
    enum { RIM = 4, LONGEST = 1024 };
    assert_true(single->width == wall_side(rig, 0) && single->height == wall_side(rig, 1));
    assert_true(max_int(single->width, single->height) <= LONGEST);
    double found[2 * LONGEST] = {0}, wanted[2 * LONGEST] = {0};
    Misfit misfit = {0};
    for (int y = RIM; y < single->height - RIM; y++)
        for (int x = RIM; x < single->width - RIM; x++) {
            const int channel = (x + y) % 3;
            const double light = light_on_wall(rig, window, x + 0.5, y + 0.5, channel);
            const double single_light = light_of(single, x, y, channel, rig->settings.gamma);
            misfit.in_pixel = fmax(misfit.in_pixel, fabs(light - single_light));
            found[x] += light;
            found[LONGEST + y] += light;
            wanted[x] += single_light;
            wanted[LONGEST + y] += single_light;
        }
    for (int i = 0; i < 2 * LONGEST; i++)
        if (wanted[i] > 0) misfit.in_line = fmax(misfit.in_line, fabs(found[i] / wanted[i] - 1));
    return misfit;
}

static Picture new_picture(int width, int height)
{
    return (Picture){width, height, calloc((size_t)width * height, 4)};
}

static Picture back_buffer(int width, int height)
{
    const Picture picture = new_picture(width, height);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    for (int y = 0; y < height; y++)
        glReadPixels(0, height - 1 - y, width, 1, GL_RGBA, GL_UNSIGNED_BYTE, picture.rgba + (size_t)4 * y * width);
    return picture;
}

static Rig random_rig(uint32_t *seed, int columns, int rows)
{
    Rig rig = {projector_settings(columns, rows), {192, 128}};
    ProjectorSettings *settings = &rig.settings;
    settings->quarter_turns = (int)random_between(seed, 0, 4);
    settings->flip = (int)random_between(seed, 0, 4);
    settings->gamma = random_between(seed, 1.8F, 2.6F);
    for (int axis = 0; axis < 2; axis++) {
        rig.overlap[axis] = (int)random_between(seed, 24, 0.5F * (float)part_side(&rig, axis));
        settings->overlap[axis] = (Overlap){rig.overlap[axis], true};
    }
    for (int i = 0; i < 8 * columns * rows; i++) {
        float *share = &settings->corners[i / 8][i / 2 % 4][i % 2];
        *share = fabsf(*share - random_between(seed, 0, 0.15F));
    }
    return rig;
}

static void any_wall_adds_up_to_its_picture_and_maps_touches_back(void **state)
{
    static const int grids[][2] = {{2, 2}, {2, 1}, {3, 1}, {1, 2}, {3, 2}, {1, 1}};
    Error error;
    Display display;
    setenv("SDL_VIDEODRIVER", "offscreen", 1);
    assert_ok(display_open_window(&display, 576, 256, false, 0, &error), error);
    Projector projector = {0};
    Texture texture = {0};
    Misfit worst = {0};
    uint32_t seed = 21;
    for (int trial = 0; trial < 24; trial++) {
        const int *grid = grids[trial % COUNT_OF(grids)];
        const Rig rig = random_rig(&seed, grid[0], grid[1]);
        projector.settings = rig.settings;
        for (int axis = 0; axis < 2; axis++) projector.window[axis] = grid[axis] * rig.output[axis];
        const ProjectorLayout layout = projector_layout(&projector, projector.window[0], projector.window[1]);

        const Picture single = new_picture(layout.picture[0], layout.picture[1]);
        for (int i = 0; i < (int)picture_bytes(&single); i++) {
            const int x = i / 4 % single.width, y = i / 4 / single.width;
            single.rgba[i] = (uint8_t)(170 + 85 * sin(0.03 * x + i % 4) * cos(0.02 * y + trial));
        }
        assert_ok(texture_shape(&texture, single.width, single.height, GL_RGBA8, &error), error);
        texture_upload(&texture, GL_RGBA, GL_UNSIGNED_BYTE, single.width, single.rgba);
        assert_ok(projector_show(&projector, &layout, &texture, 1, &error), error);
        const Picture window = back_buffer(projector.window[0], projector.window[1]);
        const Misfit misfit = largest_misfit(&rig, &window, &single);
        worst = (Misfit){fmax(worst.in_pixel, misfit.in_pixel), fmax(worst.in_line, misfit.in_line)};

        for (int i = 0; i < 100; i++) {
            const double x = random_between(&seed, 0.01F, 0.99F), y = random_between(&seed, 0.01F, 0.99F);
            double at[2] = {x, y};
            layout_to_window(&layout, at);
            projector_map(&projector, at);
            assert_near(hypot(at[0] - x, at[1] - y), 0, 1e-4);
            if (!pixel_for(&rig, i % layout.count, x * single.width, y * single.height, at)) continue;
            for (int axis = 0; axis < 2; axis++) at[axis] /= projector.window[axis];
            projector_map(&projector, at);
            assert_near(hypot(at[0] - x, at[1] - y), 0, 1e-4);
        }
        free(single.rgba);
        free(window.rgba);
    }
    print_message("random walls: off by %.2f%% in a pixel, and %.2f%% in a line\n", 100 * worst.in_pixel,
                  100 * worst.in_line);
    assert_between(fmax(worst.in_pixel, worst.in_line), 0, 0.02);
    texture_release(&texture);
    projector_release(&projector);
    display_close(&display);
}

/* Plays a stroke across the middle under X11, and then half a cross-fade. Gives what the X server shows after each. */
static void grab_window(const char *flags, int width, int height, Picture pictures[2])
{
    SDL_SetHintWithPriority(SDL_HINT_VIDEODRIVER, "x11", SDL_HINT_OVERRIDE);
    open_player_with("ink --kiosk --quality medium --set view.background=0.3,0.4,0.5 --size %dx%d%s", width, height,
                     flags);
    assert_string_equal(SDL_GetCurrentVideoDriver(), "x11");
    for (int i = 0; i < 2; i++) {
        Error error;
        for (int step = 0; step < 12 + 20 * i; step++) {
            const float x = 0.3F + (float)step / 30;
            if (i == 0)
                pointers_touch(&player.pointers,
                               &(SDL_TouchFingerEvent){step ? SDL_FINGERMOTION : SDL_FINGERDOWN, .x = x, .y = 0.5F},
                               clock_seconds());
            frame();
        }
        if (i == 1) assert_between(show_fade_share(&player.show), 0.2, 0.8);
        glFinish();
        SDL_PumpEvents();
        expect_run(
            0, "",
            "ffmpeg -v error -y -f x11grab -draw_mouse 0 -i $DISPLAY -frames:v 1 -f rawvideo -pix_fmt rgba seen");
        pictures[i] = new_picture(width, height);
        FILE *file = fopen(scratch_path("seen"), "rb");
        assert_int_equal(fread(pictures[i].rgba, 1, picture_bytes(&pictures[i]), file), picture_bytes(&pictures[i]));
        fclose(file);
        if (i == 0) assert_ok(source_play(&player.source, "ink", 1.2, &error), error);
    }
    close_player();
}

static void grab_screen(const char *flags, int width, int height, Picture pictures[2])
{
    unlink(scratch_path("number"));
    const pid_t server =
        peer_start("Xvfb -displayfd 3 -screen 0 %dx%dx24 -noreset -nolisten tcp 3>number 2>/dev/null", width, height);
    expect_run(0, "", "timeout 60 sh -c 'until test -s number; do sleep 0.05; done'");
    setenv("DISPLAY", shell("printf :$(cat number)").output, 1);
    grab_window(flags, width, height, pictures);
    peer_stop(server);
}

static void a_real_window_adds_up_to_the_single_picture(void **state)
{
    static const char *const flags[] = {" --projectors 2 --overlap 20%",
                                        " --projectors 2 --overlap 96px --gamma 2.4 --flip x "
                                        "--corners .05,.03,1,0,.97,.95,0,1;0,.06,.92,0,1,1,.04,.9"};
    Picture single[2], window[2];
    grab_screen("", 864, 270, single);
    assert_true(memcmp(single[0].rgba, single[1].rgba, picture_bytes(single)) != 0);
    for (int i = 0; i < COUNT_OF(flags); i++) {
        Error error;
        Rig rig = {.output = {480, 270}, .overlap = {96, 0}};
        grab_screen(flags[i], 960, 270, window);
        assert_ok(projector_flags_read(&options, &rig.settings, &error), error);
        for (int fades = 0; fades < 2; fades++) {
            const Misfit misfit = largest_misfit(&rig, &window[fades], &single[fades]);
            print_message("%s%s: off by %.2f%% in a pixel, and %.2f%% in a line\n", i ? "pinned" : "straight",
                          fades ? ", in a cross-fade" : "", 100 * misfit.in_pixel, 100 * misfit.in_line);
            assert_between(fmax(misfit.in_pixel, misfit.in_line), 0, 0.02);
            free(window[fades].rgba);
        }
    }
    free(single[0].rgba);
    free(single[1].rgba);
}

static void outputs_are_found_in_a_splitters_window(void **state)
{
    /* The wall's columns and rows, its quarter turns, the window, and the picture that an overlap of 10% leaves. */
    static const int cases[][7] = {{2, 1, 0, 3840, 1080, 3648, 1080}, {3, 1, 0, 3072, 768, 2868, 768},
                                   {2, 2, 0, 3840, 2160, 3648, 2052}, {2, 2, 0, 7680, 1080, 3648, 2052},
                                   {1, 2, 0, 3840, 1080, 1920, 2052}, {3, 1, 1, 5760, 1080, 3024, 1920},
                                   {4, 1, 0, 3840, 2160, 7104, 1080}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        ProjectorSettings settings = projector_settings(cases[i][0], cases[i][1]);
        settings.quarter_turns = cases[i][2];
        settings.overlap[0].width = settings.overlap[1].width = 0.1;
        const ProjectorLayout layout = projector_lay_out(&settings, NULL, cases[i][3], cases[i][4]);
        assert_int_equal(layout.picture[0], cases[i][5]);
        assert_int_equal(layout.picture[1], cases[i][6]);
    }
}

static void press(SDL_Keycode key, Uint16 modifiers)
{
    send_event((SDL_Event){.key = {.type = SDL_KEYDOWN, .keysym = {.sym = key, .mod = modifiers}}});
    send_event((SDL_Event){.key = {.type = SDL_KEYUP, .keysym.sym = key}});
}

static void corners_are_set_by_hand_and_the_flags_give_them_again(void **state)
{
    open_player("ink --kiosk --size 1024x768 --projectors 2x2 --overlap 10% --rotate 180 --test-pattern");
    frame();
    assert_between(shown_at(0.47, 0.07), 100, 765);
    fflush(stdout);
    const int before = dup(STDOUT_FILENO);
    FILE *file = fopen(scratch_path("flags.txt"), "w");
    dup2(fileno(file), STDOUT_FILENO);
    send_event(mouse_event(500, 10, SDL_BUTTON_LMASK));
    send_event(mouse_event(436, 58, SDL_BUTTON_LMASK));
    send_event(mouse_event(436, 58, 0));
    /* Into the opposite corner, which would leave a dent. */
    send_event(finger_event(SDL_FINGERDOWN, 1, 0.51F, 0.51F));
    send_event(finger_event(SDL_FINGERUP, 1, 0.99F, 0.99F));
    press(SDLK_SPACE, 0);
    for (int i = 0; i < 3; i++) press(SDLK_RIGHT, KMOD_LSHIFT);
    press(SDLK_RIGHT, 0);
    press(SDLK_RIGHT, 0);
    press(SDLK_PLUS, 0);
    press(SDLK_MINUS, KMOD_LCTRL);
    press(SDLK_PAGEUP, 0);
    frame();
    dup2(before, STDOUT_FILENO);
    close(before);
    fclose(file);
    assert_string_equal(
        shell("tail -1 flags.txt").output,
        "--projectors 2x2 --overlap 52px,37px --gamma 2.25 --rotate 180 --corners \"0,0 0.875,0.125 1,1 0,1; "
        "0,0 1,0 1,1 0,1; 0,0 1,0 1,1 0,1; 0,0 0.9375,0 1,1 0,1\"\n");
    assert_int_equal(shown_at(0.47, 0.07), 0);
    assert_near(world_sum(player.show.world, FIELD_DYE, 0), 0, 0);
    expect_run(0, "",
               "eval SDL_VIDEODRIVER=offscreen undine" SMALL "--size 64x64 --seconds 0.1 \"$(tail -1 flags.txt)\"");

    /* Enter shows the scene, where a touch leaves its ink under the finger. */
    press(SDLK_RETURN, 0);
    send_event(finger_event(SDL_FINGERDOWN, 1, 0.65F, 0.3F));
    for (int i = 0; i < 5; i++) frame();
    assert_true(dye_near((460 + 0.7 * 512) / 972, 0.4 * 384 / 731) > 0.5);
    assert_between(shown_at(0.65, 0.3), 250, 765);
    close_player();
}

static void wrong_flags_name_their_cure(void **state)
{
    static const char *const cases[][2] = {
        {"--projectors 0", "such as 2x2"},
        {"--projectors 5x4", "at most 16"},
        {"--projectors 2x99999999999999999999", "at most 16"},
        {"--overlap 10%", "as in --projectors 2"},
        {"--projectors 2 --overlap 15", "with its unit"},
        {"--projectors 2 --overlap 60%", "up to half"},
        {"--projectors 2 --overlap nan", "up to half"},
        {"--projectors 2 --overlap 0,5%", "as in 12.5%"},
        {"--projectors 2 --corners '0,0 1,0 1,1 0,1'", "16 numbers"},
        {"--projectors 2 --corners '0,0 1,0 1,1 0,1; 0,0 0,1 1,1 1,0'", "projector 2"}};
    for (int i = 0; i < COUNT_OF(cases); i++) expect_run(2, cases[i][1], "undine %s", cases[i][0]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(any_wall_adds_up_to_its_picture_and_maps_touches_back),
                                       cmocka_unit_test(a_real_window_adds_up_to_the_single_picture),
                                       cmocka_unit_test(outputs_are_found_in_a_splitters_window),
                                       cmocka_unit_test(corners_are_set_by_hand_and_the_flags_give_them_again),
                                       cmocka_unit_test(wrong_flags_name_their_cure)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
