#include "core/compute/group_trial.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A step may launch one kernel for a few kinds of work in a cycle. A turn of 6 launches for each size covers whole
 * cycles of 1, 2 or 3. Each size has two turns, in the order ABCD DCBA, which cancels a steady change of the clock. */
enum { MOST_SIZES = 4, TURN = 6, SAMPLES = 2 * TURN, MOST_LAUNCHES = MOST_SIZES * SAMPLES };
enum { OUTLIERS = 2 };        /* the slowest samples of each size are dropped: the GPU also serves other programs */
enum { FEWEST_ITEMS = 4096 }; /* a smaller launch fills no GPU, and its time is the driver's overhead */
enum { LINE_SIZE = 128 };

static const double least_gain = 0.03; /* a smaller one may be noise */

/* Launches have one shape if they agree in their width, and in their rows within a factor of two. */
typedef struct Trial {
    struct Trial *next;
    int width, log_rows;
    int chosen; /* 0 until the trial ends */
    int launches;
    cl_event events[MOST_LAUNCHES];
    int64_t rows[MOST_LAUNCHES];
} Trial;

struct GroupTrials {
    char kernel[64];
    int sizes[MOST_SIZES], size_count; /* the usual size is first */
    Trial *first;
    char cache_path[];
};

GroupTrials *group_trials_create(const char *kernel, GroupLimits limits, const char *cache_path)
{
    const size_t path_size = strlen(cache_path) + 1;
    GroupTrials *trials = calloc(1, sizeof *trials + path_size);
    if (!trials) return NULL;
    snprintf(trials->kernel, sizeof trials->kernel, "%s", kernel);
    memcpy(trials->cache_path, cache_path, path_size);
    trials->sizes[trials->size_count++] = limits.usual;
    for (int size = 32; size <= 256 && size <= limits.largest && trials->size_count < MOST_SIZES; size *= 2)
        if (size != limits.usual && size % limits.multiple == 0) trials->sizes[trials->size_count++] = size;
    if (trials->size_count > 1) return trials;
    free(trials);
    return NULL;
}

static void release_events(Trial *trial)
{
    for (int i = 0; i < trial->launches; i++)
        if (trial->events[i]) clReleaseEvent(trial->events[i]);
    trial->launches = 0;
}

void group_trials_free(GroupTrials *trials)
{
    while (trials && trials->first) {
        Trial *trial = trials->first;
        trials->first = trial->next;
        release_events(trial);
        free(trial);
    }
    free(trials);
}

static void print_choice(const GroupTrials *trials, const Trial *trial, int size, char line[LINE_SIZE])
{
    snprintf(line, LINE_SIZE, "%s %d %d %d\n", trials->kernel, trial->width, trial->log_rows, size);
}

/* Returns 0 if there is none. Only a line that this trial could have written counts, so damage does no harm. */
static int load_choice(const GroupTrials *trials, const Trial *trial)
{
    FILE *file = fopen(trials->cache_path, "re");
    if (!file) return 0;
    int size = 0;
    char line[LINE_SIZE], possible[LINE_SIZE];
    while (!size && fgets(line, sizeof line, file))
        for (int i = 0; i < trials->size_count; i++) {
            print_choice(trials, trial, trials->sizes[i], possible);
            if (strcmp(line, possible) == 0) size = trials->sizes[i];
        }
    fclose(file);
    return size;
}

/* Appends, so that processes may share the file. The first newline ends a line that a power cut left unfinished. */
static void store_choice(const GroupTrials *trials, const Trial *trial)
{
    FILE *file = fopen(trials->cache_path, "ae");
    if (!file) return;
    char line[LINE_SIZE];
    print_choice(trials, trial, trial->chosen, line);
    fprintf(file, "\n%s", line);
    fclose(file);
}

static Trial *trial_for(GroupTrials *trials, int width, int64_t rows)
{
    const int log_rows = ilogb((double)rows);
    Trial *trial = trials->first;
    while (trial && (trial->width != width || trial->log_rows != log_rows)) trial = trial->next;
    if (trial || !(trial = malloc(sizeof *trial))) return trial;
    *trial = (Trial){.next = trials->first, .width = width, .log_rows = log_rows};
    trial->chosen = load_choice(trials, trial);
    trials->first = trial;
    return trial;
}

static int size_of_launch(const GroupTrials *trials, int launch)
{
    const int turn = launch / TURN;
    return trials->sizes[turn < trials->size_count ? turn : 2 * trials->size_count - 1 - turn];
}

static bool is_running(cl_event event)
{
    cl_int state = CL_COMPLETE;
    if (event) clGetEventInfo(event, CL_EVENT_COMMAND_EXECUTION_STATUS, sizeof state, &state, NULL);
    return state > CL_COMPLETE; /* a failure is negative */
}

/* Returns infinity if the driver gives no time. */
static double nanoseconds_of(cl_event event)
{
    cl_ulong start = 0, end = 0;
    if (!event ||
        clGetEventProfilingInfo(event, CL_PROFILING_COMMAND_START, sizeof start, &start, NULL) != CL_SUCCESS ||
        clGetEventProfilingInfo(event, CL_PROFILING_COMMAND_END, sizeof end, &end, NULL) != CL_SUCCESS)
        return INFINITY;
    return end > start ? (double)(end - start) : INFINITY;
}

static int ascending(const void *first, const void *second)
{
    const double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}

/* A trimmed sum of the times for one row. */
static double cost_of(const GroupTrials *trials, const Trial *trial, int size)
{
    double samples[SAMPLES], sum = 0;
    int count = 0;
    for (int i = 0; i < trial->launches; i++)
        if (size_of_launch(trials, i) == size)
            samples[count++] = nanoseconds_of(trial->events[i]) / (double)trial->rows[i];
    qsort(samples, (size_t)count, sizeof *samples, ascending);
    for (int i = 0; i < count - OUTLIERS; i++) sum += samples[i];
    return sum;
}

static void conclude(const GroupTrials *trials, Trial *trial)
{
    trial->chosen = trials->sizes[0];
    double least = (1 - least_gain) * cost_of(trials, trial, trial->chosen);
    if (isfinite(least)) {
        for (int i = 1; i < trials->size_count; i++) {
            const double cost = cost_of(trials, trial, trials->sizes[i]);
            if (cost < least) trial->chosen = trials->sizes[i];
            least = fmin(cost, least);
        }
        store_choice(trials, trial);
    }
    release_events(trial);
}

int group_trials_choose(GroupTrials *trials, int width, int64_t rows, cl_event **timed)
{
    Trial *trial = width * rows < FEWEST_ITEMS ? NULL : trial_for(trials, width, rows);
    if (!trial) return trials->sizes[0];
    if (trial->chosen) return trial->chosen;
    if (trial->launches < trials->size_count * SAMPLES) {
        trial->rows[trial->launches] = rows;
        *timed = &trial->events[trial->launches];
        return size_of_launch(trials, trial->launches++);
    }
    /* The queue is in order, so the last launch ends last. */
    if (is_running(trial->events[trial->launches - 1])) return trials->sizes[0];
    conclude(trials, trial);
    return trial->chosen;
}
