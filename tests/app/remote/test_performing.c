/* Cues by key, OSC and MIDI: changes of scene, the master fader, and snapshots. */
#include <rtmidi_c.h>

#include "app/runtime/edits.h"
#include "core/base/numbers.h"
#include "core/compute/program_list.h"
#include "core/scene/presets.h"
#include "support/commands.h"
#include "support/gear.h"

#define TINY " --size 160x90 --quality medium --overwrite"

static int port;

/* Still scenes of one colour each, which have no work to do. */
static int write_scenes(void **state)
{
    scratch_file("red.ini", "[domain]\ncells = 32\n[view]\nbackground = 1 0 0\n");
    scratch_file("white.ini", "[domain]\ncells = 32\n[view]\nbackground = 1 1 1\n");
    scratch_file("dark.ini", "[domain]\ncells = 48\nsize = 3.2 1.8\n[idle]\nbrushes = 0\n");
    scratch_file("list.txt", "white.ini 1000\nred.ini 1000 cut\ndark.ini 1000 fade 4\n");
    return 0;
}

/* All arrive before the next frame. */
static void send_osc(const char *messages)
{
    const int64_t before = player.remote->packets;
    char list[1024];
    snprintf(list, sizeof list, "%s", messages);
    int count = 0;
    for (char *rest = list; rest; count++)
        assert_int_equal(shell("oscsend 127.0.0.1 %d /undine/%s", port, strsep(&rest, ";")).status, 0);
    play_until(player.remote->packets == before + count);
}

static void press(SDL_Keycode key)
{
    send_event(key_event(key));
    frame();
}

static void open_list(const char *flags)
{
    char line[512];
    snprintf(line, sizeof line, "--playlist list.txt --osc %d%s" TINY, port = free_port(), flags);
    open_player_as_given(line);
    notices_clear(&player.notices); /* the greeting would fill this window */
}

static void no_cue_is_lost_and_settings_keep_their_place(void **state)
{
    open_list("");
    send_osc("fade f 0;next;view/bloom f 0.5;snapshot/store i 1;next;view/bloom f 0.25;next;previous;view/shafts f 1");
    play_until(!cue_queue_first(&player.show.performance.cues) && player.remote->requests.setting_count == 0);
    assert_int_equal(player.show.scenes, 4);
    assert_int_equal(player.supervisor.current, 2);
    assert_true(acting_scene()->view.shafts == 1 && acting_scene()->view.bloom == 0);
    assert_string_equal(snapshot_value(&player.show.performance.snapshots[0], "view.bloom"), "0.5");
    assert_string_equal(snapshot_value(&player.show.performance.snapshots[0], "view.background"), "1 0 0");
    assert_int_equal(player.remote->dropped, 0);
    close_player();
}

static void a_fade_lasts_as_long_as_it_is_told(void **state)
{
    static const struct {
        const char *cue;
        double seconds;
    } fades[] = {{"next", 0}, {"next", 4}, {"next", 0.75}, {"cut s dark", 0}, {"scene sf red 0.5", 0.5}};
    open_list(" --fade 0.75");
    for (int i = 0; i < COUNT_OF(fades); i++) {
        send_osc(fades[i].cue);
        assert_near(player.show.fade.seconds, fades[i].seconds, 0);
    }
    /* A cue amid that fade does not make the picture jump. */
    const int before = shown_at(0.5, 0.5);
    send_osc("scene sf white 10");
    assert_near(shown_at(0.5, 0.5), before, 10);
    close_player();
}

