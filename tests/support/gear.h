/* Waiting for peers while the window plays. */
#pragma once

#include "core/base/clock.h"
#include "support/driver.h"
#include "support/wire.h"

/* The limit is only there to end a test that has failed. */
#define play_until(condition)                                                                                          \
    for (const double limit = clock_seconds() + 120; !(condition); usleep(2000), frame())                              \
        if (clock_seconds() > limit) stop_test(__FILE__, __LINE__, "never came true: %s", #condition)

#define open_player_with(...)                                                                                          \
    do {                                                                                                               \
        char words[1024];                                                                                              \
        snprintf(words, sizeof words, __VA_ARGS__);                                                                    \
        open_player(words);                                                                                            \
    } while (0)

/* A real JACK server that has no sound card, for MIDI. */
static inline pid_t start_jack(void)
{
    char server[32];
    snprintf(server, sizeof server, "undine-test-%d", getpid());
    setenv("JACK_DEFAULT_SERVER", server, 1);
    const pid_t jack = peer_start("jackd -r -n %s -d dummy -p 2048 >/dev/null 2>&1", server);
    assert_int_equal(shell("jack_wait -w -t 60").status, 0);
    return jack;
}

static inline const Scene *acting_scene(void)
{
    return player.show.world->scene;
}

/* Samples a field at a position in the picture, from 0 to 1 and from the top left. */
static inline double field_near(FieldName name, double x, double y, int channel)
{
    const Field field = read_field(player.show.world, name);
    const double value = field_between(&field, x, 1 - y, channel);
    free(field.values);
    return value;
}

static inline double dye_near(double x, double y)
{
    return field_near(FIELD_DYE, x, y, 0) + field_near(FIELD_DYE, x, y, 1) + field_near(FIELD_DYE, x, y, 2);
}

static inline bool file_has(const char *name, const char *text)
{
    return shell("grep -qaF -- '%s' %s", text, name).status == 0;
}

/* What the window shows at a place: red, green and blue added up. */
static inline int shown_at(double x, double y)
{
    int width, height;
    uint8_t pixel[4];
    SDL_GL_GetDrawableSize(player.screen.display.window, &width, &height);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glReadPixels((int)(x * width), (int)((1 - y) * height), 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    return pixel[0] + pixel[1] + pixel[2];
}

/* Plays the saved input, and compares its end with these fields. */
static inline void assert_replays_to(const char *name, int64_t steps, Field velocity)
{
    open_player_with("--replay %s", name);
    while (player.show.steps < steps) frame();
    assert_true(same_bits(velocity, read_field(player.show.world, FIELD_VELOCITY)));
    close_player();
}
