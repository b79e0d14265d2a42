/* OSC and TUIO, with liblo's tools and python-tuio as the peers. */
#include <sys/socket.h>

#include "core/base/numbers.h"
#include "support/commands.h"
#include "support/gear.h"
#include "support/pool.h"

static int port;

/* Sends, and plays the frame that takes it. */
static void send_osc(const char *message)
{
    const int64_t before = player.remote->packets;
    assert_int_equal(shell("oscsend 127.0.0.1 %d %s", port, message).status, 0);
    play_until(player.remote->packets > before);
}

static void every_kind_of_parameter_can_be_set(void **state)
{
    scratch_file("osc.ini", "[obstacle block]\nsphere = 0.5 0.5 0.1\n[obstacle title]\ntext = A\nfit = 1 0 1.4 0.3\n");
    open_player_with("osc.ini --osc %d --save-input osc.txt", port = free_port());
    send_osc("/undine/view/bloom f 0.1");
    assert_near(acting_scene()->view.bloom, 0.1, 0);
    send_osc("/undine/obstacle/block/sphere fid 0.25 1 0.125");
    assert_near(acting_scene()->obstacles.at[0].sphere.at[1], 1, 0);
    send_osc("/undine/view/tone_map T");
    send_osc("/undine/view/fit f 1.2");
    send_osc("/undine/layer/dye/blend s Subtract");
    send_osc("/undine/obstacle/title/text s '\"a\"; b = #c'");
    send_osc("/undine/stir/palette s '1 0 0 | 0 0 1'");
    assert_true(acting_scene()->view.tone_map && acting_scene()->view.fit == FIT_COVER);
    assert_int_equal(acting_scene()->layers[0].blend, BLEND_SUBTRACT);
    assert_string_equal(acting_scene()->obstacles.at[1].text, "\"a\"; b = #c");
    assert_int_equal(acting_scene()->stir.palette.count, 2);

    send_osc("/undine/splat ffff 0.75 0.25 -1 0");
    assert_between(field_near(FIELD_VELOCITY, 0.75, 0.25, 0), -2, -0.2);
    assert_true(dye_near(0.75, 0.25) > 0.1 && dye_near(0.75, 0.75) == 0);
    assert_int_equal(player.remote->dropped, 0);
    const int64_t steps = player.show.steps;
    const Field velocity = read_field(player.show.world, FIELD_VELOCITY);
    close_player();
    assert_replays_to("osc.txt", steps, velocity);
}

static void the_network_names_no_file_and_ends_nothing(void **state)
{
    static const char *const messages[] = {"/undine/scene s ./secret.ini",
                                           "/undine/scene s secret",
                                           "/undine/layer/dye/picture s secret.ini",
                                           "/undine/quit",
                                           "/undine/domain/cells i 8",
                                           "/undine/view/bloom f nan",
                                           "/undine/view/bloom f -1",
                                           "/undine/splat ff 0 0",
                                           "/undine/view/bloom s '1\n0 reset'",
                                           "/undine/view/bloom=1/exposure f 1",
                                           "/other/view/bloom f 1",
                                           "/undine/scene i 999"};
    scratch_file("secret.ini", "[water]\n");
    open_player_with("ink --osc %d", port = free_port());
    for (int i = 0; i < COUNT_OF(messages); i++) {
        send_osc(messages[i]);
        assert_int_equal(player.remote->dropped, i + 1);
    }
    const int wire = wire_connect(port, SOCK_DGRAM);
    wire_send(wire, "#bundle\0\0\0\0\0\0\0\0\1\xff\xff\xff\xfc", 20);
    wire_send(wire, "/a\0\0,b\0\0", 8);
    play_until(player.remote->dropped == COUNT_OF(messages) + 2);
    close(wire);
    assert_true(!player.quitting && player.show.scenes == 0 && acting_scene()->view.bloom == 0.3);
    expect_run(0, "0100007F:", "grep -i ':%04x ' /proc/net/udp", port);
    char taken[64];
    snprintf(taken, sizeof taken, "UDP port %d of 127.0.0.1 is taken", port);
    expect_run(2, taken, "undine --osc %d", port);
    expect_run(2, "--osc: expected a port", "undine --osc 70000");
    close_player();
}

static void scenes_change_and_water_pours(void **state)
{
    open_player_with("ink --osc %d", port = free_port());
    send_osc("/undine/scene s pool2d");
    assert_non_null(lbm_of(player.show.world));
    const double before = lbm_totals(lbm_of(player.show.world)).mass_entered;
    send_osc("/undine/pour ff 0.2 0.1");
    frame();
    assert_near(field_near(FIELD_FILL, 0.2, 0.1, 0), 1, 0.01);
    assert_true(lbm_totals(lbm_of(player.show.world)).mass_entered > before);
    send_osc("/undine/next f 0");
    send_osc("/undine/scene i 1");
    play_until(player.source.preset == 0);
    assert_int_equal(player.show.scenes, 2);
    close_player();
}