static void the_fader_blackout_and_pause_outlast_a_change_of_scene(void **state)
{
    open_list(" --save-input fader.txt");
    send_osc("master ff 0.5 0");
    assert_near(shown_at(0.5, 0.5), 765 / 2.0, 4);
    press(SDLK_c);
    assert_near(shown_at(0.5, 0.5), 255 / 2.0, 4);
    for (int i = 0; i < 12; i++) frame();
    press(SDLK_b);
    send_osc("pause i 1;scene s white");
    const int64_t steps = player.show.steps;
    assert_int_equal(shown_at(0.5, 0.5), 0);
    send_osc("blackout/toggle f 1;blackout/toggle f 0");
    assert_near(shown_at(0.5, 0.5), 765 / 2.0, 4);
    assert_int_equal(player.show.steps, steps);
    press(SDLK_UP);
    play_until(player.show.dimming < 0.451);
    assert_near(shown_at(0.5, 0.5), 765 * 0.55, 4);
    close_player();
    expect_run(0, " 128   0   0",
               "undine render --replay fader.txt -o fader_%%04d.png --size 32x18 --set view.dither=off && "
               "ffmpeg -v error -i fader_0004.png -vf crop=1:1:16:9 -f rawvideo -pix_fmt rgb24 - | od -An -tu1");
}

static void a_look_keeps_the_fluid_and_replays(void **state)
{
    open_list(" --save-input look.txt");
    send_osc("splat ffff 0.3 0.4 0.5 0");
    frame();
    const double dye = dye_near(0.3, 0.4), speed = field_near(FIELD_VELOCITY, 0.3, 0.4, 0);
    assert_true(dye > 0.1 && speed > 0.05);
    send_osc("look s dark");
    assert_int_equal(acting_scene()->domain.cells, 48);
    /* Within one step and one resampling. The new domain is twice as large. */
    assert_near(dye_near(0.3, 0.4), dye, 0.25 * dye);
    assert_near(field_near(FIELD_VELOCITY, 0.3, 0.4, 0), 2 * speed, 0.5 * speed);
    const int64_t steps = player.show.steps;
    const Field velocity = read_field(player.show.world, FIELD_VELOCITY);
    close_player();
    open_player_as_given("--replay look.txt" TINY);
    while (player.show.steps < steps) frame();
    assert_true(same_bits(velocity, read_field(player.show.world, FIELD_VELOCITY)));
    close_player();
}

static void water_takes_only_the_look(void **state)
{
    scratch_file("blue.ini", "[domain]\ncells = 32\n[water]\n[fill]\nbox = 0 0 1.6 0.4\n");
    scratch_file("wine.ini", "[domain]\ncells = 16\n[water]\n[look]\nwater = 0.4 0 0.05\n");
    scratch_file("waters.txt", "blue.ini\nred.ini\nwine.ini\n");
    open_player_as_given("--playlist waters.txt --fade 0" TINY);
    const World *world = player.show.world;
    press(SDLK_x);
    assert_true(player.show.world == world && acting_scene()->look.water.at[0] == 0.4);
    press(SDLK_x);
    assert_true(player.show.world == world && acting_scene()->look.water.at[0] < 0.01);
    close_player();
}

static void the_next_scene_is_ready_and_gives_the_same_bits(void **state)
{
    scratch_file("ahead.txt", "white.ini 1000\nswirl.ini 1000\n");
    scratch_file("swirl.ini", "[domain]\ncells = 32\n[idle]\nbrushes = 2\n");
    open_player_as_given("--playlist ahead.txt --fade 0.1 --save-input ahead.input" TINY);
    for (int lap = 0; lap < 3; lap++) {
        play_until(standby_world(&player.show.standby) && !presenter_needs_rehearsal(&player.presenter));
        const World *ready = standby_world(&player.show.standby);
        const Renderer *rehearsed = player.presenter.standby;
        const int kernels = player.show.standby.compute->ready_kernels;
        press(SDLK_n);
        assert_true(player.show.world == ready && player.presenter.renderer == rehearsed);
        assert_int_equal(player.show.compute->ready_kernels, kernels);
    }
    for (int i = 0; i < 5; i++) frame();
    assert_false(player.meter.lacks_stamps); /* the other queue has profiling too */
    const int64_t steps = player.show.steps;
    const Field dye = read_field(player.show.world, FIELD_DYE);
    assert_true(field_sum(&dye, 0) + field_sum(&dye, 2) > 0);
    close_player();
    open_player_as_given("--replay ahead.input" TINY);
    while (player.show.steps < steps) frame();
    assert_true(same_bits(dye, read_field(player.show.world, FIELD_DYE)));
    close_player();
}

