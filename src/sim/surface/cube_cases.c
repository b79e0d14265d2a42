/* On each face of a cube, a segment cuts off each run of corners that are outside. This resolves the ambiguous faces:
 * liquid that touches across a face's diagonal stays joined. Two cubes see their shared face alike, so their polygons
 * meet without holes. */
#include "sim/surface/cube_cases.h"

#include <stdbool.h>

#include "core/base/assert.h"

static bool has_bit(int bits, int bit)
{
    return bits >> bit & 1;
}

/* The corner of a cube's face at the start of a quarter turn, anticlockwise seen from outside. */
static int face_corner(int face, int quarter)
{
    const int axis = face / 2, side = face % 2, turn = (side ? quarter : -quarter) & 3;
    return side << axis | (turn == 1 || turn == 2) << (axis + 1) % 3 | (turn >= 2) << (axis + 2) % 3;
}

static int outer_corner(EdgeCrossing crossing)
{
    return crossing.corner ^ 1 << crossing.direction / 2;
}

static int find_crossing(const CubeCase *cube, int inner, int outer)
{
    int found = 0;
    while (cube->crossings[found].corner != inner || outer_corner(cube->crossings[found]) != outer) found++;
    return found;
}

static void list_crossings(CubeCase *cube, int inside)
{
    for (int direction = 0; direction < DIRECTIONS; direction++)
        for (int quarter = 0; quarter < RING; quarter++) {
            const int outer = face_corner(direction, quarter), inner = outer ^ 1 << direction / 2;
            if (has_bit(inside, inner) && !has_bit(inside, outer))
                cube->crossings[cube->crossing_count++] = (EdgeCrossing){
                    .corner = (unsigned char)inner,
                    .direction = (unsigned char)direction,
                    .quarter = (unsigned char)quarter,
                };
        }
}

static void link_across_face(CubeCase *cube, int inside, int face)
{
    for (int end = 0; end < 4; end++) {
        if (has_bit(inside, face_corner(face, end)) || !has_bit(inside, face_corner(face, end + 1))) continue;
        int start = end;
        while (!has_bit(inside, face_corner(face, start - 1))) start--;
        const int from = find_crossing(cube, face_corner(face, end + 1), face_corner(face, end));
        cube->crossings[from].next =
            (unsigned char)find_crossing(cube, face_corner(face, start - 1), face_corner(face, start));
    }
}

/* In half cells from the cube's centre. */
static int midpoint(EdgeCrossing crossing, int axis)
{
    return has_bit(crossing.corner, axis) + has_bit(outer_corner(crossing), axis) - 1;
}

static bool share_a_face(EdgeCrossing a, EdgeCrossing b)
{
    for (int axis = 0; axis < 3; axis++)
        if (midpoint(a, axis) * midpoint(b, axis) > 0) return true;
    return false;
}

/* A score that grows with the volume of liquid under the triangle fan from `apex`. It is negative if a diagonal of the
 * fan lies in a face, where the next cube might draw it too. */
static int fan_score(const CubeCase *cube, int apex)
{
    const EdgeCrossing *all = cube->crossings, a = all[apex];
    int score = 100;
    for (EdgeCrossing b = all[a.next]; b.next != apex; b = all[b.next]) {
        const EdgeCrossing c = all[b.next];
        if (c.next != apex && share_a_face(a, c)) return -1;
        for (int x = 0; x < 3; x++) {
            const int y = (x + 1) % 3, z = (x + 2) % 3;
            score += midpoint(a, x) * (midpoint(b, y) * midpoint(c, z) - midpoint(b, z) * midpoint(c, y));
        }
    }
    return score;
}

/* Triangulates the polygon through the crossing `first` as a fan. Returns a bit for each of its crossings. */
static int add_polygon(CubeCase *cube, int first)
{
    const EdgeCrossing *all = cube->crossings;
    int apex = first, members = 0;
    for (int at = first; !has_bit(members, at); at = all[at].next) {
        members |= 1 << at;
        if (fan_score(cube, at) > fan_score(cube, apex)) apex = at;
    }
    for (int at = all[apex].next; all[at].next != apex; at = all[at].next) {
        ASSERT(cube->triangle_count < MAX_CUBE_TRIANGLES);
        unsigned char *triangle = cube->triangles[cube->triangle_count++];
        triangle[0] = (unsigned char)apex;
        triangle[1] = (unsigned char)at;
        triangle[2] = all[at].next;
    }
    return members;
}

CubeCase cube_case(int inside)
{
    CubeCase cube = {0};
    list_crossings(&cube, inside);
    for (int face = 0; face < DIRECTIONS; face++) link_across_face(&cube, inside, face);
    for (int first = 0, done = 0; first < cube.crossing_count; first++)
        if (!has_bit(done, first)) done |= add_polygon(&cube, first);
    return cube;
}