static void queries_and_measures_reach_oscdump(void **state)
{
    const int out = free_port();
    const pid_t dump = peer_start("oscdump -L %d > dump.txt", out);
    assert_int_equal(shell("ffmpeg -v error -y -f lavfi -i 'testsrc2=160x90:r=30:d=2,scroll=h=0.01' clip.mp4").status,
                     0);
    open_player_with("mirror --osc %d --osc-out %d --camera clip.mp4 --set camera.flip=off --set smoke.drag=0.8",
                     port = free_port(), out);
    play_until(file_has("dump.txt", "/undine/flow ffffffff"));
    /* The picture scrolls left by 0.3 of its width in a second. */
    play_until(shell("awk '$2 == \"/undine/motion\" && $10 < -0.2 && $10 > -0.4' dump.txt | grep -q .").status == 0);
    static const char *const pairs[][2] = {{"/undine/smoke/drag", "/undine/smoke/drag f 0.8"},
                                           {"/undine/view/fit", "/undine/view/fit s \"cover\""},
                                           {"/undine/domain/size", "/undine/domain/size ff 1.6"},
                                           {"/undine/scene", "/undine/scene s \"mirror\""},
                                           {"/undine/scenes", "\"tank\""},
                                           {"/undine/status", "/undine/status fffff"},
                                           {"/undine/view/blom f 1", "did you mean \"bloom\""},
                                           {"/undine/layer/dye/picture", "not told"}};
    for (int i = 0; i < COUNT_OF(pairs); i++) {
        send_osc(pairs[i][0]);
        play_until(file_has("dump.txt", pairs[i][1]));
    }
    close_player();
    peer_stop(dump);
}

static void visitors_and_hands_reach_oscdump(void **state)
{
    const int out = free_port();
    const pid_t dump = peer_start("oscdump -L %d > hands.txt", out);
    /* By its alpha, a visitor covers an eighth of this picture: a quarter of the nearest cover, so half as near. */
    assert_int_equal(shell("ffmpeg -v error -y -f lavfi -i \"color=gray:320x180,format=rgba,"
                           "geq=r=128:g=128:b=128:a='255*lt(X,40)'\" -frames:v 1 visitor.png")
                         .status,
                     0);
    open_player_with(
        "ink --osc-out %d --camera visitor.png --size 160x180 --set view.fit=cover --set domain.shape=written", out);
    play_until(file_has("hands.txt", "/undine/hands f 0.0"));
    expect_run(
        0, "",
        "awk '$2 == \"/undine/visitors\" && $4 == 1 && $5 > 0.45 && $5 < 0.55 && $6 == 0' hands.txt | grep -q .");

    assert_true(player.show.wants_mask);

    /* The camera is closed first, or a frame still in the finder would overwrite these hands. */
    Error error;
    assert_ok(show_choose_camera(&player.show, "none", &error), error);
    /* The window shows the middle half of the domain. */
    TrackedHands hands = {2, {{.id = 7, .gesture = GESTURE_PINCH}, {.id = 9, .gesture = GESTURE_OPEN}}};
    for (int finger = 0; finger < FINGERS; finger++) {
        hands.at[0].landmarks[tip_of(finger)][0] = 0.25F + 0.125F * (float)finger;
        hands.at[0].landmarks[tip_of(finger)][1] = 0.125F;
    }
    hand_pointers_track(&player.show.hands, &hands, 0);
    player.remote->next_measures = 0;
    frame();
    play_until(file_has("hands.txt", "9.000000 \"open\""));
    assert_true(file_has("hands.txt", "/undine/hands f 2.0"));
    assert_true(file_has("hands.txt",
                         "/undine/hand fsffffffffff 7.000000 \"pinch\" 0.000000 0.125000 0.250000 0.125000 "
                         "0.500000 0.125000 0.750000 0.125000 1.000000 0.125000"));
    close_player();
    peer_stop(dump);
}

static void python_tuio_stirs_and_a_touch_shows_in_the_next_frame(void **state)
{
    scratch_file("table.py",
                 "import sys, time\nfrom pythontuio import Cursor, TuioServer\n"
                 "server, finger = TuioServer(port=int(sys.argv[1])), Cursor(7)\nserver.cursors.append(finger)\n"
                 "for i in range(int(sys.argv[2])):\n"
                 "    finger.position = (0.3 + 0.01 * i, 0.25)\n    server.send_bundle()\n    time.sleep(0.02)\n");
    open_player_with("ink --tuio %d", port = free_port());
    frame();
    assert_between(shown_at(0.3, 0.25), 0, 30);
    expect_run(0, "", "PYTHONPATH='" SOURCE_DIR "/build/python' /usr/bin/python3 table.py %d 1", port);
    play_until(player.remote->packets == 1);
    assert_between(shown_at(0.3, 0.25), 60, 765);

    const pid_t table =
        peer_start("env PYTHONPATH='" SOURCE_DIR "/build/python' /usr/bin/python3 table.py %d 30", port);
    play_until(player.remote->packets == 31);
    peer_stop(table);
    assert_true(dye_near(0.57, 0.25) > 0.1 && field_near(FIELD_VELOCITY, 0.57, 0.25, 0) > 0);
    assert_int_equal(player.remote->dropped, 0);
    play_until(!player.pointers.at[0].active && !player.pointers.at[1].active);
    close_player();
}

