/* Addresses, and sockets that never block. */
#pragma once

#include <sys/socket.h>

#include "core/base/error.h"

typedef struct {
    char host[256], port[8];
    char name[272]; /* for messages */
} Endpoint;

/* "[HOST:]PORT", with an IPv6 host in brackets. Without a host it is loopback. */
bool endpoint_parse(const char *text, Endpoint *endpoint, Error *error);

/* `type` is SOCK_DGRAM or SOCK_STREAM. Both return a descriptor, or -1 on failure, and may wait for a name server. */
int socket_listen(const Endpoint *endpoint, int type, Error *error);
/* A stream is connected once it can be written to. */
int socket_connect(const Endpoint *endpoint, int type, Error *error);

/* Turns off Nagle's algorithm, and turns on keep-alive probes that notice a vanished peer within half a minute. */
void socket_tune_stream(int stream);
