/* The passes of src/core/compute/prefix_sum.c. A level has `count` pairs from `first`, and then a place for their
 * total. The next level follows it. A work item has one run of pairs. */

__kernel void sum_runs(__global int2 *pairs, int first, int count, int run)
{
    const int own = get_global_id(0);
    if (own > count / run) return;
    int2 sum = 0;
    for (int i = own * run; i < (own + 1) * run && i < count; i++) sum += pairs[first + i];
    pairs[first + count + 1 + own] = sum;
}

/* The next level has been scanned, unless this one is a single run. */
__kernel void scan_runs(__global int2 *pairs, int first, int count, int run)
{
    const int own = get_global_id(0);
    if (own > count / run) return;
    int2 sum = 0;
    if (own > 0) sum = pairs[first + count + 1 + own];
    for (int i = own * run; i < (own + 1) * run && i < count; i++) {
        const int2 pair = pairs[first + i];
        pairs[first + i] = sum;
        sum += pair;
    }
    if (own == count / run) pairs[first + count] = sum;
}
