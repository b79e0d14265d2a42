/* From a depth camera's frame to a grey picture whose alpha is the mask of a range of distances. */
#include "kernels/core/compute/pixels.cl"

/* `depths` is as CameraRequest describes, and `near` and `far` are in its units. A depth of 0 means no reading,
 * which is common along edges and on hair. So the readings in 5x5 pixels vote, and at least five must be in range. */
__kernel void mask_depth(__global float *rgba, __global const float *depths, int width, int height, float near,
                         float far)
{
    const int y = get_global_id(1);
    FOR_EACH_SPAN (x, width) {
        lanes readings = 0.0f, within_range = 0.0f, sum = 0.0f;
        for (int down = -2; down <= 2; down++)
            for (int across = -2; across <= 2; across++) {
                const int_lanes pixels = pixels_near(depths, width, height, x + across, y + down);
                const lanes level = 256.0f * channel_of(pixels, 0) + channel_of(pixels, 1);
                const int_lanes counts = (level > (lanes)0.0f) & (level >= (lanes)near) & (level <= (lanes)far);
                readings += lesser(level, 1.0f);
                within_range += counts ? (lanes)1.0f : (lanes)0.0f;
                sum += counts ? level : (lanes)0.0f;
            }
        const lanes mask = ease(2.0f * within_range / greater(readings, 10.0f) - 0.5f);
        /* Nearer is brighter, which gives the optical flow a relief to follow. */
        const lanes farness = saturate((sum / greater(within_range, 1.0f) - near) / (far - near));
        const lanes grey = mask * (255.0f - 175.0f * farness);
        const lanes channels[4] = {grey, grey, grey, 255.0f * mask};
        store_pixels(rgba + y * width, x, width, channels);
    }
}
