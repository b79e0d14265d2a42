/* The processes that share one world's water. The library knows only this of them; src/io/cluster supplies it by MPI.
 * All ranks make the same calls in the same order. A failure to communicate ends the job, so none is reported. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef enum { MERGE_BITS, MERGE_SUMS } Merging; /* of 32-bit words: by or, or as ints */
typedef enum { BALANCE_TIMED, BALANCE_COUNTED, BALANCE_FIXED, BALANCE_RESTLESS } Balancing;

typedef struct Communicator {
    int rank, size;
    int local_rank, local_size; /* on this host */
    void (*merge)(void *words, size_t bytes, Merging merging);
    /* Starts a message to a rank, or from it. Its bytes are left alone until `is_quiet` is true. */
    void (*post)(int rank, bool sends, void *bytes, size_t size);
    bool (*is_quiet)(void);

    Balancing balancing;
    bool overlaps;
    /* This rank's, so far. */
    double wait_seconds, bytes_sent;
    /* Counted work so far: that of the busiest rank between any two surveys, and the mean. */
    double most_work, mean_work;
} Communicator;

/* All of these take NULL, for a process that is alone. */
static inline bool communicator_is_root(const Communicator *communicator)
{
    return !communicator || communicator->rank == 0;
}

void communicator_merge(Communicator *communicator, void *words, size_t bytes, Merging merging);
bool communicator_any(Communicator *communicator, bool flag);
double communicator_sum(Communicator *communicator, double value);
/* At least 0. */
double communicator_max(Communicator *communicator, double value);

enum { MOST_RANKS = 1024 };
/* `all` gets every rank's. */
void communicator_gather(Communicator *communicator, double value, double all[MOST_RANKS]);
