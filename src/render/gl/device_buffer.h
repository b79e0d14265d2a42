/* An OpenCL buffer in which kernels lay out what OpenGL will draw. It only grows. */
#pragma once

#include "core/compute/compute.h"

/* Kernels write whole vectors, so rows of texels are padded to a multiple of this. */
enum { ROW_ALIGNMENT = 16 };

/* All zeros is a valid start. */
typedef struct {
    cl_mem buffer;
    size_t bytes;
} DeviceBuffer;

/* A buffer that has to grow loses its contents, and is filled with zeros. */
bool device_buffer_reserve(DeviceBuffer *storage, Compute *compute, size_t bytes, Error *error);
void device_buffer_release(DeviceBuffer *storage, Compute *compute);
