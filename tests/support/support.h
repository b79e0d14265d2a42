/* What every test needs: cmocka, scratch folders, reference data, shell commands and seeded random numbers. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "core/base/error.h"

#define assert_ok(call, error)                                                                                         \
    do {                                                                                                               \
        if (!(call)) stop_test(__FILE__, __LINE__, "%s", (error).message);                                             \
    } while (0)

/* Where UNDINE_BOUNDS_LOG names a file, these two append a line to it for each check: the place in the source, the
 * value, both bounds and the expression, separated by tabs. tests/support/list_slack.py sums that file up. */
#define assert_between(value, low, high) check_between(value, low, high, #value, __FILE__, __LINE__)
#define assert_near(value, wanted, within) assert_between(value, (wanted) - (within), (wanted) + (within))
#define assert_contains(text, part) check_contains(text, part, __FILE__, __LINE__)

_Noreturn void stop_test(const char *file, int line, const char *format, ...) PRINTF_LIKE(3);
void check_between(double value, double low, double high, const char *name, const char *file, int line);
void check_contains(const char *text, const char *part, const char *file, int line);

/* A path in a folder that is removed when the test program ends. Valid until then. */
const char *scratch_path(const char *name);
const char *scratch_file(const char *name, const char *text);

/* A path in the reference data (UNDINE_DATA, else ../shared/data). Skips the test where the file is absent. */
const char *data_path(const char *name);

typedef struct {
    int status;
    char output[1 << 15]; /* standard output and standard error together */
} ShellResult;

/* Runs a command line in the scratch folder, with the program under test on the PATH as `undine`. */
ShellResult shell(const char *format, ...) PRINTF_LIKE(1);

/* Uniform in [low, high); advances the seed. */
float random_between(uint32_t *seed, float low, float high);