static int count_programs(const Compute *compute)
{
    int count = 0;
    for (const Program *program = compute->programs; program; program = program->next) count++;
    return count;
}

static void a_prepared_scene_builds_no_program_in_a_frame(void **state)
{
    static const char *const cues[] = {"prepare s sumi", "prepare s pool2d", "prepare s campfire", "prepare s boat"};
    char line[128];
    snprintf(line, sizeof line, "white.ini --osc %d --size 160x90 --quality low", port = free_port());
    open_player_as_given(line);
    for (int i = 0; i < COUNT_OF(cues); i++) {
        player.next_rehearsal = INFINITY;
        send_osc(cues[i]);
        play_until(standby_world(&player.show.standby));
        const int programs = count_programs(player.show.standby.compute);
        player.next_rehearsal = 0;
        play_until(!presenter_needs_rehearsal(&player.presenter));
        assert_int_equal(count_programs(player.show.standby.compute), programs);
    }
    close_player();
}

static void snapshots_are_recalled_blended_and_kept(void **state)
{
    open_list(" --snapshots kept.ini");
    SDL_SetModState(KMOD_LCTRL);
    press(SDLK_1);
    SDL_SetModState(KMOD_NONE);
    send_osc("view/bloom f 2;view/background fff 0 0.5 1;view/tone_map T;snapshot/store i 2");
    send_osc("snapshot/blend iif 1 2 0.25");
    const ViewSettings *view = &acting_scene()->view;
    assert_true(view->bloom == 0.5 && view->background.at[1] == 0.875 && !view->tone_map);

    send_osc("snapshot/blend iif 1 2 0.5;snapshot/blend iif 1 2 0.75;view/bloom f 0.125");
    assert_true(view->bloom == 0.125 && view->background.at[1] == 0.625);

    /* What is set amid a recall stays as it was set. */
    send_osc("snapshot/recall if 2 1");
    send_osc("view/background fff 0 0 0");
    play_until(player.show.performance.morph.to.count == 0);
    assert_true(view->bloom == 2 && view->background.at[2] == 0 && view->tone_map && player.show.scenes == 0);
    send_osc("snapshot/recall i 3");
    assert_int_equal(player.remote->dropped, 1);
    close_player();

    expect_run(0, "", "printf '[Snapshot 3] ; mine\\r\\nview.background = #F00  # red\\r\\n' >> kept.ini");
    open_player_as_given("dark.ini --snapshots kept.ini --fade 0" TINY);
    press(SDLK_2);
    assert_true(acting_scene()->view.bloom == 2 && acting_scene()->view.background.at[1] == 0.5);
    press(SDLK_3);
    assert_true(acting_scene()->view.background.at[0] == 1 && acting_scene()->view.background.at[1] == 0);
    close_player();
    expect_run(2, "red.ini:1: expected a heading from [snapshot 1]", "undine --snapshots red.ini");
}

static void a_snapshot_of_any_preset_survives_its_file(void **state)
{
    Preset preset;
    for (int index = 0; preset_at(index, &preset); index++) {
        Error error;
        Snapshot taken[MAX_SNAPSHOTS] = {0}, read[MAX_SNAPSHOTS] = {0};
        Scene *scene = scene_load(preset.name, (Overrides){0}, &error);
        const char *path = scratch_path("preset.ini");
        assert_ok(scene && snapshot_take(taken, scene, SNAPSHOT_ALL, &error) && snapshots_write(taken, path, &error) &&
                      snapshots_read(read, path, &error),
                  error);
        assert_int_equal(read->count, taken->count);
        assert_true(snapshot_value(read, "camera.force") && !snapshot_value(read, "camera.rotate"));
        for (int i = 0; i < taken->count; i++) {
            Address address;
            assert_true(snapshot_find(scene, read->at[i].name, &address));
            assert_string_equal(read->at[i].value, taken->at[i].value);
        }
        snapshot_free(taken);
        snapshot_free(read);
        free(scene);
    }
}

