/* A second queue in the context of another Compute. The two share buffers, and each may have its own thread. */
#pragma once

#include "core/compute/compute.h"

/* The sibling has its own programs and its own failure, and may outlive `other`. Close it with compute_close. */
Compute *compute_open_sibling(const Compute *other, Error *error);
/* A sibling that can take the place of `other`: it has profiling and sharing with OpenGL if that has. */
Compute *compute_open_twin(const Compute *other, Error *error);

/* Marks the end of the work that is queued so far, and submits it. Returns NULL after a failure. */
cl_event compute_mark(Compute *compute);
/* Holds back later work until a sibling has reached `*mark`, which may be NULL, and releases that. The host does not
 * wait. */
void compute_follow(Compute *compute, cl_event *mark);
