#include "support/wire.h"

#include <arpa/inet.h>
#include <libgen.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_PEERS = 64 };

static pid_t peers[MOST_PEERS];

static struct sockaddr_in loopback(int port)
{
    return (struct sockaddr_in){.sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
}

static int open_on(int port, int type, bool listens)
{
    const struct sockaddr_in address = loopback(port);
    const int descriptor = socket(AF_INET, type | SOCK_CLOEXEC, 0);
    if ((listens ? bind : connect)(descriptor, (const struct sockaddr *)&address, sizeof address) == 0 &&
        (!listens || type != SOCK_STREAM || listen(descriptor, 4) == 0))
        return descriptor;
    close(descriptor);
    return -1;
}

int wire_connect(int port, int type)
{
    return open_on(port, type, false);
}

int wire_listen(int port, int type)
{
    return open_on(port, type, true);
}

/* Below the ports that the system hands out, and apart from those of a test that runs beside this one. */
int free_port(void)
{
    static int count;
    for (;;) {
        const int port = 10000 + (getpid() * 100 + count++) % 20000;
        const int stream = wire_listen(port, SOCK_STREAM), datagrams = wire_listen(port, SOCK_DGRAM);
        if (stream >= 0) close(stream);
        if (datagrams >= 0) close(datagrams);
        if (stream >= 0 && datagrams >= 0) return port;
    }
}

void wire_send(int descriptor, const void *bytes, size_t size)
{
    assert_int_equal(send(descriptor, bytes, size, MSG_NOSIGNAL), size);
}

static void add_reversed(Text *bytes, const void *value, size_t size)
{
    while (size-- > 0) text_add(bytes, (const char *)value + size, 1);
}

void wire_send_floats(int descriptor, const char *address, const float *values, int count)
{
    Text bytes = {0};
    text_print(&bytes, "%s", address);
    text_add(&bytes, "\0\0\0\0", 4 - bytes.length % 4);
    text_add(&bytes, ",ffffffff", 1 + (size_t)count);
    text_add(&bytes, "\0\0\0\0", 4 - bytes.length % 4);
    for (int i = 0; i < count; i++) add_reversed(&bytes, values + i, 4);
    wire_send(descriptor, bytes.chars, bytes.length);
    free(bytes.chars);
}

void wire_add_matrix(Text *bytes, int planes, int type, int width, int height, const void *cells)
{
    const int size = type == 0 ? 1 : type == 3 ? 8 : 4, row = planes * size * width;
    int32_t words[71] = {288, planes, type, 2, width, height, [36] = planes * size, row + 8, [68] = (row + 8) * height};
    text_add(bytes, "JMTX\x20\x01\0\0XTMJ", 12);
    for (int i = 0; i < 71; i++) add_reversed(bytes, words + i, 4);
    for (int at = 0; at < row * height; at += size) {
        add_reversed(bytes, (const char *)cells + at, (size_t)size);
        if ((at + size) % row == 0) text_add(bytes, "padding.", 8);
    }
}

static void stop_all(void)
{
    for (int i = 0; i < MOST_PEERS; i++)
        if (peers[i]) peer_stop(peers[i]);
}

pid_t peer_start(const char *format, ...)
{
    char command[2048], line[4096], program[] = UNDINE_PROGRAM;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(command, sizeof command, format, arguments);
    va_end(arguments);
    snprintf(line, sizeof line, "cd '%s' && PATH='%s':$PATH && exec %s", scratch_path(""), dirname(program), command);
    static bool is_set;
    if (!is_set) is_set = atexit(stop_all) == 0;
    pid_t *slot = peers;
    while (*slot) slot++;
    assert_int_equal(posix_spawn(slot, "/bin/sh", NULL, NULL, (char *[]){"sh", "-c", line, NULL}, environ), 0);
    return *slot;
}

bool peer_has_ended(pid_t peer)
{
    siginfo_t info = {0};
    return waitid(P_PID, (id_t)peer, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid == peer;
}

void peer_stop(pid_t peer)
{
    for (int i = 0; i < MOST_PEERS; i++) {
        if (peers[i] != peer || !peer) continue;
        kill(peer, SIGTERM);
        for (int tenth = 0; tenth < 50 && !peer_has_ended(peer); tenth++) usleep(100000);
        kill(peer, SIGKILL);
        waitpid(peer, NULL, 0);
        peers[i] = 0;
    }
}
