/* A string that grows. Running out of memory is remembered, so callers check once, at the end. */
#pragma once

#include <stddef.h>

#include "core/base/error.h"

typedef struct {
    char *chars; /* NUL-ended once anything was added; the owner frees it */
    size_t length, capacity;
    bool failed;
} Text;

void text_add(Text *text, const char *chars, size_t count);
void text_print(Text *text, const char *format, ...) PRINTF_LIKE(2);

/* Hands the string to the caller, who frees it; NULL if memory ran out. */
char *text_finish(Text *text, Error *error);
