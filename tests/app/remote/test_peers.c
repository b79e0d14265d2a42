/* Jitter, against bytes laid out from its table; and the link, between two copies of Undine. */
#include <arpa/inet.h>
#include <poll.h>
#include <stdatomic.h>

#include "io/net/halves.h"
#include "io/net/jitter.h"
#include "sim/vision/motion_picture.h"
#include "support/commands.h"
#include "support/gear.h"

enum { WIDTH = 32, HEIGHT = 18, CELLS = WIDTH * HEIGHT };

static void send_matrix(int wire, int planes, int type, const void *cells)
{
    Text bytes = {0};
    wire_add_matrix(&bytes, planes, type, WIDTH, HEIGHT, cells);
    wire_send(wire, bytes.chars, bytes.length);
    free(bytes.chars);
}

static void matrices_and_messages_come_in(void **state)
{
    static uint8_t argb[CELLS][4], walls[CELLS];
    static double forces[CELLS][2];
    for (int i = 0; i < CELLS; i++) {
        memcpy(argb[i], i < CELLS / 2 ? "\xff\xff\0\0" : "\xff\0\0\xff", 4);
        walls[i] = i % WIDTH > 27 && i < CELLS / 2 ? 255 : 0;
        forces[i][1] = abs(i % WIDTH - 8) < 3 && abs(i / WIDTH - 9) < 4 ? 0.5 : 0;
    }
    const int port = free_port();
    open_player_with("mirror --camera none --jitter %d --save-input jitter.txt --set camera.vividness=0 "
                     "--set camera.tint=1,1,1",
                     port);
    const int first = wire_connect(port, SOCK_STREAM), second = wire_connect(port, SOCK_STREAM);
    send_matrix(first, 4, 0, argb);
    play_until(field_near(FIELD_DYE, 0.5, 0.25, 0) > 0.05);
    assert_true(field_near(FIELD_DYE, 0.5, 0.25, 2) == 0 && field_near(FIELD_DYE, 0.5, 0.75, 2) > 0.05);
    send_matrix(second, 2, 3, forces);
    play_until(field_near(FIELD_VELOCITY, 0.27, 0.5, 1) < -0.2);
    send_matrix(first, 1, 0, walls);
    play_until(field_near(FIELD_SOLID, 0.95, 0.25, 0) == 1);
    assert_near(field_near(FIELD_SOLID, 0.95, 0.75, 0), 0, 0);

    static const char message[] = "JMMP\x19\0\0\0\0\0\0\x19\0\0\0\1sview.bloom\0f\x3f\0\0\0\0\0"
                                  "PMMJ\0\0\0\x21\0\0\0\x21\0\0\0\1s/undine/smoke/drag\0l\0\0\0\3";
    wire_send(second, message, sizeof message);
    play_until(acting_scene()->view.bloom == 0.5 && acting_scene()->smoke.drag == 3);
    assert_int_equal(player.remote->dropped, 0);
    close(first), close(second);
    const int64_t steps = player.show.steps;
    const Field velocity = read_field(player.show.world, FIELD_VELOCITY);
    close_player();
    assert_replays_to("jitter.txt", steps, velocity);
}

static void bad_and_stalled_senders_block_nothing(void **state)
{
    static float forces[CELLS][2] = {[100] = {NAN, 0}};
    const int port = free_port();
    open_player_with("ink --jitter %d", port);
    Text bytes = {0};
    wire_add_matrix(&bytes, 2, 2, WIDTH, HEIGHT, forces);
    int wires[4];
    for (int i = 0; i < 4; i++) wires[i] = wire_connect(port, SOCK_STREAM);
    wire_send(wires[0], bytes.chars, bytes.length / 2);
    wire_send(wires[1], bytes.chars, bytes.length);
    wire_send(wires[2], "GET / HTTP/1.1\r\n", 16);
    memset(bytes.chars + 284, 0x7f, 4);
    wire_send(wires[3], bytes.chars, 296);
    play_until(player.remote->dropped == 3);
    assert_near(world_speed(player.show.world), 0, 0);
    forces[100][0] = 1;
    send_matrix(wires[1], 2, 2, forces);
    play_until(world_speed(player.show.world) > 0);
    play_until(player.remote->dropped == 4);
    for (int i = 0; i < 4; i++) close(wires[i]);
    free(bytes.chars);
    close_player();
}

