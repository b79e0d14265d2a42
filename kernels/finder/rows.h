/* Shared by host and kernels. */
#pragma once

/* Each row of a picture is summed in this many blocks, side by side. */
enum { ROW_BLOCKS = 16 };
