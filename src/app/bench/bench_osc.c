/* What 10,000 OSC messages in a second take from the frame rate of `ink`. The sender's own work counts too. */
#include <stdatomic.h>
#include <unistd.h>

#include "app/bench/benchmarks.h"
#include "app/window/player.h"
#include "core/base/clock.h"
#include "core/base/numbers.h"
#include "io/net/osc.h"
#include "io/system/worker.h"

enum { MESSAGES_IN_SECOND = 10000 };
typedef enum { FLOOD_NONE, FLOOD_FADERS, FLOOD_SPLATS } Flood;

typedef struct {
    Player player;
    Worker sender;
    int socket;
    atomic_int flood;
    Flood wanted;
} OscTrial;

static void send_one(const OscTrial *trial, Flood flood, int number)
{
    static const char *const faders[] = {"/undine/smoke/drag", "/undine/smoke/vorticity", "/undine/smoke/fade",
                                         "/undine/stir/force", "/undine/stir/dye",        "/undine/view/exposure",
                                         "/undine/view/bloom", "/undine/view/shading"};
    const double turn = number * 1e-3;
    const Message splat = {
        "/undine/splat",
        4,
        {{NULL, 0.5 + 0.3 * cos(turn)}, {NULL, 0.5 + 0.3 * sin(turn)}, {NULL, -sin(turn)}, {NULL, cos(turn)}}};
    const Message fader = {faders[number % COUNT_OF(faders)], 1, {{NULL, 0.6 + 0.3 * sin(turn)}}};
    osc_send(trial->socket, flood == FLOOD_SPLATS ? &splat : &fader);
}

static void *keep_sending(void *context)
{
    OscTrial *trial = context;
    const double start = clock_seconds();
    for (int sent = 0; worker_sleep(&trial->sender, 0.002);)
        for (const Flood flood = (Flood)trial->flood; sent < (clock_seconds() - start) * MESSAGES_IN_SECOND; sent++)
            if (flood != FLOOD_NONE) send_one(trial, flood, sent);
    return NULL;
}

static bool play(OscTrial *trial, Flood flood, Error *error)
{
    trial->flood = (int)flood;
    trial->player.pacer = (FramePacer){.owed_steps = 1, .frame_cost = 1e3};
    const bool good = player_frame(&trial->player, error);
    glFinish();
    return good;
}

static bool play_flooded(void *trial, Error *error)
{
    return play(trial, ((OscTrial *)trial)->wanted, error);
}

static bool play_in_peace(void *trial, Error *error)
{
    return play(trial, FLOOD_NONE, error);
}

static bool race_floods(Report *report, OscTrial *trial, Error *error)
{
    for (trial->wanted = FLOOD_FADERS; trial->wanted <= FLOOD_SPLATS; trial->wanted++) {
        Race race;
        for (int frame = 0; frame < 60; frame++)
            if (!play_flooded(trial, error)) return false;
        if (!race_run((Runner){play_flooded, trial}, (Runner){play_in_peace, trial}, &race, error)) return false;
        report_add(report, 100 * (1 - 1 / race.ratio), "osc_%s_frame_rate_lost_percent",
                   trial->wanted == FLOOD_FADERS ? "faders" : "splats");
    }
    return true;
}

bool bench_osc(Report *report, Error *error)
{
    char port[8];
    snprintf(port, sizeof port, "%d", 20000 + getpid() % 10000);
    const Options options = {.osc = port,
                             .device = report->device,
                             .quality = QUALITY_MEDIUM,
                             .size = {1280, 720},
                             .settings = {"idle.delay=0"},
                             .setting_count = 1,
                             .seconds = NAN,
                             .fps = 30};
    OscTrial *trial = calloc(1, sizeof *trial);
    if (!trial) return OUT_OF_MEMORY(error);
    setenv("SDL_VIDEODRIVER", "offscreen", true);
    Endpoint endpoint;
    trial->socket = -1;
    bool good = player_open(&trial->player, &options, error) && endpoint_parse(port, &endpoint, error) &&
                (trial->socket = socket_connect(&endpoint, SOCK_DGRAM, error)) >= 0 &&
                worker_start(&trial->sender, keep_sending, trial, error);
    notices_clear(&trial->player.notices);
    good = good && race_floods(report, trial, error);
    worker_stop(&trial->sender);
    if (trial->socket >= 0) close(trial->socket);
    good = player_close(&trial->player, good, error);
    free(trial);
    return good;
}