static bool has_bytes(int wire)
{
    return poll(&(struct pollfd){wire, POLLIN, 0}, 1, 0) > 0;
}

static double big_endian_double(const uint8_t *bytes)
{
    uint64_t bits;
    double value;
    memcpy(&bits, bytes, sizeof bits);
    memcpy(&value, &(uint64_t){be64toh(bits)}, sizeof value);
    return value;
}

static bool count_packet(void *count, const uint8_t *bytes, size_t size)
{
    return ++*(atomic_int *)count;
}

static Channel *open_receiver(int port, atomic_int *count)
{
    char address[16];
    Endpoint endpoint;
    Error error;
    snprintf(address, sizeof address, "%d", port);
    assert_ok(endpoint_parse(address, &endpoint, &error), error);
    const Protocol protocol = {"test", count, 4, jitter_packet_size, count_packet, NULL, jitter_reply};
    Channel *channel = channel_open(&endpoint, true, protocol, &error);
    assert_ok(channel, error);
    return channel;
}

/* The senders are as strict as the SDK allows: each reads its reply before it sends again. */
static void each_matrix_gets_a_latency_packet(void **state)
{
    static const uint8_t walls[CELLS];
    static const char message[] = "JMMP\x19\0\0\0\0\0\0\x19\0\0\0\1sview.bloom\0f\x3f\0\0\0\0\0";
    const int port = free_port();
    open_player_with("ink --jitter %d", port);
    const int wires[2] = {wire_connect(port, SOCK_STREAM), wire_connect(port, SOCK_STREAM)};
    for (int i = 0; i < 6; i++) {
        const int wire = wires[i % 2];
        Text bytes = {0};
        jitter_pack_picture(&bytes, &(Picture){WIDTH / 4, HEIGHT, (uint8_t *)walls}, 1000.25 + i);
        if (i == 3) bytes.chars[19] = 9; /* a matrix of nine planes is of no use, but its sender waits too */
        const double start = 1000 * clock_seconds();
        wire_send(wire, message, sizeof message);
        wire_send(wire, bytes.chars, bytes.length);
        free(bytes.chars);
        play_until(has_bytes(wire));
        uint8_t reply[64];
        assert_int_equal(recv(wire, reply, sizeof reply, 0), 28);
        assert_memory_equal(reply, "PLMJ", 4);
        assert_near(big_endian_double(reply + 4), 1000.25 + i, 0);
        assert_between(big_endian_double(reply + 12), start, big_endian_double(reply + 20));
        assert_between(big_endian_double(reply + 20), start, 1000 * clock_seconds());
        assert_false(has_bytes(wires[1 - i % 2]));
    }
    close(wires[0]), close(wires[1]);
    close_player();
}

static void a_little_endian_sender_gets_a_little_endian_reply(void **state)
{
    uint8_t matrix[296] = "JMTX\x20\1\0\0JMTX\x20\1\0\0";
    memcpy(matrix + 288, &(double){7.5}, 8);
    Text reply = {0};
    jitter_reply(matrix, sizeof matrix, 2, 3, &reply);
    assert_int_equal(reply.length, 28);
    assert_memory_equal(reply.chars, "JMLP", 4);
    assert_memory_equal(reply.chars + 4, ((double[]){7.5, 2000, 3000}), 24);
    free(reply.chars);
}

/* With a small receive buffer, far fewer replies fit than are due. Those that come must be whole. */
static void a_sender_that_reads_no_replies_is_served(void **state)
{
    enum { MATRICES_SENT = 3000 };
    static atomic_int taken;
    const int port = free_port();
    Channel *channel = open_receiver(port, &taken);
    const int wire = wire_connect(port, SOCK_STREAM);
    setsockopt(wire, SOL_SOCKET, SO_RCVBUF, &(int){2048}, sizeof(int));
    Text bytes = {0};
    wire_add_matrix(&bytes, 1, 0, 2, 2, "abcd");
    for (int i = 0; i < MATRICES_SENT; i++) wire_send(wire, bytes.chars, bytes.length);
    for (int tries = 0; taken < MATRICES_SENT && tries < 12000; tries++) usleep(10000);
    assert_int_equal(taken, MATRICES_SENT);
    for (int i = 0; i < 200; i++) {
        char reply[28];
        assert_int_equal(recv(wire, reply, sizeof reply, MSG_WAITALL), sizeof reply);
        assert_memory_equal(reply, "PLMJ", 4);
    }
    assert_int_equal(channel_dropped(channel), 0);
    free(bytes.chars);
    close(wire);
    channel_close(channel);
}

