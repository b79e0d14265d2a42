/* The tempo, from a sound, from taps and from a MIDI clock, and the waves that drives make of it. */
#include <stdlib.h>

#include "app/runtime/tempo.h"
#include "core/base/numbers.h"
#include "io/audio/audio_analysis.h"
#include "support/commands.h"

/* A kick on each beat and a softer hi-hat between, over a held chord and some hiss. */
static float drum_sample(double time, double beats, double period, uint32_t *seed)
{
    const double since_kick = fmod(beats, 1) * period, since_hat = fmod(beats + 0.5, 1) * period;
    const double kick = 0.5 * exp(-25 * since_kick) * sin(2 * M_PI * 60 * since_kick);
    const double hiss = 0.003 + 0.25 * exp(-60 * since_kick) + 0.03 * exp(-120 * since_hat);
    return (float)(kick + hiss * random_between(seed, -1, 1) + 0.05 * sin(2 * M_PI * 220 * time));
}

static void play_drums(AudioAnalysis *analysis, double beats_a_minute, double seconds, double *beats, uint32_t *seed)
{
    for (int i = 0; i < seconds * ANALYSIS_RATE; i++) {
        const float sample = drum_sample((double)i / ANALYSIS_RATE, *beats, 60 / beats_a_minute, seed);
        audio_analysis_add(analysis, &sample, 1);
        *beats += beats_a_minute / 60 / ANALYSIS_RATE;
    }
}

/* Within 1%, and within the 40 ms by which a picture may miss its sound. */
static void assert_on_beat(const AudioAnalysis *analysis, double beats, double beats_a_minute)
{
    double found, found_tempo;
    assert_true(audio_analysis_beat(analysis, &found, &found_tempo));
    assert_near(found_tempo, beats_a_minute, 0.01 * beats_a_minute);
    assert_near(remainder(found - beats, 1) * 60 / beats_a_minute, 0, 0.04);
}

static void the_beat_of_any_tempo_is_found_and_followed(void **state)
{
    uint32_t seed = 21;
    for (int trial = 0; trial < 6; trial++) {
        AudioAnalysis analysis;
        assert_true(audio_analysis_open(&analysis, &(Error){0}));
        double beats = random_between(&seed, 0, 1);
        for (int song = 0; song < 2; song++) {
            const double tempo = random_between(&seed, 85, 160);
            play_drums(&analysis, tempo, 12, &beats, &seed);
            assert_on_beat(&analysis, beats, tempo);
        }
        audio_analysis_close(&analysis);
    }
}

static void noise_and_a_held_tone_have_no_beat(void **state)
{
    uint32_t seed = 5;
    for (int is_noise = 0; is_noise < 2; is_noise++) {
        AudioAnalysis analysis;
        assert_true(audio_analysis_open(&analysis, &(Error){0}));
        for (int i = 0; i < 15 * ANALYSIS_RATE; i++) {
            const float sample = is_noise ? random_between(&seed, -0.3F, 0.3F) : (float)(0.3 * sin(0.05 * i));
            audio_analysis_add(&analysis, &sample, 1);
        }
        assert_false(audio_analysis_beat(&analysis, &(double){0}, &(double){0}));
        audio_analysis_close(&analysis);
    }
}

/* A tap is seen up to a frame late. Of eight, that moves the fitted period by at most 8/42 of a frame. */
static void taps_give_the_tempo_and_the_beat(void **state)
{
    const double frame = 1.0 / 60;
    uint32_t seed = 8;
    Tempo tempo = {0};
    for (int trial = 0; trial < 50; trial++) {
        const double period = random_between(&seed, 0.3F, 1.2F), start = 20.0 * trial;
        for (int tap = 0; tap < 8; tap++) tempo_tap(&tempo, start + tap * period + frame * random_between(&seed, 0, 1));
        assert_near(1 / tempo.rate, period, frame * 8 / 42);
        /* The ninth beat starts the third bar. */
        assert_near(remainder(tempo_beats(&tempo, start + 8 * period), 4) * period, 0, frame * (1 + 8.0 / 42));
    }
    tempo_hear(&tempo, 1000, 3, 90);
    assert_int_equal(tempo.source, TEMPO_GIVEN);
    tempo_give(&tempo, 1000, 0);
    tempo_hear(&tempo, 1000, 3, 90);
    assert_near(tempo_beats(&tempo, 1002), 6, 1e-9);
}

