/* The processes that share one world's water. The library knows only this of them; src/cluster supplies it by MPI.
 * All ranks make the same calls in the same order. A failure to communicate ends the job, so none is reported. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef enum { MERGE_BITS, MERGE_SUMS } Merging; /* of 32-bit words: by or, or as ints */
typedef enum { BALANCE_TIMED, BALANCE_COUNTED, BALANCE_FIXED, BALANCE_RESTLESS } Balancing;

typedef struct Team {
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
} Team;

/* All of these take NULL, for a process that is alone. */
static inline bool team_leads(const Team *team)
{
    return !team || team->rank == 0;
}

void team_merge(Team *team, void *words, size_t bytes, Merging merging);
bool team_any(Team *team, bool flag);
double team_sum(Team *team, double value);
/* At least 0. */
double team_greatest(Team *team, double value);

enum { MOST_RANKS = 1024 };
/* `all` gets every rank's. */
void team_gather(Team *team, double value, double all[MOST_RANKS]);
