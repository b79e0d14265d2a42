/* Finds a kernel's fastest work-group size on a GPU, for each shape of launch.
 *
 * A kernel cannot be run twice for the same step, so the sizes take turns on its first real launches, which the
 * driver's profiling events time. Nothing waits for those. The choice is kept in a file beside the cached program.
 * Only kernels whose bits do not depend on the size take part: see ANY_GROUP in lanes.cl. */
#pragma once

#include <CL/cl.h>
#include <stdint.h>

typedef struct {
    int usual;    /* the size that stays unless another is clearly faster */
    int multiple; /* of which each size is one */
    int largest;
} GroupLimits;

typedef struct GroupTrials GroupTrials;

/* With an empty `cache_path`, nothing is kept. Returns NULL if there is only one size to try, or no memory. */
GroupTrials *group_trials_create(const char *kernel, GroupLimits limits, const char *cache_path);
void group_trials_free(GroupTrials *trials);

/* Returns the size for a launch over `rows` rows of `width` work items. If that launch is to be timed, `timed` is set
 * to the place for its event. */
int group_trials_choose(GroupTrials *trials, int width, int64_t rows, cl_event **timed);
