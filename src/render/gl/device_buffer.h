/* An OpenCL buffer in which kernels lay out what OpenGL will draw. It only grows. */
#pragma once

#include "core/compute/scratch_buffer.h"

/* Kernels write whole vectors, so rows of texels are padded to a multiple of this. */
enum { ROW_ALIGNMENT = 16 };

/* Unlike scratch_buffer_reserve, it refuses what the device cannot hold, and fills a buffer that grows with zeros. */
bool device_buffer_reserve(ScratchBuffer *storage, Compute *compute, size_t bytes, Error *error);