static void what_has_no_effect_is_answered(void **state)
{
    static const char *const pairs[][2] = {
        {"blackuot i 1", "/undine/blackuot: there is no such address; did you mean /undine/blackout?"},
        {"frobnicate", "/undine/frobnicate: there is no such address"},
        {"master f 3", "master takes a level from 0 to 1"},
        {"view/bloom f 1", "view.bloom is set, but [keyframes glow] overrides it"},
        {"view/shafts f 1", "view.shafts is set, but [drive view.shafts] overrides it"},
        {"tempo f 128;tempo", "/undine/tempo f 128"}};
    scratch_file("moving.ini", "[domain]\ncells = 32\n[keyframes glow]\nparameter = view.bloom\nkeys = 0: 0 | 9: 0\n"
                               "[drive view.shafts]\nfrom = oscillator\nlow = 0\nhigh = 0\n"
                               "[drive view.exposure]\nfrom = control\nlow = 0\nhigh = 1\n");
    const int out = free_port();
    const pid_t dump = peer_start("oscdump -L %d > answers.txt", out);
    open_player_with("moving.ini --osc %d --osc-out %d", port = free_port(), out);
    play_until(file_has("answers.txt", "/undine/flow"));
    send_osc("view/exposure f 2");
    for (int i = 0; i < COUNT_OF(pairs); i++) {
        send_osc(pairs[i][0]);
        play_until(file_has("answers.txt", pairs[i][1]));
    }
    assert_false(file_has("answers.txt", "view.exposure")); /* its drive has had no signal */
    close_player();
    peer_stop(dump);
}

static void a_kiosk_varies_the_seed_unless_it_is_given(void **state)
{
    int seeds[3];
    for (int run = 0; run < 2; run++) {
        open_list(" --kiosk");
        seeds[run] = acting_scene()->domain.seed;
        send_osc("cut s red;cut s white");
        play_until(player.show.scenes == 2);
        seeds[2] = acting_scene()->domain.seed;
        close_player();
    }
    assert_true(seeds[0] != seeds[1] && seeds[1] != seeds[2]);
    open_list(" --kiosk --set domain.seed=1");
    assert_int_equal(acting_scene()->domain.seed, 1);
    close_player();
}

static void a_midi_map_names_its_faults(void **state)
{
    static const char *const cases[][2] = {
        {"\ncontrol 7 = mastre", "map.txt:2: there is no cue \"mastre\"; did you mean"},
        {"control 200 = master", "from 0 to 127"},
        {"note 3 channel 0 = tap", "from 1 to 16"},
        {"fader 1 = master", "a line starts as with"},
        {"note 3 = scene", "say which scene"},
        {"note 3 = scene my ink", "in quotes"},
        {"program = master", "give the cue's value"}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        static MidiMap map;
        Error error;
        assert_false(midi_map_read(&map, scratch_file("map.txt", cases[i][0]), &error));
        assert_contains(error.message, cases[i][1]);
    }
}

static void buttons_and_switches_of_any_make_give_their_cues(void **state)
{
    static MidiMap map;
    Error error;
    Cue cue;
    const MidiMessage press = {MIDI_CONTROL, 20, 1, 1, 0}, on = {MIDI_CONTROL, 9, 1, 1, 0},
                      off = {MIDI_CONTROL, 9, 1, 0, 0};
    assert_ok(midi_map_read(&map, scratch_file("map.txt", "control 9 = blackout"), &error) &&
                  midi_map_learn(&map, press, "next", NULL, &error),
              error);
    /* This button sends nothing when it is let go. */
    for (int i = 0; i < 2; i++) assert_true(midi_map_cue(&map, press, &cue) && cue.kind == CUE_NEXT);
    assert_true(midi_map_cue(&map, on, &cue) && cue.value == 1 && !cue.toggles);
    assert_true(midi_map_cue(&map, off, &cue) && cue.value == 0);
}

