/* Fast formatting of numbers. Each put_ function writes at `to`, and returns the end of what it wrote. */
#pragma once

#include "core/base/mesh.h"

enum { LONGEST_NUMBER = 24 }; /* bytes, including a separator */

typedef struct {
    int decimals;
    double scale; /* 10 to that power */
} Precision;

typedef struct {
    Precision positions, normals, velocities, wholes;
} Precisions;

/* Positions get eight significant digits and velocities six, both relative to the mesh's largest value. */
Precisions precisions_for(const Mesh *mesh);

char *put_number(char *to, double number, Precision precision);
char *put_triple(char *to, const float numbers[3], char between, Precision precision);
