/* Opens the device that a command computes on. */
#pragma once

#include "app/runtime/background_compile.h"
#include "core/base/communicator.h"

typedef struct {
    int number;    /* as after --device */
    bool is_drawn; /* with the OpenGL context that is current */
    const Communicator *communicator;
    ProgressListener while_trying;
} DeviceRequest;

/* A number is obeyed or refused. DEVICE_AUTOMATIC takes the choice of io/devices/choice.h. */
Compute *open_device(DeviceRequest request, Error *error);

/* Describes the GPU behind the OpenGL context that is current. */
DrawingGpu current_drawing_gpu(void);
