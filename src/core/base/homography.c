#include "core/base/homography.h"

#include <stdlib.h>

#include "core/base/numbers.h"

static const float least_turn = 1e-3F; /* the cross product of two sides; less is as good as a straight line */

int corners_winding(float corners[4][2])
{
    int turns = 0;
    for (int i = 0; i < 4; i++) {
        const float *a = corners[i], *b = corners[(i + 1) % 4], *c = corners[(i + 2) % 4];
        const float turn = (b[0] - a[0]) * (c[1] - b[1]) - (b[1] - a[1]) * (c[0] - b[0]);
        turns += (turn > least_turn) - (turn < -least_turn);
    }
    return abs(turns) == 4 ? turns / 4 : 0;
}

/* Heckbert 1989, section 2.2.3. */
void homography_from_square(float corners[4][2], float map[3][3], float inverse[3][3])
{
    double skew[2], side[2], other[2];
    for (int axis = 0; axis < 2; axis++) {
        side[axis] = (double)corners[1][axis] - corners[2][axis];
        other[axis] = (double)corners[3][axis] - corners[2][axis];
        skew[axis] = (double)corners[0][axis] - corners[2][axis] - side[axis] - other[axis];
    }
    const double area = side[0] * other[1] - side[1] * other[0];
    double rows[3][3] = {
        [2] = {(skew[0] * other[1] - skew[1] * other[0]) / area, (side[0] * skew[1] - side[1] * skew[0]) / area, 1}};
    for (int axis = 0; axis < 2; axis++) {
        rows[axis][0] = corners[1][axis] * (1 + rows[2][0]) - corners[0][axis];
        rows[axis][1] = corners[3][axis] * (1 + rows[2][1]) - corners[0][axis];
        rows[axis][2] = corners[0][axis];
    }
    /* Scale does not matter to a projective map, so the adjugate serves as the inverse. */
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++) {
            const double *a = rows[(j + 1) % 3], *b = rows[(j + 2) % 3];
            map[i][j] = (float)rows[i][j];
            inverse[i][j] = (float)(a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);
        }
}

void homography_map(const float map[3][3], float position[2])
{
    double mapped[3];
    for (int i = 0; i < 3; i++)
        mapped[i] = (double)map[i][0] * position[0] + (double)map[i][1] * position[1] + map[i][2];
    for (int axis = 0; axis < 2; axis++) position[axis] = (float)clamp(mapped[axis] / mapped[2], -1e4, 1e4);
}
