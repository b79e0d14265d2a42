/* A show that nobody attends. */
#include <signal.h>
#include <sys/socket.h>
#include <sys/un.h>

#include "core/base/numbers.h"
#include "io/system/log.h"
#include "support/commands.h"
#include "support/gear.h"
#include "support/stage.h"

static bool is_open_at(const char *text, int day, int hour, int minute)
{
    static Hours hours;
    Error error;
    assert_ok(hours_parse(text, &hours, &error), error);
    return hours_are_open(&hours, &(struct tm){.tm_wday = day, .tm_hour = hour, .tm_min = minute});
}

static void hours_are_read_as_people_write_them(void **state)
{
    static const char week[] = "Tue–Fri 10:00 - 12:30, 14-18; saturday, sun 20.15-02";
    static const int cases[][4] = {{1, 11, 0, 0},  {2, 10, 0, 1}, {2, 9, 59, 0}, {5, 12, 29, 1},
                                   {5, 12, 30, 0}, {3, 15, 0, 1}, {6, 15, 0, 0}, {6, 20, 15, 1},
                                   {0, 1, 59, 1},  {1, 1, 0, 1},  {2, 1, 0, 0}};
    for (int i = 0; i < COUNT_OF(cases); i++)
        assert_int_equal(is_open_at(week, cases[i][0], cases[i][1], cases[i][2]), cases[i][3]);
    assert_true(is_open_at("0-24", 4, 23, 59) && is_open_at("fri-mon 9-10", 0, 9, 0));
    static const char *const wrong[] = {"mon", "10", "10-10", "10-25", "10am-6pm", "9:75-12", "moon 1-2", "1-2 mon"};
    for (int i = 0; i < COUNT_OF(wrong); i++) expect_run(2, "--hours: expected", "undine --hours '%s'", wrong[i]);
}

static void outside_its_hours_it_is_dark_and_still(void **state)
{
    open_player("ink --kiosk --size 1024x768 --set view.background=1,1,1");
    frame();
    assert_between(shown_at(0.5, 0.5), 300, 765);
    memset(&player.supervisor.hours, true, sizeof(Hours));
    frame();
    assert_true(shown_at(0.5, 0.5) == 0 && player.show.steps == 1);
    player.supervisor.hours = (Hours){0};
    frame();
    assert_true(shown_at(0.5, 0.5) > 300 && player.show.steps == 2);
    close_player();
}

static void no_key_spoils_it(void **state)
{
    open_player("ink --kiosk");
    static const SDL_Keycode keys[] = {SDLK_q, SDLK_ESCAPE, SDLK_SPACE, SDLK_TAB,  SDLK_n,
                                       SDLK_v, SDLK_f,      SDLK_h,     SDLK_RIGHT};
    for (int i = 0; i < COUNT_OF(keys); i++) send_event(key_event(keys[i]));
    send_event((SDL_Event){SDL_QUIT});
    SDL_SetModState(KMOD_CTRL);
    send_event(mouse_event(50, 50, SDL_BUTTON_LMASK));
    frame();
    SDL_SetModState(KMOD_NONE);
    assert_false(player.quitting || player.show.performance.is_paused || panel_is_open(player.panel) ||
                 player.presenter.recorder || player.show.scenes);
    assert_int_equal(player.show.world->shapes->obstacle_count, 0);
    assert_true(SDL_ShowCursor(SDL_QUERY) == SDL_DISABLE && !SDL_IsScreenSaverEnabled());
    send_event((SDL_Event){
        .key = {.type = SDL_KEYDOWN, .keysym = {.sym = SDLK_q, .mod = KMOD_LCTRL | KMOD_LALT | KMOD_RSHIFT}}});
    frame();
    assert_true(player.quitting);
    close_player();
}

