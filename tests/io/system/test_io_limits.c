/* What exceeds a queue or a table of the input and output code is reported. */
#include <fcntl.h>
#include <semaphore.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "io/net/osc.h"
#include "io/net/tuio.h"
#include "io/video/picture_queue.h"
#include "support/commands.h"

static int saved_stderr;

static void begin_capturing_log(void)
{
    saved_stderr = dup(STDERR_FILENO);
    const int file = open(scratch_file("log.txt", ""), O_WRONLY | O_TRUNC);
    dup2(file, STDERR_FILENO);
    close(file);
}

static void expect_in_log(const char *words)
{
    dup2(saved_stderr, STDERR_FILENO);
    close(saved_stderr);
    expect_run(0, words, "cat log.txt");
}

static void count_presses(void *context, int tracker, Cursor cursor, CursorChange change)
{
    *(int *)context += change == CURSOR_PRESSES;
}

static void a_finger_past_the_limit_fails_its_frame(void **state)
{
    static int presses;
    static Tuio tuio = {count_presses, &presses};
    tuio_begin_packet(&tuio, 1, 1);
    for (int id = 1; id <= MOST_CURSORS + 1; id++) {
        assert_true(
            tuio_handle_message(&tuio, &(Message){"/tuio/2Dcur", 4, {{"set", 0}, {NULL, id}, {NULL, 0}, {NULL, 0}}}));
        assert_int_equal(tuio_handle_message(&tuio, &(Message){"/tuio/2Dcur", 2, {{"fseq", 0}, {NULL, id}}}),
                         id <= MOST_CURSORS);
    }
    assert_int_equal(presses, MOST_CURSORS);
}

static void an_osc_message_is_sent_if_a_datagram_holds_it_and_logged_if_not(void **state)
{
    static char text[70001], received[70001];
    int ends[2];
    assert_int_equal(socketpair(AF_UNIX, SOCK_DGRAM | SOCK_NONBLOCK, 0, ends), 0);
    memset(text, 'a', 20000);
    osc_send(ends[0], &(Message){"/long", 1, {{text, 0}}});
    assert_int_equal(recv(ends[1], received, sizeof received, 0), 8 + 4 + 20004);

    memset(text, 'a', 70000);
    begin_capturing_log();
    osc_send(ends[0], &(Message){"/long", 1, {{text, 0}}});
    expect_in_log("/long: it has 70016 bytes, and the limit is 65504");
    close(ends[0]);
    close(ends[1]);
}

/* Holds its first picture until it is released. */
typedef struct {
    sem_t has_begun, may_go_on;
    int written;
    int64_t last_index;
} SlowSink;

static bool write_slowly(void *context, const Picture *picture, int64_t index, Error *error)
{
    SlowSink *sink = context;
    sink->last_index = index;
    return sink->written++ > 0 || (sem_post(&sink->has_begun) == 0 && sem_wait(&sink->may_go_on) == 0);
}

static bool finish_sink(void *context, bool ok, Error *error)
{
    return ok;
}

static void frames_that_a_slow_encoder_misses_are_counted(void **state)
{
    SlowSink sink = {0};
    sem_init(&sink.has_begun, 0, 0);
    sem_init(&sink.may_go_on, 0, 0);
    Error error;
    const Picture picture = {1, 1, (uint8_t[4]){0}};
    PictureQueue *queue = picture_queue_open((PictureSink){&sink, write_slowly, finish_sink}, true, &error);
    assert_true(picture_queue_add(queue, &picture, 0, &error));
    sem_wait(&sink.has_begun);
    for (int index = 1; index < 20; index++) assert_true(picture_queue_add(queue, &picture, index, &error));
    sem_post(&sink.may_go_on);
    begin_capturing_log();
    const bool closed = picture_queue_close(queue, &error);
    expect_in_log("11 frames were dropped");
    assert_true(closed);
    assert_int_equal(sink.written, 20 - 11);
    assert_int_equal(sink.last_index, 19);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_finger_past_the_limit_fails_its_frame),
        cmocka_unit_test(an_osc_message_is_sent_if_a_datagram_holds_it_and_logged_if_not),
        cmocka_unit_test(frames_that_a_slow_encoder_misses_are_counted)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
