/* Invariants: conditions that only a bug in Undine can break. Bad input is refused with an Error instead.
 * Test and fuzz builds define UNDINE_ASSERTIONS and abort. Other builds only compile the condition, since the library
 * never prints or exits. */
#pragma once

#ifdef UNDINE_ASSERTIONS
#include <stdio.h>
#include <stdlib.h>

static inline _Noreturn void assertion_failed(const char *condition, const char *file, int line)
{
    fprintf(stderr, "%s:%d: assertion failed: %s\n", file, line, condition);
    abort();
}

#define ASSERT(condition) ((condition) ? (void)0 : assertion_failed(#condition, __FILE__, __LINE__))
#else
#define ASSERT(condition) ((void)sizeof(!(condition)))
#endif