static char told[256];

static void note_finger(void *context, int tracker, Cursor cursor, CursorChange change)
{
    snprintf(told + strlen(told), 32, "%c%d.%d@%g ", "+=-"[change], tracker, cursor.id, cursor.position[0]);
}

/* One cursor, or none if `id` is 0. */
static const char *tuio_frame(Tuio *tuio, uint32_t sender, double id, double x, double number)
{
    told[0] = '\0';
    tuio_begin_packet(tuio, sender, 1);
    tuio_handle_message(tuio, &(Message){"/tuio/2Dcur", 1 + (id > 0), {{"alive", 0}, {NULL, id}}});
    if (id > 0) tuio_handle_message(tuio, &(Message){"/tuio/2Dcur", 4, {{"set", 0}, {NULL, id}, {NULL, x}, {NULL, 0}}});
    assert_string_equal(told, "");
    tuio_handle_message(tuio, &(Message){"/tuio/2Dcur", 2, {{"fseq", 0}, {NULL, number}}});
    return told;
}

static void late_frames_are_dropped_for_each_tracker_alone(void **state)
{
    static Tuio tuio = {note_finger};
    assert_string_equal(tuio_frame(&tuio, 5, 1, 0.5, 200), "+0.1@0.5 ");
    assert_string_equal(tuio_frame(&tuio, 5, 0, 0, 199), "");
    assert_string_equal(tuio_frame(&tuio, 5, 0, 0, 100), "");
    assert_string_equal(tuio_frame(&tuio, 6, 1, 7, 150), "+1.1@1 ");
    assert_string_equal(tuio_frame(&tuio, 5, 1, 0.25, 200), "=0.1@0.25 ");
    assert_string_equal(tuio_frame(&tuio, 5, 1, 0.75, -1), "=0.1@0.75 ");
    assert_string_equal(tuio_frame(&tuio, 5, 2, 0, 99), "-0.1@0.75 +0.2@0 ");
    told[0] = '\0';
    tuio_expire(&tuio, 10);
    assert_string_equal(told, "-0.2@0 -1.1@1 ");
}

static void a_pour_that_loses_its_slot_is_counted(void **state)
{
    open_player_as_given("pool2d --size 320x180 --set domain.cells=64");
    Stroke strokes[MAX_REMOTE_STROKES];
    for (int pours = 1; pours <= MAX_SPLATS + 2; pours++) {
        assert_true(
            requests_add_message(&player.remote->requests, &(Message){"/undine/pour", 2, {{NULL, 0.5}, {NULL, 0.1}}}));
        assert_int_equal(remote_strokes(player.remote, strokes), min_int(pours, MAX_SPLATS));
    }
    assert_int_equal(player.remote->pours_cut_short, 2);
    close_player();
}

static void a_list_of_scenes_that_fits_no_message_says_so(void **state)
{
    const int out = free_port();
    const pid_t dump = peer_start("oscdump -L %d > long.txt", out);
    assert_int_equal(shell("yes ink | head -%d > list.txt", MOST_ATOMS + 1).status, 0);
    open_player_with("--playlist list.txt --osc %d --osc-out %d", port = free_port(), out);
    play_until(file_has("long.txt", "/undine/flow"));
    send_osc("/undine/scenes");
    play_until(file_has("long.txt", "lists only the first 130 scenes"));
    close_player();
    peer_stop(dump);
}

static void strokes_that_the_link_cannot_take_are_counted(void **state)
{
    open_player_with("ink --link-listen %d", free_port());
    Peers *peers = &player.remote->peers;
    for (int i = 0; i < MAX_PEER_STROKES + 3; i++) peers_queue_stroke(peers, (Stroke){.ink = 1});
    assert_int_equal(peers->unsent_strokes, 3);
    frame();
    assert_int_equal(peers->unsent_strokes, MAX_PEER_STROKES + 3);
    close_player();
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_kind_of_parameter_can_be_set),
                                       cmocka_unit_test(the_network_names_no_file_and_ends_nothing),
                                       cmocka_unit_test(scenes_change_and_water_pours),
                                       cmocka_unit_test(queries_and_measures_reach_oscdump),
                                       cmocka_unit_test(visitors_and_hands_reach_oscdump),
                                       cmocka_unit_test(python_tuio_stirs_and_a_touch_shows_in_the_next_frame),
                                       cmocka_unit_test(late_frames_are_dropped_for_each_tracker_alone),
                                       cmocka_unit_test(a_pour_that_loses_its_slot_is_counted),
                                       cmocka_unit_test(a_list_of_scenes_that_fits_no_message_says_so),
                                       cmocka_unit_test(strokes_that_the_link_cannot_take_are_counted)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
