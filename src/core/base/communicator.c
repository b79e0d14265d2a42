#include "core/base/communicator.h"

#include <math.h>
#include <string.h>

#include "core/base/assert.h"
#include "core/base/clock.h"

void communicator_merge(Communicator *communicator, void *words, size_t bytes, Merging merging)
{
    ASSERT(bytes % 4 == 0);
    if (!communicator || !bytes) return;
    const double start = clock_seconds();
    communicator->merge(words, bytes, merging);
    communicator->wait_seconds += clock_seconds() - start;
    communicator->bytes_sent += (double)bytes;
}

bool communicator_any(Communicator *communicator, bool flag)
{
    int word = flag;
    communicator_merge(communicator, &word, sizeof word, MERGE_BITS);
    return word;
}

void communicator_gather(Communicator *communicator, double value, double all[MOST_RANKS])
{
    ASSERT(!communicator || (communicator->rank < communicator->size && communicator->size <= MOST_RANKS));
    const size_t bytes = sizeof *all * (communicator ? (size_t)communicator->size : 1);
    memset(all, 0, bytes);
    all[communicator ? communicator->rank : 0] = value;
    communicator_merge(communicator, all, bytes, MERGE_BITS);
}

double communicator_sum(Communicator *communicator, double value)
{
    double all[MOST_RANKS], sum = 0;
    communicator_gather(communicator, value, all);
    for (int rank = 0; rank < (communicator ? communicator->size : 1); rank++) sum += all[rank];
    return sum;
}

double communicator_max(Communicator *communicator, double value)
{
    double all[MOST_RANKS], most = 0;
    communicator_gather(communicator, value, all);
    for (int rank = 0; rank < (communicator ? communicator->size : 1); rank++) most = fmax(most, all[rank]);
    return most;
}