/* Checks the header, and gives the cells. */
static uint32_t *receive_matrix(int listener, uint32_t planes, uint32_t type, uint32_t width, uint32_t height,
                                int *wire)
{
    play_until(has_bytes(listener));
    *wire = accept(listener, NULL, NULL);
    play_until(has_bytes(*wire));
    uint32_t header[74];
    const uint32_t cell = planes * (type ? 4 : 1);
    assert_int_equal(recv(*wire, header, sizeof header, MSG_WAITALL), 296);
    assert_memory_equal(header, "JMTX\x20\1\0\0XTMJ\0\0\1\x20", 16);
    const uint32_t wanted[][2] = {{16, planes},
                                  {20, type},
                                  {24, 2},
                                  {28, width},
                                  {32, height},
                                  {156, cell},
                                  {160, cell * width},
                                  {284, cell * width * height}};
    for (int i = 0; i < COUNT_OF(wanted); i++) assert_int_equal(ntohl(header[wanted[i][0] / 4]), wanted[i][1]);
    uint32_t *cells = malloc(wanted[7][1]);
    assert_int_equal(recv(*wire, cells, wanted[7][1], MSG_WAITALL), wanted[7][1]);
    return cells;
}

static double float_at(const uint32_t *cells, int index)
{
    float value;
    memcpy(&value, &(uint32_t){ntohl(cells[index])}, 4);
    return value;
}

static void matrices_go_out_and_a_slow_peer_loses_frames(void **state)
{
    scratch_file(
        "wind.ini",
        "[domain]\nsize = 1.6 0.9\nwalls = periodic\n[fill]\nbox = -1 -1 2 2\nvelocity = 0.8 0.9\ndye = 1 0 0\n"
        "[particles]\ncount = 300\nbox = 0.1 0.7 0.2 0.8\nspring = 1000\n[layer dye]\n[view]\ndither = off\n");
    int ports[3], wires[3];
    for (int i = 0; i < 3; i++) ports[i] = free_port();
    open_player_with("wind.ini --quality medium --jitter-colour %d --jitter-velocity %d --jitter-particles %d",
                     ports[0], ports[1], ports[2]);
    for (int kind = 2; kind >= 0; kind--) {
        const int listener = wire_listen(ports[kind], SOCK_STREAM);
        uint32_t *cells = kind == 0   ? receive_matrix(listener, 4, 0, 320, 180, wires)
                          : kind == 1 ? receive_matrix(listener, 2, 2, 64, 36, wires + 1)
                                      : receive_matrix(listener, 3, 2, 300, 1, wires + 2);
        if (kind == 0) assert_memory_equal(cells + 5000, "\xff\xff\0\0", 4);
        if (kind > 0) assert_near(float_at(cells, 600), kind == 1 ? 0.5 : 0.1, kind == 1 ? 1e-3 : 0.06);
        if (kind > 0) assert_near(float_at(cells, 601), kind == 1 ? -1 : 0.16, kind == 1 ? 1e-3 : 0.08);
        free(cells);
        close(listener);
    }
    /* Nobody reads now. */
    const MatrixOutput *colour = &player.remote->peers.outputs[MATRIX_COLOUR];
    play_until(1000 * player.show.seconds > colour->milliseconds + 1000);
    for (int i = 0; i < 3; i++) close(wires[i]);
    close_player();
}

static void halves_round_as_ieee_754_says(void **state)
{
    static const struct {
        float value;
        int bits;
    } known[] = {{0, 0},         {1, 0x3c00},   {-2, 0xc000},      {65504, 0x7bff},
                 {1e9F, 0x7bff}, {0x1p-24F, 1}, {0x1p-14F, 0x400}, {0.33333334F, 0x3555}};
    uint8_t bytes[2];
    for (int i = 0; i < COUNT_OF(known); i++) {
        half_write(bytes, 1, 0, known[i].value);
        assert_int_equal(256 * bytes[0] + bytes[1], known[i].bits);
    }
    uint32_t seed = 5;
    for (int i = 0; i < 10000; i++) {
        const float value = random_between(&seed, -1, 1) * exp2f(random_between(&seed, -20, 15));
        half_write(bytes, 1, 0, value);
        assert_near(half_read(bytes, 1, 0), value, fmax(fabs((double)value) * 0x1p-11, 0x1.01p-25));
    }
}