static void a_midi_clock_leads_while_it_ticks(void **state)
{
    const double pulse = 60.0 / 140 / CLOCK_PULSES;
    Tempo tempo = {0};
    tempo_give(&tempo, 0, 100);
    tempo_clock_start(&tempo, true);
    for (int i = 0; i <= 4 * CLOCK_PULSES; i++) tempo_clock_pulse(&tempo, 10 + i * pulse, 500 + i * pulse);
    const double now = 10 + 4 * CLOCK_PULSES * pulse;
    tempo_give(&tempo, now, 100);
    assert_near(60 * tempo.rate, 140, 1e-6);
    assert_near(tempo_beats(&tempo, now + 6 * pulse), 4.25, 1e-6);
    tempo_clock_stop(&tempo, now);
    tempo_clock_pulse(&tempo, now + pulse, 600);
    assert_near(tempo_beats(&tempo, now + 0.5), 4, 1e-6);
    tempo_give(&tempo, now + 2, 120);
    assert_near(tempo_beats(&tempo, now + 3), 6, 1e-6);
}

static void each_wave_has_its_shape(void **state)
{
    static const struct {
        const char *setting;
        double at_quarters[4];
    } waves[] = {{"drive.view.bloom.wave=auto", {0, 0.5, 1, 0.5}},
                 {"drive.view.bloom.wave=triangle", {0, 0.5, 1, 0.5}},
                 {"drive.view.bloom.wave=saw", {0, 0.25, 0.5, 0.75}},
                 {"drive.view.bloom.wave=square", {1, 1, 0, 0}},
                 {"drive.view.bloom.phase=0.25", {0.5, 0, 0.5, 1}},
                 {"drive.view.bloom.from=tempo", {1, 81.0 / 256, 1.0 / 16, 1.0 / 256}}};
    for (int i = 0; i < COUNT_OF(waves); i++) {
        Error error;
        Scene *scene = scene_parse("[drive view.bloom]\nfrom = oscillator\nperiod = 8\nbeats = 4\nlow = 0\nhigh = 1\n",
                                   "", (Overrides){&waves[i].setting, 1}, &error);
        assert_ok(scene, error);
        static Signals signals = {.has_tempo = true};
        for (int quarter = 0; quarter < 8; quarter++) {
            signals.time = 2 * quarter;
            signals.beats = quarter;
            drives_apply(scene, &signals);
            assert_near(scene->view.bloom, waves[i].at_quarters[quarter % 4], 1e-9);
        }
        free(scene);
    }
}

/* The emitter is green in the first half of each beat. The clicks come each half second, from 0.25 s on. */
static void a_bake_follows_the_beat_and_replays_without_it(void **state)
{
    scratch_file("beat.ini", "[domain]\ncells = 16\n[emitter]\nsphere = 0.8 0.4 0.3\ndye = 1 1 1\n"
                             "[drive emitter.dye]\nfrom = tempo\nwave = square\nlow = 0 0 0\nhigh = 0 2 0\n");
    const char *greens = "/usr/bin/python3 -c \"import numpy; print(*(round(float(numpy.load('%s/dye_%%04d.npy' %% i)"
                         "[4, 8, 1])) for i in range(41, 49, 2)))\"";
    expect_run(
        0, "",
        "ffmpeg -v error -y -f lavfi -i \"aevalsrc='(random(0)-0.5)*exp(-60*mod(t+0.25,0.5))':d=7\" clicks.wav && "
        "undine bake beat.ini -o heard --seconds 6 --fps 8 --sound clicks.wav --save-input beat.txt && "
        "undine bake --replay beat.txt -o again --fps 8 && diff -r -x 'stats.csv' -x 'checkpoint*' heard again && "
        "undine bake beat.ini -o given --seconds 6 --fps 8 --tempo 120");
    expect_run(0, "0 2 0 2", greens, "heard");
    expect_run(0, "2 0 2 0", greens, "given");
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_beat_of_any_tempo_is_found_and_followed),
                                       cmocka_unit_test(noise_and_a_held_tone_have_no_beat),
                                       cmocka_unit_test(taps_give_the_tempo_and_the_beat),
                                       cmocka_unit_test(a_midi_clock_leads_while_it_ticks),
                                       cmocka_unit_test(each_wave_has_its_shape),
                                       cmocka_unit_test(a_bake_follows_the_beat_and_replays_without_it)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
