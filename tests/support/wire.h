/* Peers on loopback, and the bytes that they send. */
#pragma once

#include <sys/types.h>

#include "core/base/text.h"
#include "support/support.h"

/* A port that is free for both TCP and UDP. */
int free_port(void);

/* Blocking sockets. */
int wire_connect(int port, int type);
int wire_listen(int port, int type);
void wire_send(int descriptor, const void *bytes, size_t size);

/* An OSC message of floats, laid out by hand. */
void wire_send_floats(int descriptor, const char *address, const float *values, int count);

/* A Jitter matrix as jit.net.send lays it out, with 8 bytes of padding after each row. `cells` are in host order. */
void wire_add_matrix(Text *bytes, int planes, int type, int width, int height, const void *cells);

/* Runs a command line as `shell` does, without waiting for it. */
pid_t peer_start(const char *format, ...) PRINTF_LIKE(1);
bool peer_has_ended(pid_t peer);
void peer_stop(pid_t peer);
