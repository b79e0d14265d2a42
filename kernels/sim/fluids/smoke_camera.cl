/* Lets 2D smoke follow a camera's picture and its motion. */
#include "kernels/sim/fluids/crop.cl"

__kernel void follow_motion(__global float *velocity, Grid grid, __global const float *motion, Crop crop, float force,
                            float share)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        FOR_EACH_AXIS (axis) {
            Sample seen[3];
            sample_picture(motion, crop, span, axis, 3, seen);
            __global float *face = velocity + axis * grid.plane + span.index;
            store(face, blend(load(face), force * seen[axis].value, share * seen[2].value));
        }
    }
}

__kernel void follow_picture(__global float *dye, Grid grid, __global const float *colour, Crop colour_crop,
                             __global const float *motion, Crop motion_crop, DyeBlend weights)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        Sample seen[3], moving = {(lanes)0.0f};
        sample_picture(colour, colour_crop, span, -1, 3, seen);
        if (weights.ink + weights.imprint > 0.0f)
            sample_picture(motion + 2 * motion_crop.grid.plane, motion_crop, span, -1, 1, &moving);
        UNROLLED_FOR (int channel = 0; channel < 3; channel++) {
            __global float *at = dye + channel * grid.plane + span.index;
            const lanes mirrored =
                blend(load(at), seen[channel].value, blend(weights.picture, 1.0f, weights.imprint * moving.value));
            store(at, blend(mirrored, weights.ink_colour[channel], weights.ink * moving.value));
        }
    }
}
