/* A wave of the scheme in kernels/sim/sea/modes.cl, for which the discrete Laplacian is -L and the second difference
 * in time is -Ω, satisfies
 *
 *     F = g h L - Ω + Σ w_n (g h (κ / (1 + a_n² κ) - L) + β Ω) = 0,   κ = L - Ω / c².
 *
 * With Airy's Ω this is linear in the weights w_n, which least squares give. The lengths a_n are a geometric sequence,
 * whose two ends are searched for. So the fit also makes up for the compressibility and for the grid's own error. */
#include "sim/sea/airy_fit.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

enum { SAMPLES = 32, TRIALS = 16 };

static const double longest_kh = 0.2, shortest_k = 1.3;     /* the range of the fit, which ends at 4.8 cells a wave */
static const double least_length = 1.2;                     /* cells; a stiffer mode would break the CFL condition */
static const double good_error = 0.012, least_gain = 0.003; /* of the phase speed: when no further mode is added */

typedef struct {
    double gravity, laplacian[SAMPLES], frequency[SAMPLES]; /* g h, L and Ω */
} Target;

/* Returns 2 - 2 cos(phase), by which a second difference scales a wave that turns through this phase in each step. */
static double second_difference(double phase)
{
    return pow(2 * sin(phase / 2), 2);
}

/* The waves run at 22.5° to the grid, midway between its best and its worst direction. */
static Target airy_target(double depth, double gravity)
{
    Target target = {.gravity = gravity};
    const double first = fmin(longest_kh / depth, 0.1);
    for (int i = 0; i < SAMPLES; i++) {
        const double k = first * pow(shortest_k / first, i / (SAMPLES - 1.0));
        const double x = second_difference(k * cos(M_PI / 8)), z = second_difference(k * sin(M_PI / 8));
        target.laplacian[i] = x + z - x * z / 6;
        target.frequency[i] = second_difference(sqrt(gravity * k * tanh(k * depth) / depth));
    }
    return target;
}

static double kappa_of(const Target *target, int i)
{
    return target->laplacian[i] - target->frequency[i] / SOUND_SPEED_SQUARED;
}

/* Returns the factor of a mode's weight in F / Ω. */
static double mode_term(const Target *target, int i, double length)
{
    const double kappa = kappa_of(target, i);
    return target->gravity * ((kappa / (1 + length * length * kappa) - target->laplacian[i]) / target->frequency[i] +
                              1 / SOUND_SPEED_SQUARED);
}

static double hydrostatic_term(const Target *target, int i)
{
    return target->gravity * target->laplacian[i] / target->frequency[i] - 1;
}

/* Solves the normal equations by Gauss-Jordan elimination. False unless every weight is positive, the hydrostatic
 * remainder included: only then is the scheme's energy positive. */
static bool fit_weights(const Target *target, int count, const double *lengths, double *weights)
{
    double rows[MAX_SEA_MODES][MAX_SEA_MODES + 1] = {{0}};
    for (int i = 0; i < SAMPLES; i++) {
        double terms[MAX_SEA_MODES + 1];
        for (int n = 0; n < count; n++) terms[n] = mode_term(target, i, lengths[n]);
        terms[count] = -hydrostatic_term(target, i);
        for (int n = 0; n < count; n++)
            for (int m = 0; m <= count; m++) rows[n][m] += terms[n] * terms[m];
    }
    for (int pivot = 0; pivot < count; pivot++) {
        if (!(rows[pivot][pivot] > 0)) return false;
        for (int n = 0; n < count; n++) {
            const double factor = n == pivot ? 0 : rows[n][pivot] / rows[pivot][pivot];
            for (int m = 0; m <= count; m++) rows[n][m] -= factor * rows[pivot][m];
        }
    }
    double remainder = 1;
    for (int n = 0; n < count; n++) {
        weights[n] = rows[n][count] / rows[n][n];
        if (!(weights[n] > 0)) return false;
        remainder -= weights[n];
    }
    return remainder > 1e-6; /* it must stay positive in single precision */
}

/* Returns the greatest relative error of the phase speed, by one step of Newton's method on F. */
static double speed_error(const Target *target, int count, const double *lengths, const double *weights)
{
    double worst = 0;
    for (int i = 0; i < SAMPLES; i++) {
        double residual = hydrostatic_term(target, i), slope = 1;
        for (int n = 0; n < count; n++) {
            const double response = 1 / (1 + lengths[n] * lengths[n] * kappa_of(target, i));
            residual += weights[n] * mode_term(target, i, lengths[n]);
            slope -= weights[n] * target->gravity / SOUND_SPEED_SQUARED * (1 - response * response);
        }
        worst = fmax(worst, fabs(residual / slope) / 2);
    }
    return worst;
}

/* Returns the error of the best fit with this many modes, or infinity if there is none. */
static double fit_modes(const Target *target, double depth, int count, SeaModes *best)
{
    double least = INFINITY;
    for (int i = 0; i < TRIALS; i++)
        for (int j = 0; j < (count > 1 ? TRIALS : 1); j++) {
            const double longest = fmax(depth * (0.3 + 0.05 * i), least_length);
            const double shortest = least_length * pow(longest / least_length, (double)j / TRIALS);
            double lengths[MAX_SEA_MODES], weights[MAX_SEA_MODES];
            for (int n = 0; n < count; n++) lengths[n] = longest * pow(shortest / longest, n / fmax(count - 1, 1));
            if (!fit_weights(target, count, lengths, weights)) continue;
            const double error = speed_error(target, count, lengths, weights);
            if (!(error < least)) continue;
            least = error;
            *best = (SeaModes){.count = count};
            for (int n = 0; n < count; n++) {
                best->weights[n] = (float)weights[n];
                best->stiffness[n] = (float)pow(lengths[n], -2);
                best->total_weight += best->weights[n];
            }
        }
    return least;
}

SeaModes airy_fit(double depth, double gravity)
{
    const Target target = airy_target(depth, gravity);
    SeaModes best = {0};
    double least = speed_error(&target, 0, NULL, NULL);
    for (int count = 1; count <= MAX_SEA_MODES && least > good_error; count++) {
        SeaModes modes = {0};
        const double error = fit_modes(&target, depth, count, &modes);
        if (error > least - least_gain) continue;
        least = error;
        best = modes;
    }
    return best;
}
