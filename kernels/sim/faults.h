/* The ints that a fluid's check for faults leaves on the device. Each is 0 while all is well. Shared by host and
 * kernels. */
#pragma once

enum {
    FAULT_SEA_LIMITED, /* the sea's flow has been clamped to the limits of shallow water */
    FAULT_NOT_FINITE,
    FAULTS,
};
