/* The front page and a kiosk's strip, by injected touches alone, in a real window of 800x480 under Xvfb. */
#include "app/panel/touches.h"
#include "app/runtime/own_scenes.h"
#include "app/window/sdl_leaks.h"
#include "core/base/numbers.h"
#include "io/video/image.h"

#define OWN ".data/undine/scenes/"

static pid_t server;

static int start_server(void **state)
{
    server = peer_start("Xvfb -displayfd 3 -screen 0 800x480x24 -noreset -nolisten tcp 3>number 2>/dev/null");
    const int status = shell("for i in $(seq 600); do test -s number && exit; sleep 0.1; done; exit 1").status;
    setenv("DISPLAY", shell("printf :$(cat number)").output, 1);
    return status;
}

static int stop_server(void **state)
{
    peer_stop(server);
    return 0;
}

static void open_window(const char *command_line)
{
    SDL_SetHintWithPriority(SDL_HINT_VIDEODRIVER, "x11", SDL_HINT_OVERRIDE);
    open_player_with("%s --size 800x480 --fade 0", command_line);
    assert_string_equal(SDL_GetCurrentVideoDriver(), "x11");
    frame();
}

/* The first tap brings the corner's button, and the second presses it. Each lies within a frame, so that a slow frame
 * cannot outlast the button. */
static void tap_twice(float x, float y)
{
    for (int i = 0; i < 2; i++) {
        send_event(finger_event(SDL_FINGERDOWN, 1, x / 800, y / 480));
        send_event(finger_event(SDL_FINGERUP, 1, x / 800, y / 480));
        frame();
    }
}

static void open_front_page(const char *command_line)
{
    open_window(command_line);
    tap_twice(790, 10);
}

static void assert_colour(const double colour[3], const char *code)
{
    Error error;
    double wanted[3];
    assert_ok(hex_colour_parse(code, wanted, &error), error);
    for (int k = 0; k < 3; k++) assert_near(colour[k], wanted[k], 1e-3);
}

static int shown_in(const char *name, float x, float y)
{
    float at[4];
    assert_true(panel_find(player.panel, name, at));
    player.needs_drawing = true;
    Error error;
    assert_ok(panel_draw(player.panel, &error), error); /* a swap leaves the back buffer undefined */
    return shown_at((at[0] + x * at[2]) / 800, (at[1] + y * at[3]) / 480);
}

static void a_newcomer_chooses_recolours_saves_and_finds_a_scene(void **state)
{
    open_front_page("ink");
    tap("presets/watercolour");
    assert_string_equal(playing()->request.preset, "watercolour");
    const World *world = player.show.world;
    tap("Colours/ocean");
    slide("knobs/Brush", 0.5F, 1);
    assert_ptr_equal(player.show.world, world);
    swipe(100, 240, 400, 240);
    tap("/Save");
    tap("saving/Save");
    frame();
    assert_true(is_shown("own/Watercolour in ocean"));
    close_player();

    /* The picture has the stroke in blue, on paper. */
    Error error;
    Picture picture;
    assert_ok(image_read(scratch_path(OWN "Watercolour in ocean.thumbnail.png"), &picture, &error), error);
    const uint8_t *stroke = picture.rgba + (size_t)4 * (90 * THUMBNAIL_WIDTH + 100);
    assert_between(stroke[2] - stroke[0], 20, 255);
    free(picture.rgba);

    open_front_page("ink");
    assert_between(shown_in("own/Watercolour in ocean", 0.9F, 0.15F), 700, 765);
    tap("own/Watercolour in ocean");
    assert_colour(playing()->stir.palette.stops[0] + 1, "#0B2FD9");
    assert_near(playing()->stir.radius, 0.25, 0);

    /* The offered name replaces nothing, and a removed scene keeps its file. */
    tap("/Save");
    tap("saving/Save");
    tap("own list/Remove…");
    tap("own/Watercolour in ocean");
    assert_string_equal(shell("cd " OWN " && ls *.ini removed/*.ini | LC_ALL=C sort").output,
                        "Watercolour in ocean 2.ini\nremoved/Watercolour in ocean.ini\n");
    close_player();
}

