/* The order in which devices are preferred, with the names and figures that real drivers give. */
#include "core/base/numbers.h"
#include "core/compute/device.h"
#include "support/support.h"

static char platforms[5]; /* their addresses serve as handles */

#define ON(index, title) .platform_id = (cl_platform_id)&platforms[index], .platform = title
#define GB (1ULL << 30)

static const Device processor = {ON(0, "Portable Computing Language"), .name = "pthread", .is_cpu = true, .units = 128};
static const Device iris = {ON(1, "Intel(R) OpenCL Graphics"),
                            .name = "Intel(R) Iris(R) Xe Graphics",
                            .vendor = VENDOR_INTEL,
                            .is_gpu = true,
                            .units = 96,
                            .memory_bytes = 26 * GB};
static const Device arc = {ON(1, "Intel(R) OpenCL Graphics"),
                           .name = "Intel(R) Arc(TM) A770 Graphics",
                           .vendor = VENDOR_INTEL,
                           .is_gpu = true,
                           .is_discrete = true,
                           .units = 512,
                           .memory_bytes = 16 * GB,
                           .uuid = {7}};
static const Device rtx = {ON(2, "NVIDIA CUDA"),    .name = "NVIDIA GeForce RTX 3060",
                           .vendor = VENDOR_NVIDIA, .is_gpu = true,
                           .is_discrete = true,     .units = 28,
                           .memory_bytes = 12 * GB};
static const Device rtx_ti = {ON(2, "NVIDIA CUDA"),    .name = "NVIDIA GeForce RTX 3060 Ti",
                              .vendor = VENDOR_NVIDIA, .is_gpu = true,
                              .is_discrete = true,     .units = 38,
                              .memory_bytes = 8 * GB};
static const Device mesa_iris = {ON(3, "rusticl"),
                                 .name = "Mesa Intel(R) Xe Graphics (TGL GT2)",
                                 .vendor = VENDOR_INTEL,
                                 .is_gpu = true,
                                 .units = 96,
                                 .memory_bytes = 26 * GB};
static const Device llvmpipe = {ON(3, "rusticl"), .name = "llvmpipe (LLVM 15.0.6, 256 bits)", .is_cpu = true};
static const Device clover = {
    ON(4, "Clover"), .name = "AMD Radeon RX 6600", .vendor = VENDOR_AMD, .is_gpu = true, .is_discrete = true,
    .units = 28,     .memory_bytes = 32 * GB,      .unfit = "too old"};

static const DrawingGpu nothing = {0}, panel = {.vendor = "Intel", .renderer = "Mesa Intel(R) Xe Graphics (TGL GT2)"};

/* The devices are given in the order that is expected, and must come out in it however the loader lists them. */
static void expect_order(const DrawingGpu *drawing, int fit, const Device *const *wanted)
{
    Device devices[MAX_DEVICES];
    int count = 0, order[MAX_DEVICES];
    for (; wanted[count]; count++) devices[count] = *wanted[count];
    uint32_t seed = 1;
    for (int round = 0; round < 100; round++) {
        const int other = min_int((int)random_between(&seed, 0, (float)count), count - 1);
        const Device swapped = devices[other];
        devices[other] = devices[round % count];
        devices[round % count] = swapped;
        assert_int_equal(device_rank(devices, count, drawing, order), fit);
        for (int i = 0; i < fit; i++) assert_string_equal(devices[order[i]].name, wanted[i]->name);
    }
}

#define DEVICES(...) ((const Device *[]){__VA_ARGS__, NULL})

static void a_discrete_gpu_leads_whatever_the_units(void **state)
{
    expect_order(&nothing, 5, DEVICES(&rtx, &iris, &mesa_iris, &processor, &llvmpipe, &clover));
    expect_order(&nothing, 3, DEVICES(&rtx_ti, &rtx, &iris));
    assert_int_equal(device_preferred((Device[]){clover, iris, rtx, processor}, 4), 2);
    assert_int_equal(device_preferred((Device[]){clover, processor}, 2), 1);
}

static void the_gpu_that_draws_leads_under_each_of_its_drivers(void **state)
{
    expect_order(&panel, 4, DEVICES(&iris, &mesa_iris, &rtx, &processor));
    const DrawingGpu offloaded = {.vendor = "NVIDIA Corporation", .renderer = "NVIDIA GeForce RTX 3060/PCIe/SSE2"};
    expect_order(&offloaded, 3, DEVICES(&rtx, &rtx_ti, &iris));
}

static void a_uuid_tells_one_makers_gpus_apart(void **state)
{
    Device known = iris;
    DrawingGpu drawing = panel;
    known.uuid[0] = drawing.uuid[0] = 9;
    expect_order(&drawing, 3, DEVICES(&known, &arc, &processor));
    expect_order(&panel, 3, DEVICES(&arc, &iris, &processor)); /* without one, either may be the one that draws */
}

static void an_unfit_device_is_left_out_even_if_it_draws(void **state)
{
    expect_order(&(DrawingGpu){.vendor = "AMD", .renderer = "AMD Radeon RX 6600"}, 1, DEVICES(&processor, &clover));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_discrete_gpu_leads_whatever_the_units),
        cmocka_unit_test(the_gpu_that_draws_leads_under_each_of_its_drivers),
        cmocka_unit_test(a_uuid_tells_one_makers_gpus_apart),
        cmocka_unit_test(an_unfit_device_is_left_out_even_if_it_draws),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
