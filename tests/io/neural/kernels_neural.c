/* The kernels of networks, on tiny made-up ones, against plain references. */
#include "io/neural/running.h"

enum { WIDTH = 13, HEIGHT = 9, INPUT_WIDTH = 5, INPUT_HEIGHT = 3 };

static const int widths[] = {1, 8, 16};

static void every_operator_matches_its_definition(void **state)
{
    MadeUp *net = every_operator();
    for (int i = 0; i < COUNT_OF(widths); i++) check_against_reference(net, widths[i]);
    made_up_free(net);
}

/* A network whose output equals its input. */
static MadeUp *identity(void)
{
    MadeUp *net = made_up_start(INPUT_WIDTH, INPUT_HEIGHT, 1);
    add_output(net, pointwise(net, 0, 3, FUSE_NONE));
    const int *operands = net->operators[0].inputs;
    for (int i = 0; i < 9; i++) net->tensors[operands[1]].values[i] = i % 4 == 0;
    memset(net->tensors[operands[2]].values, 0, 3 * sizeof(double));
    return net;
}

/* Samples the picture, whose pixel centres lie at half-integer coordinates. */
static double bilinear(const MadeUpTensor *picture, double x, double y, int c, BorderMode border)
{
    double sum = 0;
    for (int row = (int)floor(y - 0.5); row <= y + 0.5; row++)
        for (int column = (int)floor(x - 0.5); column <= x + 0.5; column++) {
            const int near_row = (int)clamp(row, 0, HEIGHT - 1), near_column = (int)clamp(column, 0, WIDTH - 1);
            if (border == BORDER_BLACK && (near_row != row || near_column != column)) continue;
            sum += (1 - fabs(row + 0.5 - y)) * (1 - fabs(column + 0.5 - x)) *
                   *value_at(picture, 0, near_row, near_column, c);
        }
    return sum;
}

static double window_mean(const MadeUpTensor *picture, InputWindow window, const int taps[2], BorderMode border,
                          int index)
{
    const int c = index % 3, x = index / 3 % INPUT_WIDTH, y = index / 3 / INPUT_WIDTH;
    const double cosine = cosf(window.angle), sine = sinf(window.angle);
    double sum = 0;
    for (int j = 0; j < taps[1]; j++)
        for (int i = 0; i < taps[0]; i++) {
            const double u = ((x + (i + 0.5) / taps[0]) / INPUT_WIDTH - 0.5) * window.sides[0];
            const double v = ((y + (j + 0.5) / taps[1]) / INPUT_HEIGHT - 0.5) * window.sides[1];
            sum += bilinear(picture, window.centre[0] + u * cosine - v * sine, window.centre[1] + u * sine + v * cosine,
                            c, border);
        }
    return sum / (taps[0] * taps[1]);
}

/* A position of some 20 pixels is rounded by a few 1e-6, and the picture's slope is at most 1 a pixel. */
static void a_window_is_sampled_and_averaged(void **state)
{
    static const struct {
        InputWindow window;
        int taps[2];
    } cases[] = {{{{6.5F, 4.5F}, {13, 9}, 0}, {2, 2}},
                 {{{1, 8}, {6, 4}, 0.6F}, {1, 1}},
                 {{{11, 1}, {-7, 5}, -2}, {1, 1}},
                 {{{6, 4}, {29, 3}, 0}, {3, 1}}};
    MadeUp *net = identity(), *picture = made_up_start(WIDTH, HEIGHT, 2);
    for (int w = 0; w < COUNT_OF(widths); w++) {
        Error error;
        Compute *compute = shared_compute(widths[w]);
        Network *network = load_made_up(compute, net, &error);
        assert_ok(network, error);
        cl_mem rgba = upload_input(compute, picture);
        for (int k = 0; k < 2 * COUNT_OF(cases); k++) {
            const BorderMode border = k % 2 ? BORDER_BLACK : BORDER_REPLICATE;
            network_run(network, rgba, WIDTH, HEIGHT, cases[k / 2].window, border);
            float *values = read_output(compute, network, 0);
            for (int i = 0; has_true_values(compute) && i < output_size(network, 0); i++)
                assert_near(values[i], window_mean(picture->tensors, cases[k / 2].window, cases[k / 2].taps, border, i),
                            1e-4);
            free(values);
        }
        compute_release(compute, &rgba);
        network_destroy(network);
    }
    made_up_free(picture);
    made_up_free(net);
}

static void wild_windows_stay_inside_a_picture_of_one_pixel(void **state)
{
    static const InputWindow windows[] = {
        {{NAN, 0}, {1, NAN}, 0}, {{0, 1e30F}, {INFINITY, 0}, 1}, {{0, 0}, {9, 9}, NAN}};
    MadeUp *net = identity();
    for (int w = 0; w < COUNT_OF(widths); w++) {
        Error error;
        Compute *compute = shared_compute(widths[w]);
        Network *network = load_made_up(compute, net, &error);
        assert_ok(network, error);
        cl_mem rgba = upload_picture(compute, (uint8_t[]){51, 51, 51, 255}, 1, 1);
        for (int k = 0; k < COUNT_OF(windows); k++) {
            network_run(network, rgba, 1, 1, windows[k], BORDER_REPLICATE);
            float *values = read_output(compute, network, 0);
            for (int i = 0; has_true_values(compute) && i < output_size(network, 0); i++)
                assert_near(values[i], 0.2, 1e-6);
            free(values);
        }
        compute_release(compute, &rgba);
        network_destroy(network);
    }
    made_up_free(net);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_operator_matches_its_definition),
        cmocka_unit_test(a_window_is_sampled_and_averaged),
        cmocka_unit_test(wild_windows_stay_inside_a_picture_of_one_pixel),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