static void a_broken_scene_shows_as_broken_and_stops_nothing(void **state)
{
    assert_int_equal(
        shell("rm -rf " OWN " && mkdir -p " OWN " && cd " OWN " && mkfifo pipe.ini && "
              "ln -s nowhere gone.ini && echo '[smok]' > '100%%s ##.ini' && echo junk > good.thumbnail.png && "
              "printf '[smoke]\\ndrag = 3\\n' > good.ini")
            .status,
        0);
    open_front_page("ink");
    const int64_t scenes = player.show.scenes;
    tap("own/100%s ##");
    assert_contains(player.panel->message, "did you mean [smoke]");
    tap("own/pipe");
    assert_contains(player.panel->message, "not a plain file");
    tap("own/gone");
    assert_contains(player.panel->message, "gone.ini");
    assert_int_equal(player.show.scenes, scenes);
    const SceneLibrary *library = &player.panel->tiles.library;
    for (int i = 0; i < 4; i++)
        assert_true((library->at[i].fault == NULL) == (strcmp(library->at[i].name, "good") == 0));
    swipe(500, 100, 500, 300);
    tap("own/good");
    assert_near(playing()->smoke.drag, 3, 0);

    /* It names no knobs, so it has the usual ones. The mixer takes a code, and refuses what is none. */
    tap("Colours/Mix");
    tap("mixer/code");
    type("e4002b");
    assert_colour(playing()->stir.palette.stops[0] + 1, "#E4002B");
    tap("mixer/code");
    type("#E4002");
    assert_contains(player.panel->message, "#E4002B");
    assert_colour(playing()->stir.palette.stops[0] + 1, "#E4002B");
    slide("mixer/hue", 0.9F, 0.34F);
    const double *green = playing()->stir.palette.stops[0] + 1;
    assert_near(green[1], srgb_to_linear(0xe4 / 255.0), 0.01);
    assert_between(green[0] + green[2], 0, 0.01);
    tap("mixer/Done");
    tap("Colours/own");
    assert_string_equal(playing()->stir.palette.name, "jewels");

    tap("/Perform");
    slide("Perform/Master", 0.9F, 0.5F);
    tap("Perform/Blackout");
    assert_near(player.show.performance.master, 0.5, 0.01);
    assert_true(player.show.performance.is_blacked_out);
    close_player();
}

/* Each turn and mirror image must draw a control where a touch finds it. */
static void a_turned_panel_is_touched_where_it_is_drawn(void **state)
{
    static const char *const flags[] = {"ink --rotate 90", "ink --rotate 270 --flip x"};
    static const float corners[][2] = {{790, 470}, {10, 470}};
    for (int i = 0; i < COUNT_OF(flags); i++) {
        open_window(flags[i]);
        tap_twice(corners[i][0], corners[i][1]);
        assert_true(panel_is_open(player.panel));
        /* The lightest band of silver is #F7F9FF, and both ways its end points down. */
        assert_int_equal(shown_in("Colours/silver", 0.5F, 0.85F), 0xf7 + 0xf9 + 0xff);
        tap("Colours/silver");
        assert_colour(playing()->stir.palette.stops[3] + 1, "#F7F9FF");
        close_player();
    }
}

static void in_full_screen_only_a_resting_finger_brings_the_panel(void **state)
{
    open_window("ink --fullscreen");
    tap_twice(790, 10);
    assert_false(panel_is_open(player.panel));
    touch(SDL_FINGERDOWN, 790, 10);
    player.panel->corner_touched -= 2;
    frame();
    send_event(finger_event(SDL_FINGERUP, 7, 0.99F, 0.02F));
    send_event(finger_event(SDL_FINGERDOWN, 7, 0.99F, 0.02F));
    touch(SDL_FINGERUP, 790, 10);
    assert_true(panel_is_open(player.panel));
    close_player();
}

static void take_picture(const char *outcome)
{
    Strip *strip = &player.panel->strip;
    strip->next_picture = 0;
    tap("strip/Picture");
    if (strip->shutter_time > 0) strip->shutter_time = clock_seconds();
    for (int i = 0; i < 3; i++) frame();
    assert_string_equal(strip->outcome, outcome);
}

