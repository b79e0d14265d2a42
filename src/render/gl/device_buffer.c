#include "render/gl/device_buffer.h"

bool device_buffer_reserve(ScratchBuffer *storage, Compute *compute, size_t bytes, Error *error)
{
    if (storage->bytes >= bytes) return true;
    scratch_buffer_release(storage, compute);
    if (!compute_fits(compute, (double)bytes, (double)bytes, "drawing", error)) return false;
    *storage = (ScratchBuffer){compute_buffer(compute, bytes), bytes};
    return compute_check(compute, error);
}
