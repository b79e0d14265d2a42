#include "io/net/socket.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

bool endpoint_parse(const char *text, Endpoint *endpoint, Error *error)
{
    const char *colon = strrchr(text, ':'), *digits = colon ? colon + 1 : text;
    const long port = strtol(digits, NULL, 10);
    const int bracket = *text == '[', length = colon ? (int)(colon - text) : 0;
    if (digits[strspn(digits, "0123456789")] || port < 1 || port > 65535 || length >= (int)sizeof endpoint->host ||
        (bracket && (length < 3 || text[length - 1] != ']')) || strpbrk(text, "/ "))
        return REFUSE(error, "expected a port from 1 to 65535, or ADDRESS:PORT, but found \"%s\"", text);
    snprintf(endpoint->host, sizeof endpoint->host, "%.*s", length ? length - 2 * bracket : 9,
             length ? text + bracket : "127.0.0.1");
    snprintf(endpoint->port, sizeof endpoint->port, "%ld", port);
    snprintf(endpoint->name, sizeof endpoint->name, bracket ? "[%s]:%ld" : "%s:%ld", endpoint->host, port);
    return true;
}

static void set_option(int descriptor, int level, int name, int value)
{
    setsockopt(descriptor, level, name, &value, sizeof value);
}

static bool attach(int descriptor, const struct addrinfo *found, bool listens)
{
    const bool is_stream = found->ai_socktype == SOCK_STREAM;
    if (!listens && !is_stream) set_option(descriptor, SOL_SOCKET, SO_BROADCAST, 1);
    if (!listens) return connect(descriptor, found->ai_addr, found->ai_addrlen) == 0 || errno == EINPROGRESS;
    /* SO_REUSEADDR is only for TCP: with UDP it would let two programs share a port unnoticed. */
    set_option(descriptor, SOL_SOCKET, is_stream ? SO_REUSEADDR : SO_RCVBUF, is_stream ? 1 : 1 << 20);
    return bind(descriptor, found->ai_addr, found->ai_addrlen) == 0 && (!is_stream || listen(descriptor, 8) == 0);
}

static int open_socket(const Endpoint *endpoint, int type, bool listens, Error *error)
{
    struct addrinfo *all;
    const struct addrinfo hints = {.ai_flags = AI_NUMERICSERV, .ai_socktype = type};
    const int code = getaddrinfo(endpoint->host, endpoint->port, &hints, &all);
    if (code != 0) {
        REFUSE(error, "cannot find the host \"%s\": %s", endpoint->host, gai_strerror(code));
        return -1;
    }
    /* Prefer IPv4, since most show equipment speaks nothing else, even where a name has both kinds of address. */
    const struct addrinfo *found = all;
    while (found->ai_family != AF_INET && found->ai_next) found = found->ai_next;
    const int descriptor = socket(found->ai_family, type | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    const bool good = descriptor >= 0 && attach(descriptor, found, listens);
    const int cause = errno;
    freeaddrinfo(all);
    if (good) return descriptor;
    if (descriptor >= 0) close(descriptor);
    const char *kind = type == SOCK_STREAM ? "TCP" : "UDP";
    if (cause == EADDRINUSE)
        REFUSE(error, "%s port %s of %s is taken; end the program that has it, or choose another", kind, endpoint->port,
               endpoint->host);
    else
        REFUSE(error, "cannot %s %s %s: %s", listens ? "listen on" : "reach", kind, endpoint->name, strerror(cause));
    return -1;
}

int socket_listen(const Endpoint *endpoint, int type, Error *error)
{
    return open_socket(endpoint, type, true, error);
}

int socket_connect(const Endpoint *endpoint, int type, Error *error)
{
    return open_socket(endpoint, type, false, error);
}

void socket_tune_stream(int stream)
{
    set_option(stream, IPPROTO_TCP, TCP_NODELAY, 1);
    set_option(stream, SOL_SOCKET, SO_KEEPALIVE, 1);
    set_option(stream, IPPROTO_TCP, TCP_KEEPIDLE, 10);
    set_option(stream, IPPROTO_TCP, TCP_KEEPINTVL, 5);
    set_option(stream, IPPROTO_TCP, TCP_KEEPCNT, 3);
    /* Keep the kernel's send queue short, since a frame in it can no longer be replaced by a newer one. */
    set_option(stream, IPPROTO_TCP, TCP_NOTSENT_LOWAT, 1 << 16);
}
