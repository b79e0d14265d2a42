/* How failures travel: a function returns false or NULL, and fills its caller's Error. */
#pragma once

#include <stdbool.h>

#define PRINTF_LIKE(position) __attribute__((format(printf, position, (position) + 1)))

/* The values are the program's exit statuses. */
typedef enum { STATUS_OK = 0, STATUS_FAILED = 1, STATUS_BAD_INPUT = 2 } Status;

typedef struct {
    Status status;
    char message[2048]; /* names the cause and, where there is one, the cure */
} Error;

void error_set(Error *error, Status status, const char *format, ...) PRINTF_LIKE(3);

/* Puts text before the message, such as the file and line. */
void error_prefix(Error *error, const char *format, ...) PRINTF_LIKE(2);
/* Puts text after the message, such as what became of a file. */
void error_append(Error *error, const char *format, ...) PRINTF_LIKE(2);

static inline bool error_false(void)
{
    return false;
}

/* These evaluate to false, for `return FAIL(...)`. FAIL is for trouble while running, and REFUSE for bad input. */
#define FAIL(error, ...) (error_set(error, STATUS_FAILED, __VA_ARGS__), error_false())
#define REFUSE(error, ...) (error_set(error, STATUS_BAD_INPUT, __VA_ARGS__), error_false())
#define OUT_OF_MEMORY(error) FAIL(error, "out of memory: close other programs, or use fewer cells or pixels")
