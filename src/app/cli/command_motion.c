#include "app/cli/command_motion.h"

#include <stdlib.h>

#include "app/runtime/open_device.h"
#include "io/export/flo.h"
#include "io/video/image.h"
#include "sim/vision/flow_pair.h"

static bool write_motion(const Picture *first, const Picture *second, const char *output, int device, Error *error)
{
    Compute *compute = open_device((DeviceRequest){.number = device}, error);
    if (!compute) return false;
    FlowPair pair;
    float *motion = flow_pair_open(&pair, compute, first, second, error)
                        ? flow_field_read(compute, flow_measure(flow_pair_prepare(&pair)), error)
                        : NULL;
    flow_pair_close(&pair);
    compute_close(compute);
    const bool written = motion && flo_write(output, motion, first->width, first->height, error);
    free(motion);
    return written;
}

bool motion_between_files(const char *first, const char *second, const char *output, int device, Error *error)
{
    Picture from = {0}, to = {0};
    bool ok = image_read(first, &from, error) && image_read(second, &to, error);
    if (ok && (from.width != to.width || from.height != to.height))
        ok = REFUSE(error, "%s is %dx%d but %s is %dx%d: motion needs two pictures of the same size", first, from.width,
                    from.height, second, to.width, to.height);
    ok = ok && write_motion(&from, &to, output, device, error);
    free(from.rgba);
    free(to.rgba);
    return ok;
}