static void a_playlist_goes_round_and_plays_by_itself(void **state)
{
    assert_int_equal(
        shell("mkdir show && printf '[domain]\\ncells = 24\\n' | tee 'show/first one.ini' > show/2.ini").status, 0);
    scratch_file("show/list.txt", "\xef\xbb\xbf# Monday\r\n\"first one.ini\", 10\r\n\r\n2.ini ; calm\r\nink\t1.5\r\n");
    open_player_as_given("--kiosk --playlist show/list.txt --set domain.cells=24 --set smoke.dye_cells=24");
    const PlaylistEntry *turns = player.supervisor.playlist.entries;
    assert_true(player.supervisor.playlist.count == 3 && turns[0].seconds == 10 && turns[1].seconds == 120 &&
                turns[2].seconds == 1.5);
    play_until(world_sum(player.show.world, FIELD_DYE, 0) > 0);

    send_event(finger_event(SDL_FINGERDOWN, 1, 0.5F, 0.5F));
    frame();
    player.supervisor.played_seconds = 11;
    frame();
    assert_int_equal(player.show.scenes, 0);
    send_event(finger_event(SDL_FINGERUP, 1, 0.5F, 0.5F));
    assert_int_equal(shell("echo '[smok]' > show/2.ini").status, 0);
    player.supervisor.played_seconds = 21;
    frame();
    assert_true(player.show.scenes == 0 && player.supervisor.current == 1);
    player.supervisor.played_seconds = 1000;
    play_until(player.show.scenes == 2);
    assert_string_equal(player.source.path, "show/first one.ini");
    close_player();
    expect_run(2, "show/list.txt:4: show/2.ini:1: there is no section [smok]", "undine --playlist show/list.txt");
    expect_run(2, "names no scene", "echo '# none' > none.txt; undine --playlist none.txt");
}

static void idle_play_gives_way_to_motion_before_the_camera(void **state)
{
    World *world = open_world("mirror", "domain.cells=32;smoke.dye_cells=32;idle.watch=on", 0);
    for (int i = 0; i < 4; i++) show_camera_picture(world, camera_picture(160, 90, 0, 1), 0.1);
    assert_true(world->last_stirred < 0);
    run_steps(world, 5);
    assert_true(world_speed(world) > 0);
    for (int i = 1; i < 3; i++) show_camera_picture(world, camera_picture(160, 90, 3 * i, 1), 0.1);
    assert_near(world->last_stirred, world_time(world), 0);
    world_destroy(world);
}

/* A touch must leave its ink where it was made, however the picture lies. */
static void the_picture_is_turned_flipped_and_pinned(void **state)
{
    static const struct {
        const char *flags;
        double touch[2], in_picture[2];
    } cases[] = {{"--rotate 90 --size 180x320", {0.8, 0.3}, {0.3, 0.2}},
                 {"--rotate 180 --flip x", {0.8, 0.3}, {0.8, 0.7}},
                 {"--corners 0.25,0,0.75,0,1,1,0,1", {0.5, 1 / 3.0}, {0.5, 0.5}}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        open_player_with("ink %s --set view.background=0.01,0.01,0.01", cases[i].flags);
        send_event(finger_event(SDL_FINGERDOWN, 1, (float)cases[i].touch[0], (float)cases[i].touch[1]));
        for (int frames = 0; frames < 5; frames++) frame();
        assert_true(dye_near(cases[i].in_picture[0], cases[i].in_picture[1]) > 0.5);
        assert_between(shown_at(cases[i].touch[0], cases[i].touch[1]), 250, 765);
        assert_between(shown_at(0.05, 0.4), i == 2 ? 0 : 30, i == 2 ? 0 : 120);
        close_player();
    }
    expect_run(2, "clockwise", "undine --corners '0,0 0,1 1,1 1,0'");
    expect_run(2, "four corners", "undine --corners '0,0 1,0 1,1'");
}

static void the_watchdog_hears_of_it_only_while_it_runs(void **state)
{
    struct sockaddr_un address = {AF_UNIX};
    snprintf(address.sun_path, sizeof address.sun_path, "%s", scratch_path("notify"));
    const int watchdog = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    assert_int_equal(bind(watchdog, (struct sockaddr *)&address, sizeof address), 0);
    const pid_t show = peer_start("env NOTIFY_SOCKET=\"$PWD/notify\" undine --kiosk" SMALL "2> kiosk.log");
    static const char *const words[] = {"READY=1", "WATCHDOG=1", "WATCHDOG=1", "STOPPING=1"};
    for (int i = 0; i < COUNT_OF(words); i++) {
        char heard[32] = "";
        if (i == 3) kill(show, SIGTERM);
        do assert_true(recv(watchdog, heard, sizeof heard - 1, 0) > 0);
        while (i == 3 && strcmp(heard, words[1]) == 0);
        assert_string_equal(heard, words[i]);
    }
    peer_stop(show);
    close(watchdog);
}

