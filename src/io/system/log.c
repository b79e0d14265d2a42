#include "io/system/log.h"

#include <ctype.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/clock.h"
#include "core/base/hash.h"
#include "core/base/numbers.h"

/* A leaky bucket: `spent` rises by one for each line, and drains with time. */
typedef struct {
    double spent, since; /* the level in lines, and the time at which it held */
} LeakyBucket;

typedef struct {
    uint32_t hash;
    LeakyBucket bucket;
    long long left_out;
} LineKind;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static LineKind kinds[128];
static LeakyBucket overall;
static uint64_t warned[1024]; /* the hashes of the latest warnings */
static size_t warning_count;
static bool has_times, is_without_warnings;

static bool allows(LeakyBucket *bucket, double burst, double seconds_for_line)
{
    const double now = clock_seconds();
    *bucket = (LeakyBucket){fmax(bucket->spent - (now - bucket->since) / seconds_for_line, 0), now};
    return bucket->spent <= burst - 1;
}

/* Finds the line's kind by a hash that skips digits. A new kind replaces the one that has been silent longest. */
static LineKind *kind_of(const char *line)
{
    uint32_t hash = 0;
    for (; *line; line++) hash = isdigit((unsigned char)*line) ? hash : 31 * hash + (unsigned char)*line;
    LineKind *oldest = kinds;
    for (LineKind *kind = kinds; kind < kinds + COUNT_OF(kinds); kind++) {
        if (kind->hash == hash) return kind;
        if (kind->bucket.since < oldest->bucket.since) oldest = kind;
    }
    *oldest = (LineKind){.hash = hash};
    return oldest;
}

static void print_line(const char *line, long long left_out)
{
    char stamp[32] = "", more[64] = "";
    struct tm local;
    const time_t now = time(NULL);
    if (has_times) strftime(stamp, sizeof stamp, "%F %T ", localtime_r(&now, &local));
    if (left_out) snprintf(more, sizeof more, " (and %lld more like it)", left_out);
    fprintf(stderr, "%sundine: %s%s\n", stamp, line, more);
}

/* Text from the network or a file must not forge lines, or steer a terminal. */
static void blank_controls(char *line)
{
    for (; *line; line++)
        if ((unsigned char)*line < ' ') *line = ' ';
}

void log_note(const char *format, ...)
{
    char line[sizeof(Error)];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    blank_controls(line);

    pthread_mutex_lock(&lock);
    LineKind *kind = kind_of(line);
    if (allows(&kind->bucket, 3, 600) && allows(&overall, 30, 10)) {
        print_line(line, kind->left_out);
        kind->left_out = 0;
        kind->bucket.spent++;
        overall.spent++;
    } else {
        kind->left_out++;
    }
    pthread_mutex_unlock(&lock);
}

static bool is_new_warning(const char *line)
{
    const uint64_t hash = hash_bytes(HASH_START, line, strlen(line));
    for (int i = 0; i < COUNT_OF(warned); i++)
        if (warned[i] == hash) return false;
    warned[warning_count++ % COUNT_OF(warned)] = hash;
    return true;
}

void log_warnings(Text *warnings)
{
    pthread_mutex_lock(&lock);
    for (char *rest = warnings->chars, *warning; (warning = strsep(&rest, "\n"));) {
        char line[sizeof(Error) + 16];
        snprintf(line, sizeof line, "warning: %s", warning);
        blank_controls(line);
        if (*warning && !is_without_warnings && is_new_warning(line)) print_line(line, 0);
    }
    pthread_mutex_unlock(&lock);
    free(warnings->chars);
    *warnings = (Text){0};
}

void log_without_warnings(void)
{
    is_without_warnings = true;
}

void log_with_times(void)
{
    has_times = !getenv("JOURNAL_STREAM");
}
