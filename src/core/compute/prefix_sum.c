/* Reduce, then scan: each level holds the sums of the runs of the level before it, and follows that in the buffer. */
#include "core/compute/prefix_sum.h"

#include "core/compute/launch_each.h"

enum { RUN = 64, MAX_LEVELS = 6 /* RUN to this power exceeds any int */ };

/* The total's place counts, so there is always one run. */
static int runs_of(int count)
{
    return count / RUN + 1;
}

size_t prefix_sum_bytes(int count)
{
    size_t pairs = (size_t)count + 1;
    for (; count >= RUN; count = runs_of(count)) pairs += (size_t)runs_of(count) + 1;
    return pairs * sizeof(cl_int[2]);
}

void prefix_sum(Compute *compute, cl_mem pairs, int count)
{
    Program *program = program_get(compute, "kernels/core/compute/prefix_sum.cl", 3);
    int counts[MAX_LEVELS] = {count}, firsts[MAX_LEVELS] = {0}, top = 0;
    for (; counts[top] >= RUN; top++) {
        counts[top + 1] = runs_of(counts[top]);
        firsts[top + 1] = firsts[top] + counts[top] + 1;
        LAUNCH_EACH(program, "sum_runs", counts[top + 1], pairs, firsts[top], counts[top], (int)RUN);
    }
    for (int level = top; level >= 0; level--)
        LAUNCH_EACH(program, "scan_runs", runs_of(counts[level]), pairs, firsts[level], counts[level], (int)RUN);
}
