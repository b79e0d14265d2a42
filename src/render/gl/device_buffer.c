#include "render/gl/device_buffer.h"

bool device_buffer_reserve(DeviceBuffer *storage, Compute *compute, size_t bytes, Error *error)
{
    if (storage->bytes >= bytes) return true;
    device_buffer_release(storage, compute);
    if (!compute_fits(compute, (double)bytes, (double)bytes, "drawing", error)) return false;
    *storage = (DeviceBuffer){compute_buffer(compute, bytes), bytes};
    return compute_check(compute, error);
}

void device_buffer_release(DeviceBuffer *storage, Compute *compute)
{
    compute_release(compute, &storage->buffer);
    storage->bytes = 0;
}