static void the_log_does_not_flood(void **state)
{
    const int before = dup(STDERR_FILENO);
    FILE *file = fopen(scratch_path("log.txt"), "w");
    dup2(fileno(file), STDERR_FILENO);
    for (int i = 0; i < 1000; i++) log_note("packet %d\nis bad", i);
    log_note("something else");
    for (int i = 0; i < 1000; i++) log_note("name %c%c", 'a' + i % 26, 'a' + i / 40);
    dup2(before, STDERR_FILENO);
    close(before);
    fclose(file);
    assert_string_equal(shell("grep -c 'packet .* is bad' log.txt; grep -c else log.txt").output, "3\n1\n");
    assert_between(strtod(shell("wc -l < log.txt").output, NULL), 10, 31);
}

/* Sets the clock to `seconds`, and measures how unevenly the picture changes from frame to frame. Lost precision in a
 * large time would show as jerks. */
static double roughness(const char *preset, const char *settings, double seconds)
{
    World *world = open_world(preset, settings, 0);
    if (lbm_of(world)) lbm_of(world)->time = seconds, lbm_of(world)->steps = 8 * (int64_t)(seconds * 400);
    if (mac_of(world)) world->steps = mac_of(world)->steps = (int64_t)(seconds / world_time_step(world));
    world->shapes->time = seconds;
    run_steps(world, 60);
    Picture before = draw_world(world, 160, 90, false);
    double changes[8], jerks = 0, sum = 0;
    for (int i = 0; i < COUNT_OF(changes); i++) {
        run_steps(world, lbm_of(world) ? 4 : 1);
        const Picture now = draw_world(world, 160, 90, false);
        changes[i] = 0;
        for (size_t at = 0; at < picture_bytes(&now); at++) changes[i] += abs(now.rgba[at] - before.rgba[at]);
        free(before.rgba);
        before = now;
        sum += changes[i];
        jerks += i ? fabs(changes[i] - changes[i - 1]) : 0;
    }
    free(before.rgba);
    world_destroy(world);
    assert_true(sum > 0);
    return jerks / sum;
}

static void the_thirtieth_day_is_as_smooth_as_the_first(void **state)
{
    static const char *const cases[][2] = {{"ink", "domain.cells=48;smoke.dye_cells=96"},
                                           {"paddle", "domain.cells=48;smoke.dye_cells=96"},
                                           {"fire", "domain.cells=48;smoke.dye_cells=96"},
                                           {"tank", "domain.cells=16;orbit.turn=20"},
                                           {"pool2d", "domain.cells=48"}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        const double first = roughness(cases[i][0], cases[i][1], 0),
                     late = roughness(cases[i][0], cases[i][1], 30 * 86400);
        print_message("%s: frames differ unevenly by %.3f on the first day, and %.3f on the thirtieth\n", cases[i][0],
                      first, late);
        assert_between(late, 0, fmax(2 * first, 0.15));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(hours_are_read_as_people_write_them),
                                       cmocka_unit_test(outside_its_hours_it_is_dark_and_still),
                                       cmocka_unit_test(no_key_spoils_it),
                                       cmocka_unit_test(a_playlist_goes_round_and_plays_by_itself),
                                       cmocka_unit_test(idle_play_gives_way_to_motion_before_the_camera),
                                       cmocka_unit_test(the_picture_is_turned_flipped_and_pinned),
                                       cmocka_unit_test(the_watchdog_hears_of_it_only_while_it_runs),
                                       cmocka_unit_test(the_log_does_not_flood),
                                       cmocka_unit_test(the_thirtieth_day_is_as_smooth_as_the_first)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
