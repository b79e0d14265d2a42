/* Monitors that come, go and change their modes: as lists, and on a real X server with the dummy driver. */
#include <unistd.h>

#include "app/window/screen.h"
#include "app/window/sdl_leaks.h"
#include "core/base/clock.h"
#include "core/base/numbers.h"
#include "support/wire.h"

/* Each letter is a monitor's name. One in capitals is on the right, and the others on the left. */
static MonitorList list_of(const char *names)
{
    MonitorList list = {0};
    for (; *names; names++)
        list.at[list.count++] =
            (Monitor){{(char)SDL_tolower(*names)}, {SDL_isupper(*names) ? 640 : 0, 0, 640, 480}, 60};
    return list;
}

static void assert_numbers(MonitorList *known, const char *present, const char *wanted)
{
    const MonitorList list = list_of(present), numbered = monitors_number(known, &list);
    char names[MAX_MONITORS + 1] = "";
    for (int i = 0; i < numbered.count; i++) {
        const Monitor *monitor = &numbered.at[i];
        names[i] = (char)(!monitor->bounds.w ? '-' : monitor->bounds.x ? SDL_toupper(*monitor->name) : *monitor->name);
    }
    assert_string_equal(names, wanted);
}

static void a_monitor_keeps_its_number(void **state)
{
    MonitorList known = {0}, twins = {0};
    assert_numbers(&known, "abc", "abc");
    assert_numbers(&known, "bc", "-bc");
    assert_numbers(&known, "bca", "abc");
    assert_numbers(&known, "cad", "adc");
    assert_numbers(&known, "cadb", "abcd");
    assert_numbers(&known, "", "----");
    assert_numbers(&twins, "pP", "pP");
    assert_numbers(&twins, "P", "-P");
    assert_numbers(&twins, "Pp", "pP");
}

static void any_replugging_gives_the_first_numbers_back(void **state)
{
    uint32_t seed = 7;
    MonitorList known = {0};
    char present[8] = "abcde";
    assert_numbers(&known, present, "abcde");
    for (int i = 0; i < 1000; i++) {
        const char name = (char)('a' + (int)random_between(&seed, 0, 5));
        char *at = strchr(present, name), wanted[] = "abcde";
        if (at) memmove(at, at + 1, strlen(at));
        if (!at) strncat(present, &name, 1);
        for (char *letter = wanted; *letter; letter++)
            if (!strchr(present, *letter)) *letter = '-';
        assert_numbers(&known, present, wanted);
    }
}

static pid_t server, manager;
static Options options;
static OutputScreen screen;

static bool succeeds(const char *command)
{
    return shell("%s", command).status == 0;
}

static void xrandr(const char *arguments)
{
    const ShellResult result = shell("xrandr %s", arguments);
    if (result.status != 0) stop_test(__FILE__, __LINE__, "%s", result.output);
}

static void follow(void)
{
    usleep(20000);
    if (!screen.display.window) return;
    screen.next_check = 0;
    screen_follow_monitors(&screen, clock_seconds());
    for (SDL_Event event; SDL_PollEvent(&event);) continue;
}