static void a_scene_in_slow_motion_gains_drives(void **state)
{
    scratch_file("slow.ini", "[domain]\ncells = 32\ntime_scale = 0.1\n");
    open_player_as_given("slow.ini" TINY);
    for (int number = 0; number < 3; number++) {
        static const char *const keys[] = {"view.bloom", "view.shafts", "smoke.drag"};
        Error error;
        play_until(world_has_inbetweens(player.show.world));
        assert_ok(edit_drive(&player.show, keys[number], (MidiMessage){MIDI_CONTROL, number, 1, 1, 0}, &error), error);
        frame();
    }
    assert_true(acting_scene()->drive_count == 3 && player.show.scenes == 0);
    close_player();
}

static bool send_midi(RtMidiOutPtr desk, const char *bytes, int size)
{
    return rtmidi_out_send_message(desk, (const unsigned char *)bytes, size) == 0;
}

static void a_midi_desk_gives_cues_and_a_clock(void **state)
{
    const pid_t jack = start_jack();
    scratch_file("desk.txt", "; My desk\r\nControl 7 = master   # the long fader\r\nprogram = cut");
    open_list(" --midi jack:desk --midi-map desk.txt");
    Performance *performance = &player.show.performance;
    RtMidiOutPtr desk = rtmidi_out_create(RTMIDI_API_UNIX_JACK, "Desk");
    rtmidi_open_virtual_port(desk, "out");
    play_until(send_midi(desk, "\xb0\x07\x40", 3) && performance->master == 64 / 127.0);
    send_midi(desk, "\xc3\x02", 2);
    play_until(player.supervisor.current == 2);

    snprintf(performance->midi_learn_cue, CUE_TEXT_SIZE, "blackout/toggle");
    send_midi(desk, "\x99\x24\x60", 3);
    send_midi(desk, "\x89\x24\x00", 3);
    send_midi(desk, "\x99\x24\x60", 3);
    play_until(performance->is_blacked_out);
    assert_true(file_has("desk.txt", "; My desk") && file_has("desk.txt", "note 36 channel 10 = blackout/toggle"));

    /* Learning a parameter keeps the fluid. */
    const World *world = player.show.world;
    snprintf(player.show.midi_learn_key, sizeof player.show.midi_learn_key, "view.bloom");
    send_midi(desk, "\xb0\x15\x7f", 3);
    play_until(acting_scene()->view.bloom > 0);
    assert_true(player.show.world == world && player.show.scenes == 1);

    send_midi(desk, "\xfa", 1);
    for (int pulse = 0; pulse < 2 * CLOCK_PULSES; pulse++) send_midi(desk, "\xf8", 1);
    play_until(performance->tempo.pulses == 2L * CLOCK_PULSES);
    assert_int_equal(performance->tempo.source, TEMPO_CLOCK);
    rtmidi_out_free(desk);
    close_player();
    peer_stop(jack);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(no_cue_is_lost_and_settings_keep_their_place),
                                       cmocka_unit_test(a_fade_lasts_as_long_as_it_is_told),
                                       cmocka_unit_test(the_fader_blackout_and_pause_outlast_a_change_of_scene),
                                       cmocka_unit_test(a_look_keeps_the_fluid_and_replays),
                                       cmocka_unit_test(water_takes_only_the_look),
                                       cmocka_unit_test(the_next_scene_is_ready_and_gives_the_same_bits),
                                       cmocka_unit_test(a_prepared_scene_builds_no_program_in_a_frame),
                                       cmocka_unit_test(snapshots_are_recalled_blended_and_kept),
                                       cmocka_unit_test(a_snapshot_of_any_preset_survives_its_file),
                                       cmocka_unit_test(what_has_no_effect_is_answered),
                                       cmocka_unit_test(a_kiosk_varies_the_seed_unless_it_is_given),
                                       cmocka_unit_test(a_midi_map_names_its_faults),
                                       cmocka_unit_test(buttons_and_switches_of_any_make_give_their_cues),
                                       cmocka_unit_test(a_scene_in_slow_motion_gains_drives),
                                       cmocka_unit_test(a_midi_desk_gives_cues_and_a_clock)};
    return cmocka_run_group_tests(tests, write_scenes, NULL);
}
