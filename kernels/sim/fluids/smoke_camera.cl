/* Lets 2D smoke follow a camera's picture and its motion. */
#include "kernels/sim/fluids/crop.cl"
#include "kernels/sim/smoke/coat.cl"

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

/* `coat` is NULL unless the dye is pigment. */
__kernel void follow_picture(__global float *dye, Grid grid, __global const float *colour, Crop colour_crop,
                             __global const float *motion, Crop motion_crop, DyeBlend weights, __global float *coat)
{
    FOR_EACH_SPAN (x, grid.cells[0]) {
        const Span span = own_span(grid, x);
        Sample seen[3], moving = {(lanes)0.0f};
        sample_picture(colour, colour_crop, span, -1, 3, seen);
        if (weights.ink + weights.imprint > 0.0f)
            sample_picture(motion + 2 * motion_crop.grid.plane, motion_crop, span, -1, 1, &moving);
        lanes picture[3] = {seen[0].value, seen[1].value, seen[2].value};
        lanes ink[3] = {(lanes)weights.ink_colour[0], (lanes)weights.ink_colour[1], (lanes)weights.ink_colour[2]};
        const lanes shares[2] = {blend(weights.picture, 1.0f, weights.imprint * moving.value),
                                 weights.ink * moving.value};
        if (coat) {
            to_pigment(picture);
            to_pigment(ink);
            lay_coat(coat + span.index, grid, blend(shares[0], 1.0f, shares[1]));
        }
        UNROLLED_FOR (int channel = 0; channel < 3; channel++) {
            __global float *at = dye + channel * grid.plane + span.index;
            store(at, blend(blend(load(at), picture[channel], shares[0]), ink[channel], shares[1]));
        }
    }
}
