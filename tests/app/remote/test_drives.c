/* Sound and MIDI, and the parameters that follow them. */
#include <rtmidi_c.h>

#include "core/base/numbers.h"
#include "io/audio/audio_analysis.h"
#include "support/commands.h"
#include "support/gear.h"

static void a_tone_has_its_level_in_its_band(void **state)
{
    static const double pitches[] = {70, 350, 1200, 8000};
    static float samples[ANALYSIS_RATE];
    for (int band = 0; band < COUNT_OF(pitches); band++) {
        AudioAnalysis analysis;
        assert_true(audio_analysis_open(&analysis, &(Error){0}));
        for (int i = 0; i < ANALYSIS_RATE; i++)
            samples[i] = (float)(0.1 * sin(2 * M_PI * pitches[band] * i / ANALYSIS_RATE));
        audio_analysis_add(&analysis, samples, ANALYSIS_RATE);
        /* 20 dB below full scale. */
        assert_near(analysis.levels[FROM_LEVEL], 2 / 3.0, 0.02);
        assert_near(analysis.levels[FROM_BASS + band], 2 / 3.0, 0.02);
        assert_between(analysis.levels[FROM_BASS + (band + 2) % 4], 0, 0.05);
        assert_between(analysis.levels[FROM_ONSET], 0, 0.01);
        audio_analysis_close(&analysis);
    }
}

static void each_beat_is_one_onset(void **state)
{
    AudioAnalysis analysis;
    assert_true(audio_analysis_open(&analysis, &(Error){0}));
    uint32_t seed = 2;
    int onsets = 0;
    for (int i = 0; i < 6 * ANALYSIS_RATE; i++) {
        const double time = (double)i / ANALYSIS_RATE, since = fmod(time, 0.4), before = analysis.levels[FROM_ONSET];
        const float sample =
            (float)(0.2 * sin(2 * M_PI * 220 * time) + random_between(&seed, -1, 1) * (0.003 + 0.3 * exp(-40 * since)));
        audio_analysis_add(&analysis, &sample, 1);
        if (analysis.levels[FROM_ONSET] <= before) continue;
        assert_between(since, 0, 0.03);
        onsets++;
    }
    assert_int_equal(onsets, 15);
    audio_analysis_close(&analysis);
}

static void a_file_drives_an_emitter_and_replays_without_it(void **state)
{
    scratch_file("sound.ini", "[domain]\ncells = 32\n[emitter]\nsphere = 0.8 0.2 0.1\ndye = 1 1 1\n"
                              "[drive emitter.dye]\nfrom = treble\nrange = 0.2 0.5\nlow = 0 0 0\nhigh = 0 2 0\n");
    expect_run(0, "",
               "ffmpeg -v error -y -f lavfi -i 'sine=5000:r=48000:d=0.5,adelay=500' -ac 2 tone.flac && "
               "undine bake sound.ini -o heard --seconds 2 --fps 5 --sound tone.flac --save-input sound.txt && "
               "undine bake --replay sound.txt -o again --fps 5 && cmp heard/dye_0009.npy again/dye_0009.npy");
    expect_run(0, "[0, 0, 0] [0, 2, 0] [0, 2, 0]",
               "/usr/bin/python3 -c \"import numpy; print(*(numpy.load('heard/dye_%%04d.npy' %% i)"
               ".max((0, 1)).round().astype(int).tolist() for i in (2, 4, 9)))\"");
    expect_run(0, "[0, 2, 0]",
               "undine bake --replay '" SOURCE_DIR
               "/tests/stored/version-3.input' -o stored --fps 60 && /usr/bin/python3 -c "
               "\"import numpy; print(numpy.load('stored/dye_0003.npy').max((0, 1)).round().astype(int).tolist())\"");
    /* Saved again, an older file must not claim the camera's lag, which it was played without. */
    expect_run(0, "version 6\nundine saved input, version 4",
               "undine bake --replay '" SOURCE_DIR "/tests/stored/version-3.input' -o resaved --save-input resaved.txt "
               ">/dev/null 2>&1 && head -qn1 sound.txt resaved.txt");
    expect_run(2, "has no sound", "undine bake sound.ini -o no --seconds 1 --sound sound.ini");
    expect_run(2, "cannot read absent.wav", "undine bake sound.ini -o no --seconds 1 --sound absent.wav");
    expect_run(2, "give --sound a file", "undine bake sound.ini -o no --seconds 1 --sound auto");
    expect_run(2, "cannot be driven", "undine check sound.ini --set drive.x.parameter=domain.cells");
    expect_run(2, "`low` and `high`", "undine check sound.ini --set drive.view.bloom.from=bass");
    expect_run(2, "drive.emitter.dye.high", "undine check sound.ini --set drive.emitter.dye.high=red");
}

/* SDL's disk driver stands in for a microphone. */
static void an_input_is_taken_up_when_it_comes(void **state)
{
    setenv("SDL_AUDIODRIVER", "disk", 1);
    setenv("SDL_DISKAUDIOFILEIN", scratch_path("input.raw"), 1);
    open_player("ink --sound auto --set drive.view.bloom.low=1 --set drive.view.bloom.high=2");
    frame();
    assert_near(acting_scene()->view.bloom, 0.3, 0);
    assert_int_equal(
        shell("ffmpeg -v error -f lavfi -i sine=440:d=300 -f f32le new.raw && mv new.raw input.raw").status, 0);
    play_until(acting_scene()->view.bloom > 1.6);
    assert_near(player.show.world->written->view.bloom, 0.3, 0);
    close_player();
}

static bool keeps_sending(RtMidiOutPtr keyboard, const char *bytes)
{
    return rtmidi_out_send_message(keyboard, (const unsigned char *)bytes, 3) == 0;
}

static void a_midi_control_is_learnt_and_found_again(void **state)
{
    const pid_t jack = start_jack();
    open_player("ink --midi jack:knobs");
    snprintf(player.show.midi_learn_key, sizeof player.show.midi_learn_key, "view.bloom");
    for (int visit = 0; visit < 2; visit++) {
        RtMidiOutPtr keyboard = rtmidi_out_create(RTMIDI_API_UNIX_JACK, visit ? "More knobs" : "Knobs");
        rtmidi_open_virtual_port(keyboard, "out");
        play_until(keeps_sending(keyboard, "\xb2\x15\x7f") && acting_scene()->view.bloom > 0.8);
        play_until(keeps_sending(keyboard, "\xb2\x15\0") && acting_scene()->view.bloom == 0);
        rtmidi_out_free(keyboard);
    }
    const Drive *drive = acting_scene()->drives;
    assert_true(acting_scene()->drive_count == 1 && drive->from == FROM_CONTROL && drive->number == 21 &&
                drive->channel == 3);
    close_player();
    peer_stop(jack);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_tone_has_its_level_in_its_band),
                                       cmocka_unit_test(each_beat_is_one_onset),
                                       cmocka_unit_test(a_file_drives_an_emitter_and_replays_without_it),
                                       cmocka_unit_test(an_input_is_taken_up_when_it_comes),
                                       cmocka_unit_test(a_midi_control_is_learnt_and_found_again)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
