/* Addresses that libavformat opens. */
#pragma once

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

#include "core/base/error.h"

enum { SHOWN_ADDRESS_SIZE = 128 };

static inline bool is_stream_address(const char *text)
{
    const char *end = text;
    while (isalnum((unsigned char)*end) || *end == '+') end++;
    return end > text && strncmp(end, "://", 3) == 0;
}

/* Refuses a scheme that libavformat lacks. */
bool stream_address_check(const char *address, Error *error);

/* Writes only the scheme, the host and the port, since the rest may hold a password or a stream key. */
void stream_address_shown(const char *address, char shown[SHOWN_ADDRESS_SIZE]);
