#include "base/team.h"

#include <math.h>
#include <string.h>

#include "base/clock.h"

void team_merge(Team *team, void *words, size_t bytes, Merging merging)
{
    if (!team || !bytes) return;
    const double start = clock_seconds();
    team->merge(words, bytes, merging);
    team->wait_seconds += clock_seconds() - start;
    team->bytes_sent += (double)bytes;
}

bool team_any(Team *team, bool flag)
{
    int word = flag;
    team_merge(team, &word, sizeof word, MERGE_BITS);
    return word;
}

void team_gather(Team *team, double value, double all[MOST_RANKS])
{
    const size_t bytes = sizeof *all * (team ? (size_t)team->size : 1);
    memset(all, 0, bytes);
    all[team ? team->rank : 0] = value;
    team_merge(team, all, bytes, MERGE_BITS);
}

double team_sum(Team *team, double value)
{
    double all[MOST_RANKS], sum = 0;
    team_gather(team, value, all);
    for (int rank = 0; rank < (team ? team->size : 1); rank++) sum += all[rank];
    return sum;
}

double team_greatest(Team *team, double value)
{
    double all[MOST_RANKS], most = 0;
    team_gather(team, value, all);
    for (int rank = 0; rank < (team ? team->size : 1); rank++) most = fmax(most, all[rank]);
    return most;
}