/* The limit is only there to end a test that has failed. */
#define follow_until(condition)                                                                                        \
    for (const double limit = clock_seconds() + 60; follow(), !(condition);)                                           \
        if (clock_seconds() > limit) stop_test(__FILE__, __LINE__, "never came true: %s", #condition)

/* Both in truth, and as SDL believes. */
static bool covers(int x, int width, int height)
{
    int drawn[2];
    screen_picture_size(&screen, &drawn[0], &drawn[1]);
    return drawn[0] == width && drawn[1] == height &&
           shell("xdotool search --name '^Undine$' getwindowgeometry | xargs | grep ' %d,0 .* %dx%d$'", x, width,
                 height)
                   .status == 0;
}

/* Two monitors of 640x480, side by side. A dummy output is connected from the first probe after it got a mode. */
static int start_server(void **state)
{
    scratch_file("xorg.conf",
                 "Section \"ServerFlags\"\n Option \"AutoAddDevices\" \"off\"\n Option \"AutoAddGPU\" \"off\"\n"
                 " Option \"AutoEnableDevices\" \"off\"\nEndSection\n"
                 "Section \"Device\"\n Identifier \"card\"\n Driver \"dummy\"\n VideoRam 32768\nEndSection\n"
                 "Section \"Screen\"\n Identifier \"screen\"\n Device \"card\"\n"
                 " SubSection \"Display\"\n  Modes \"640x480\"\n  Virtual 2048 1024\n EndSubSection\n"
                 "EndSection\n");
    unlink(scratch_path("number"));
    server = peer_start("/usr/lib/xorg/Xorg -displayfd 3 -config xorg.conf -logfile xorg.log -noreset -nolisten tcp "
                        "-sharevts -novtswitch 3>number 2>/dev/null");
    follow_until(succeeds("test -s number"));
    setenv("DISPLAY", shell("printf :$(cat number)").output, 1);
    setenv("SDL_VIDEODRIVER", "x11", 1);
    xrandr("--addmode DUMMY1 640x480 && xrandr --addmode DUMMY1 800x600");
    xrandr("--output DUMMY1 --mode 640x480 --right-of DUMMY0");
    xrandr("--query");
    manager = peer_start("openbox >/dev/null 2>&1");
    follow_until(succeeds("wmctrl -m"));
    return 0;
}

static int stop_server(void **state)
{
    screen_close(&screen);
    peer_stop(manager);
    peer_stop(server);
    return 0;
}

static void open_screen(bool is_kiosk, uint32_t displays)
{
    Error error;
    options = (Options){.kiosk = is_kiosk, .displays = displays};
    assert_ok(screen_configure(&screen, &options, &error) && screen_open(&screen, 320, 200, &error), error);
}

static void a_kiosk_follows_its_monitor(void **state)
{
    open_screen(true, 1 << 1);
    follow_until(covers(640, 640, 480));
    assert_near(display_refresh_rate(&screen.display), 25175000.0 / (800 * 525), 1e-6); /* VGA's timing */
    xrandr("--output DUMMY1 --mode 800x600");
    follow_until(covers(640, 800, 600));
    follow_until(fabs(display_refresh_rate(&screen.display) - 59.94) > 0.1);
    xrandr("--output DUMMY1 --off");
    follow_until(covers(0, 640, 480));

    /* The first monitor's absence does not change the second's number. */
    xrandr("--output DUMMY1 --mode 800x600 --pos 0x0 --output DUMMY0 --off");
    follow_until(covers(0, 800, 600));
    xrandr("--output DUMMY0 --mode 640x480 --pos 0x0 --output DUMMY1 --right-of DUMMY0");
    follow_until(covers(640, 800, 600));
}

static bool maps(double x, double y, double picture_x, double picture_y)
{
    double position[2] = {x, y};
    projector_map(&screen.projector, position);
    return hypot(position[0] - picture_x, position[1] - picture_y) < 1e-3;
}

/* The second monitor is the larger, and stands on the left. Their parts are 800 and 800 pixels, less 200. */
static void each_projector_keeps_its_part_while_another_is_away(void **state)
{
    Error error;
    xrandr("--output DUMMY1 --mode 800x600 --pos 0x0 --output DUMMY0 --pos 800x120");
    options = (Options){.kiosk = true, .displays = 3, .projectors = "2", .overlap = "25%"};
    assert_ok(screen_configure(&screen, &options, &error) && screen_open(&screen, 320, 200, &error), error);
    follow_until(screen.projector.window[0] == 1440 && maps(400 / 1440.0, 0.5, 400 / 1400.0, 0.5) &&
                 maps(1120 / 1440.0, 0.6, 1000 / 1400.0, 0.5));
    xrandr("--output DUMMY1 --off --output DUMMY0 --pos 0x0");
    follow_until(screen.projector.window[0] == 640 && maps(0.5, 0.5, 1000 / 1400.0, 0.5));
}

static void the_kiosks_script_switches_a_monitor_on(void **state)
{
    xrandr("--output DUMMY1 --off");
    open_screen(true, UINT32_MAX);
    follow_until(covers(0, 640, 480));
    const pid_t script = peer_start("'" SOURCE_DIR "/packaging/undine-monitors'");
    follow_until(covers(0, 1280, 480));
    peer_stop(script);
}

static void full_screen_has_the_size_of_a_new_mode(void **state)
{
    open_screen(false, 1);
    xrandr("--output DUMMY0 --mode 800x600 --output DUMMY1 --off");
    follow_until(succeeds("wmctrl -d | grep 'DG: 800x600'"));
    SDL_SetWindowFullscreen(screen.display.window, SDL_WINDOW_FULLSCREEN_DESKTOP);
    follow_until(covers(0, 800, 600));

    /* It stays so when the window already has that size, and no event of the window manager's follows. */
    SDL_SetWindowFullscreen(screen.display.window, 0);
    SDL_SetWindowBordered(screen.display.window, SDL_FALSE);
    SDL_SetWindowSize(screen.display.window, 800, 600);
    SDL_SetWindowPosition(screen.display.window, 0, 0);
    follow_until(covers(0, 800, 600));
    SDL_SetWindowFullscreen(screen.display.window, SDL_WINDOW_FULLSCREEN_DESKTOP);
    follow_until(covers(0, 800, 600));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_monitor_keeps_its_number),
        cmocka_unit_test(any_replugging_gives_the_first_numbers_back),
        cmocka_unit_test_setup_teardown(a_kiosk_follows_its_monitor, start_server, stop_server),
        cmocka_unit_test_setup_teardown(each_projector_keeps_its_part_while_another_is_away, start_server, stop_server),
        cmocka_unit_test_setup_teardown(the_kiosks_script_switches_a_monitor_on, start_server, stop_server),
        cmocka_unit_test_setup_teardown(full_screen_has_the_size_of_a_new_mode, start_server, stop_server),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
