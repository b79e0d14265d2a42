/* The processes (ranks) that share one simulation. The library sees only this interface, which src/io/cluster
 * implements with MPI. All ranks make the same calls in the same order. A failure to communicate ends the job, so no
 * call reports one. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef enum { MERGE_BITS, MERGE_SUMS } Merging; /* the all-reduce of 32-bit words: bitwise or, or integer sum */
/* Load balancing: by measured time, by counted work, never, or (for tests) at every opportunity. */
typedef enum { BALANCE_TIMED, BALANCE_COUNTED, BALANCE_FIXED, BALANCE_RESTLESS } Balancing;

typedef struct Communicator {
    int rank, size;
    int local_rank, local_size; /* among the ranks on this host */
    void (*merge)(void *words, size_t bytes, Merging merging);
    /* Starts a non-blocking send or receive. The buffer must not be touched until `is_quiet` returns true. */
    void (*post)(int rank, bool sends, void *bytes, size_t size);
    bool (*is_quiet)(void);

    Balancing balancing;
    bool overlaps;
    /* Totals of this rank so far. */
    double wait_seconds, bytes_sent;
    /* Counted work, summed over the intervals between tile updates: of each interval's busiest rank, and of the mean
     * rank. */
    double most_work, mean_work;
} Communicator;

/* The functions below accept NULL, which stands for a single process. */
static inline bool communicator_is_root(const Communicator *communicator)
{
    return !communicator || communicator->rank == 0;
}

void communicator_merge(Communicator *communicator, void *words, size_t bytes, Merging merging);
bool communicator_any(Communicator *communicator, bool flag);
double communicator_sum(Communicator *communicator, double value);
/* The maximum over all ranks, or 0 if that is greater. */
double communicator_max(Communicator *communicator, double value);

enum { MOST_RANKS = 1024 };
/* An all-gather: all[rank] receives the value of each rank. */
void communicator_gather(Communicator *communicator, double value, double all[MOST_RANKS]);
