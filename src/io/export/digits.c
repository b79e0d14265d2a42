#include "io/export/digits.h"

#include <stddef.h>

#include "core/base/numbers.h"

static Precision precision_of(int decimals)
{
    return (Precision){decimals, pow(10, decimals)};
}

static Precision with_digits(int digits, float largest)
{
    return precision_of((int)clamp(digits - ceil(log10((double)largest)), 0, 17));
}

Precisions precisions_for(const Mesh *mesh)
{
    float farthest = 1e-9F, fastest = 1e-3F;
    for (int i = 0; i < mesh->vertex_count; i++)
        for (int axis = 0; axis < 3; axis++) {
            farthest = fmaxf(farthest, fabsf(mesh->vertices[i].position[axis]));
            if (mesh->velocities) fastest = fmaxf(fastest, fabsf(mesh->velocities[i][axis]));
        }
    return (Precisions){with_digits(8, farthest), precision_of(4), with_digits(6, fastest), precision_of(0)};
}

/* printf is too slow for large meshes, and depends on the locale. */
char *put_number(char *to, double number, Precision precision)
{
    const double scaled = fabs(number) * precision.scale + 0.5;
    uint64_t units = (uint64_t)(int64_t)(scaled < 1e18 ? scaled : 1e18);
    if (number < 0 && units) *to++ = '-';
    int decimals = precision.decimals, digits = 1;
    for (; decimals > 0 && units % 10 == 0; decimals--) units /= 10;
    for (uint64_t power = 10; power <= units; power *= 10) digits++;
    digits = max_int(digits, decimals + 1);
    char *const end = to + digits + (decimals > 0), *at = end;
    for (int i = 0; i < decimals; i++, units /= 10) *--at = (char)('0' + units % 10);
    if (decimals > 0) *--at = '.';
    for (; at > to; units /= 10) *--at = (char)('0' + units % 10);
    return end;
}

char *put_triple(char *to, const float numbers[3], char between, Precision precision)
{
    for (int axis = 0; axis < 3; axis++) {
        if (axis > 0) *to++ = between;
        to = put_number(to, numbers[axis], precision);
    }
    return to;
}
