/* A kiosk cycles through the presets under random input, while its camera and its peers come and go. Each lap does the
 * same work, so laps can be compared. */
#include <dirent.h>
#include <sys/socket.h>

#include "core/base/clock.h"
#include "core/base/median.h"
#include "core/base/numbers.h"
#include "support/driver.h"
#include "support/wire.h"

enum { FRAMES_IN_TURN = 100, MOST_LAPS = 4096, WARMING_LAPS = 2, COMPARED_LAPS = 3 };
enum { RESIDENT, FILES, THREADS, FRAME_TIME, MEASURES };

static int osc_port, jitter_port, link_port, camera_port, out_port;
static uint32_t seed = 7;

static double entries_in(const char *path)
{
    DIR *folder = opendir(path);
    double count = 0;
    while (readdir(folder)) count++;
    closedir(folder);
    return count - 2;
}

static double resident_megabytes(void)
{
    char line[128] = "";
    FILE *file = fopen("/proc/self/statm", "r");
    assert_non_null(fgets(line, sizeof line, file));
    fclose(file);
    return strtod(strchr(line, ' '), NULL) * getpagesize() / 1e6;
}

/* The CPU time of all this process's threads, which other programs hardly affect. */
static double processor_seconds(void)
{
    return (double)clock() / CLOCKS_PER_SEC;
}

static void play_at_random(int osc)
{
    static const char *const addresses[] = {"/undine/splat", "/undine/splat", "/undine/drop", "/undine/view/exposure",
                                            "/undine/nothing/here"};
    float values[4];
    for (int i = 0; i < 4; i++) values[i] = random_between(&seed, i < 2 ? 0 : -1, 1);
    const int kind = (int)random_between(&seed, 0, 12);
    if (kind == 3) values[0] += 0.7F;
    if (kind < COUNT_OF(addresses)) wire_send_floats(osc, addresses[kind], values, kind < 2 ? 4 : kind == 2 ? 2 : 1);
    if (kind == 5) wire_send(osc, values, sizeof values);
    if (kind > 8) send_event(finger_event(kind == 9 ? SDL_FINGERUP : SDL_FINGERMOTION, 1, values[0], values[1]));
}

/* Connects as a Jitter peer, and sends one and a half matrices. */
static int visit_as_jitter(void)
{
    static float forces[18][32][2];
    for (int i = 0; i < 18 * 32; i++) forces[i / 32][i % 32][0] = random_between(&seed, -0.3F, 0.3F);
    Text bytes = {0};
    for (int i = 0; i < 2; i++) wire_add_matrix(&bytes, 2, 2, 32, 18, forces);
    const int jitter = wire_connect(jitter_port, SOCK_STREAM);
    wire_send(jitter, bytes.chars, 3 * bytes.length / 4);
    free(bytes.chars);
    return jitter;
}

static void play_frame(void)
{
    Error error;
    const double end = clock_seconds() + 1.0 / 30;
    player.pacer =
        (FramePacer){.owed_steps = 100, .frame_cost = 1e3, .step_cost = lbm_of(player.show.world) ? 0.01 : 0.04};
    assert_ok(player_frame(&player, &error), error);
    player.supervisor.played_seconds = 0;
    if (clock_seconds() < end) usleep((useconds_t)(1e6 * fmax(end - clock_seconds(), 0)));
}

static void play_lap(int osc, double measures[MEASURES])
{
    pid_t camera = 0, other = 0;
    const int turns = player.supervisor.playlist.count;
    for (int turn = 0; turn < turns; turn++) {
        if (turn % 4 == 0 && turn + 3 < turns) {
            camera = peer_start(
                "ffmpeg -v quiet -nostdin -re -stream_loop -1 -i clip.ts -c copy -f mpegts 'tcp://127.0.0.1:%d?listen'",
                camera_port);
            other = peer_start("undine --link %d --camera clip.ts --quality low --size 64x36 --set domain.cells=16 "
                               "--set smoke.dye_cells=16 --set camera.pixels=160 --set view.bloom=0 2>/dev/null",
                               link_port);
        }
        if (turn % 4 == 3) peer_stop(camera), peer_stop(other);
        const int jitter = visit_as_jitter();
        double seconds[FRAMES_IN_TURN];
        for (int i = 0; i < FRAMES_IN_TURN; i++) {
            play_at_random(osc);
            const double start = processor_seconds();
            play_frame();
            seconds[i] = processor_seconds() - start;
            if (i == FRAMES_IN_TURN / 2) close(jitter);
        }
        measures[FRAME_TIME] += 1e3 * median_of(seconds, FRAMES_IN_TURN) / turns;
        measures[RESIDENT] += resident_megabytes() / turns;
        measures[FILES] = entries_in("/proc/self/fd");
        measures[THREADS] = entries_in("/proc/self/task") - standby_is_busy(&player.show.standby);
        player.supervisor.played_seconds = 1e9;
    }
}

static void the_show_stays_level(void **state)
{
    static double laps[MOST_LAPS][MEASURES];
    const char *minutes = getenv("UNDINE_SOAK_MINUTES");
    const double end = clock_seconds() + 60 * (minutes ? strtod(minutes, NULL) : 60);
    assert_int_equal(shell("undine scenes | cut -d ' ' -f 1 > all.txt && ffmpeg -v error -f lavfi -i "
                           "testsrc2=320x180:r=15:d=4 -g 15 clip.ts")
                         .status,
                     0);
    osc_port = free_port(), jitter_port = free_port(), link_port = free_port(), camera_port = free_port(),
    out_port = free_port();
    char line[512];
    snprintf(line, sizeof line,
             "--kiosk --playlist all.txt --quality low --osc %d --osc-out %d --jitter %d --jitter-velocity %d "
             "--link-listen %d --camera tcp://127.0.0.1:%d",
             osc_port, out_port, jitter_port, out_port, link_port, camera_port);
    open_player_as_given(line);
    SDL_SetWindowFullscreen(player.screen.display.window, 0);
    SDL_SetWindowSize(player.screen.display.window, 480, 270);
    const int osc = wire_connect(osc_port, SOCK_DGRAM);
    int count = 0;
    for (; count < MOST_LAPS && (clock_seconds() < end || count < WARMING_LAPS + 2 * COMPARED_LAPS); count++) {
        play_lap(osc, laps[count]);
        print_message("lap %d: %.1f MB resident, %g files, %g threads, %.2f ms of processor for a frame\n", count + 1,
                      laps[count][RESIDENT], laps[count][FILES], laps[count][THREADS], laps[count][FRAME_TIME]);
    }
    close_player();
    double early[MEASURES] = {0}, late[MEASURES] = {0};
    for (int i = 0; i < COMPARED_LAPS * MEASURES; i++) {
        early[i % MEASURES] += laps[WARMING_LAPS + i / MEASURES][i % MEASURES] / COMPARED_LAPS;
        late[i % MEASURES] += laps[count - 1 - i / MEASURES][i % MEASURES] / COMPARED_LAPS;
    }
    print_message("memory grew by %.2f%%, and the frame time by %.1f%%\n", 100 * (late[RESIDENT] / early[RESIDENT] - 1),
                  100 * (late[FRAME_TIME] / early[FRAME_TIME] - 1));
    assert_between(late[RESIDENT] / early[RESIDENT], 0, 1.02);
    /* One socket may be open for a connection to a peer that is in progress. */
    assert_near(late[FILES], early[FILES], 1);
    assert_near(late[THREADS], early[THREADS], 0.5);
}

int main(void)
{
    setvbuf(stdout, NULL, _IOLBF, 0);
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_show_stays_level)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
