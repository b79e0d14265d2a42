/* What `undine doctor` prints about GPUs and OpenCL devices. None of it names a user or a host. */
#pragma once

#include "core/compute/device.h"

/* Tries the devices, best first, until one passes the self-check, and gives its number. Each is tried in a child
 * process, whatever an earlier start has found. `requested` is as after --device. */
bool doctor_check_devices(int requested, int *chosen, Error *error);

/* Advice for each GPU that no fit device stands for. It prints nothing if there is none. */
void doctor_print_missing_drivers(void);

/* The system, its GPUs, what draws a window, and the devices, without trying any. */
void doctor_print_survey(void);

/* How a window's frames get from this device to OpenGL. */
void doctor_print_transport(int device);