static void news_arrives_as_it_was_sent(void **state)
{
    static uint8_t pixels[CELLS][4];
    static float motion[CELLS][2];
    uint32_t seed = 9;
    for (int i = 0; i < 4 * CELLS; i++)
        pixels[i / 4][i % 4] = i % 4 == 3 ? 255 : (uint8_t)random_between(&seed, 0, 256);
    for (int i = 0; i < 2 * CELLS; i++) motion[i / 2][i % 2] = random_between(&seed, -2, 2);
    const LinkUpdate update = {{WIDTH, HEIGHT, pixels[0]},
                               false,
                               {2, {WIDTH, HEIGHT, 1}, 2, motion[0]},
                               {{{0.1F, 0.2F}, {0.3F, 0.4F}, 0.5F, 0.6F, 1, TOOL_POUR}},
                               1};
    Text bytes = {0};
    PeerMessage received = {0};
    link_pack(&bytes, &update);
    uint8_t *packet = (uint8_t *)bytes.chars;
    assert_int_equal(link_packet_size(packet, bytes.length), bytes.length);
    assert_true(link_unpack(packet, bytes.length, &received));
    assert_memory_equal(received.pictures[PEER_PICTURE].rgba, pixels, sizeof pixels);
    assert_memory_equal(received.strokes, update.strokes, sizeof(Stroke));
    for (int i = 0; i < 2 * CELLS; i++)
        assert_near(motion_picture_read(received.pictures[PEER_MOTION].rgba + 4L * (i / 2), i % 2),
                    motion[i / 2][i % 2], 1e-3);
    packet[16]++;
    assert_false(link_unpack(packet, bytes.length, &received));
    packet[19]++;
    assert_int_equal(link_packet_size(packet, bytes.length), 0);
    peer_message_free(&received);
    free(bytes.chars);
}

static void two_copies_stir_one_another_and_meet_again(void **state)
{
    const int port = free_port();
    assert_int_equal(shell("ffmpeg -v error -y -f lavfi -i 'testsrc2=160x90:r=30:d=4,scroll=h=0.01' clip.mp4").status,
                     0);
    open_player_with("mirror --camera none --link-listen %d --set domain.walls=periodic", port);
    for (int visit = 0; visit < 2; visit++) {
        const pid_t other = peer_start(
            "undine mirror --link %d --camera clip.mp4 --size 160x90 --overwrite --save-input other.txt" SMALL, port);
        /* The other side's picture scrolls left, and is flipped there. */
        play_until(field_near(FIELD_VELOCITY, 0.5, 0.5, 0) > 0.3 && dye_near(0.5, 0.5) > 0.1);
        send_event(finger_event(SDL_FINGERDOWN, 1, 0.125F, 0.25F));
        play_until(file_has("other.txt", "stroke 0.125 0.25 "));
        send_event(finger_event(SDL_FINGERUP, 1, 0.125F, 0.25F));
        peer_stop(other);
        play_until(player.show.world->cameras[REMOTE_CAMERA].colour_seconds <= 0);
        send_event(key_event(SDLK_r));
        frame();
        assert_near(world_speed(player.show.world), 0, 0);
    }
    close_player();
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(matrices_and_messages_come_in),
                                       cmocka_unit_test(bad_and_stalled_senders_block_nothing),
                                       cmocka_unit_test(each_matrix_gets_a_latency_packet),
                                       cmocka_unit_test(a_little_endian_sender_gets_a_little_endian_reply),
                                       cmocka_unit_test(a_sender_that_reads_no_replies_is_served),
                                       cmocka_unit_test(matrices_go_out_and_a_slow_peer_loses_frames),
                                       cmocka_unit_test(halves_round_as_ieee_754_says),
                                       cmocka_unit_test(news_arrives_as_it_was_sent),
                                       cmocka_unit_test(two_copies_stir_one_another_and_meet_again)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