static void visitors_reach_scenes_colours_and_a_picture_and_nothing_else(void **state)
{
    scratch_file("dark.ini", "[smoke]\ndrag = 5\n");
    scratch_file("list.txt", "ink 600\ndark.ini 600\n");
    open_window("--playlist list.txt --kiosk --strip all --pictures taken");
    assert_int_equal(player.panel->tiles.library.count, 2);
    tap("scenes/dark");
    assert_near(playing()->smoke.drag, 5, 0);
    assert_int_equal(player.supervisor.current, 1);
    tap("colours/ember");
    assert_colour(playing()->stir.palette.stops[0] + 1, "#A80B12");
    assert_between(shown_in("colours/silver", 0.9F, 0.5F), 700, 765);

    /* Neither the strip nor a touch on it is in the picture. */
    take_picture("Saved");
    Error error;
    Picture picture;
    assert_ok(image_read(shell("printf taken/*.png").output, &picture, &error), error);
    for (size_t byte = 0; byte < picture_bytes(&picture); byte += 4) assert_between(picture.rgba[byte], 0, 2);
    free(picture.rgba);
    assert_int_equal(shell("truncate -s 2G taken/undine-old.png").status, 0);
    take_picture("Full");
    assert_string_equal(shell("ls taken | wc -l").output, "2\n");

    send_event(key_event(SDLK_TAB));
    touch(SDL_FINGERDOWN, 790, 10);
    player.panel->corner_touched = 1;
    frame();
    touch(SDL_FINGERUP, 790, 10);
    tap_twice(790, 10);
    assert_false(panel_is_open(player.panel) || is_shown("/Panel"));
    player.show.performance.is_blacked_out = true;
    frame();
    assert_false(is_shown("strip/Picture"));
    close_player();

    assert_contains(shell("undine --strip all").output, "add --kiosk");
    const ShellResult result = shell("undine --kiosk --strip scenes,settings");
    assert_int_equal(result.status, 2);
    assert_contains(result.output, "no part \"settings\"");
}

/* The file and the preset have the same name. */
static void a_logo_has_its_own_tile_beside_the_preset(void **state)
{
    scratch_file("logo.svg", "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 9 9'>"
                             "<circle cx='4' cy='4' r='3' fill='#F00'/></svg>");
    scratch_file("logos.txt", "logo.svg 600\nlogo 600\n");
    open_window("--playlist logos.txt --kiosk --strip scenes");
    assert_near(shown_in("scenes/logo", 0.5F, 0.35F), 255, 3);
    assert_near(shown_in("scenes/logo", 0.15F, 0.35F), 765, 3);
    float first[4];
    find("scenes/logo", first);
    const float x = first[0] + 1.6F * first[2], y = first[1] + first[3] / 2;
    swipe(x, y, x, y);
    frame();
    assert_int_equal(player.supervisor.current, 1);
    close_player();
}

static void a_finger_that_stops_a_glide_chooses_nothing(void **state)
{
    open_front_page("ink");
    float tile[4];
    find("presets/currents", tile);
    player.panel->router.speed = 1e3F;
    input_router_follow(&player.panel->router, -1);
    for (int i = 0; i < 2; i++)
        send_event(finger_event(i ? SDL_FINGERUP : SDL_FINGERDOWN, 1, (tile[0] + 30) / 800, (tile[1] + 30) / 480));
    frame();
    assert_int_equal(player.show.scenes, 0);
    tap("presets/currents");
    assert_int_equal(player.show.scenes, 1);
    close_player();
}

static void fingers(Uint32 type, float left, float right, float y)
{
    send_event(finger_event(type, 1, left / 800, y / 480));
    send_event(finger_event(type, 2, right / 800, y / 480));
    frame();
}

static void two_fingers_orbit_and_zoom_and_one_stirs(void **state)
{
    open_player("tank --size 160x96 --save-input touched.txt --set look.environment=none");
    const OrbitSettings before = playing()->orbit;
    fingers(SDL_FINGERDOWN, 300, 400, 200);
    fingers(SDL_FINGERMOTION, 300, 500, 232);
    fingers(SDL_FINGERUP, 300, 500, 232);
    /* A drag over the picture's height turns it by 150°. */
    assert_near(playing()->orbit.zoom, 2 * before.zoom, 1e-3);
    assert_near(playing()->orbit.yaw, before.yaw - 150.0 * 50 / 480, 1e-3);
    assert_near(playing()->orbit.pitch, before.pitch + 150.0 * 32 / 480, 1e-3);
    assert_false(file_has("touched.txt", " stroke "));
    const double yaw = playing()->orbit.yaw;
    swipe(40, 50, 120, 50);
    assert_near(playing()->orbit.yaw, yaw, 0);
    close_player();
    assert_true(file_has("touched.txt", " stroke "));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_newcomer_chooses_recolours_saves_and_finds_a_scene),
        cmocka_unit_test(a_broken_scene_shows_as_broken_and_stops_nothing),
        cmocka_unit_test(a_turned_panel_is_touched_where_it_is_drawn),
        cmocka_unit_test(in_full_screen_only_a_resting_finger_brings_the_panel),
        cmocka_unit_test(visitors_reach_scenes_colours_and_a_picture_and_nothing_else),
        cmocka_unit_test(a_logo_has_its_own_tile_beside_the_preset),
        cmocka_unit_test(a_finger_that_stops_a_glide_chooses_nothing),
        cmocka_unit_test(two_fingers_orbit_and_zoom_and_one_stirs),
    };
    return cmocka_run_group_tests(tests, start_server, stop_server);
}
