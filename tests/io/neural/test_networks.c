/* Whole networks: MediaPipe's against LiteRT, and random ones against a plain reference. */
#include "io/neural/model_files.h"
#include "io/neural/running.h"
#include "support/commands.h"

enum { FRAMES = 3, RANDOM_NETWORKS = 150, RANDOM_STEPS = 12 };

static const int widths[] = {1, 8, 16};

static char *read_scratch(const char *name, size_t *size)
{
    Error error;
    char *bytes = file_read(scratch_path(name), 1 << 24, size, &error);
    assert_ok(bytes, error);
    return bytes;
}

/* Every output value must lie within 0.01 of LiteRT's: a hundredth of a probability, a logit or a pixel. Some value of
 * the output `score` must pass 0.9, so that the frames are known to hold what the model looks for. */
static void check_against_litert(const char *model, const char *clip, int score)
{
    Error error;
    char path[PATH_SIZE];
    const char *video = data_path(clip);
    if (!model_file_find(NULL, model, path, &error) || !file_exists(SOURCE_DIR "/build/litert")) {
        print_message("skipped: %s or LiteRT is absent; ./run test fetches both\n", model);
        skip();
    }
    expect_run(0, "",
               "PYTHONPATH='" SOURCE_DIR "/build/litert' /usr/bin/python3 '" SOURCE_DIR
               "/tests/io/neural/run_litert.py' '%s' '%s' %d",
               path, video, FRAMES);
    size_t picture_bytes, result_bytes;
    char *pictures = read_scratch("inputs.rgba", &picture_bytes);
    float *results = (float *)read_scratch("outputs.floats", &result_bytes);
    for (int w = 0; w < COUNT_OF(widths); w++) {
        Compute *compute = shared_compute(widths[w]);
        Network *network = network_load(compute, path, &error);
        assert_ok(network, error);
        const TensorShape input = network_input_shape(network);
        assert_int_equal(picture_bytes, FRAMES * 4 * input.width * input.height);
        const float *wanted = results;
        double largest_error = 0, best_score = 0;
        for (int frame = 0; frame < FRAMES; frame++) {
            cl_mem picture =
                upload_picture(compute, pictures + frame * picture_bytes / FRAMES, input.width, input.height);
            run_on_whole(network, picture, input.width, input.height);
            for (int output = 0; output < network_output_count(network); output++) {
                float *values = read_output(compute, network, output);
                for (int i = 0; i < output_size(network, output); i++, wanted++) {
                    assert_near(values[i], *wanted, 0.01);
                    largest_error = fmax(largest_error, fabsf(values[i] - *wanted));
                    if (output == score) best_score = fmax(best_score, values[i]);
                }
                free(values);
            }
            compute_release(compute, &picture);
        }
        assert_int_equal((wanted - results) * sizeof(float), result_bytes);
        assert_between(best_score, 0.9, INFINITY);
        print_message("%s at %d lanes: within %.2g of LiteRT\n", model, widths[w], largest_error);
        network_destroy(network);
    }
    free(results);
    free(pictures);
}

static void the_selfie_model_agrees_with_litert(void **state)
{
    check_against_litert(SELFIE_MODEL, "webcam/no.mkv", 0);
}

static void the_palm_model_agrees_with_litert(void **state)
{
    check_against_litert(PALM_MODEL, "webcam/hand.mp4", 1);
}

static void the_hand_model_agrees_with_litert(void **state)
{
    check_against_litert(HAND_MODEL, "webcam/hand.mp4", 1);
}

static Filter random_filter(MadeUp *net, int input, int size)
{
    static const int fused[] = {FUSE_NONE, FUSE_NONE, FUSE_RELU, FUSE_RELU6};
    const int *shape = net->tensors[input].shape, stride = made_up_below(net, 4) ? 1 : 2;
    const int padding = min_int(shape[HEIGHT_AXIS], shape[WIDTH_AXIS]) >= size && !made_up_below(net, 4) ? VALID : SAME;
    return (Filter){size, stride, padding, fused[made_up_below(net, COUNT_OF(fused))]};
}

/* Some tensor so far with the shape of `like`, which may be itself. */
static int random_match(MadeUp *net, const int *made, int count, int like)
{
    for (int i = made_up_below(net, count); i < count; i++)
        if (!memcmp(net->tensors[made[i]].shape, net->tensors[like].shape, sizeof net->tensors->shape)) return made[i];
    return like;
}

static int random_operator(MadeUp *net, const int *made, int count)
{
    static const TfliteCode activations[] = {TFLITE_RELU, TFLITE_RELU6, TFLITE_PRELU, TFLITE_HARD_SWISH,
                                             TFLITE_LOGISTIC};
    const int input = made[made_up_below(net, 4) ? count - 1 : made_up_below(net, count)];
    const int size = 1 + made_up_below(net, 3), side = 1 + made_up_below(net, 20), choice = made_up_below(net, 15);
    const Filter filter = random_filter(net, input, size);
    switch (made_up_below(net, 12)) {
    case 0: return convolution(net, input, side, filter);
    case 1: return depthwise(net, input, random_filter(net, input, choice % 2 ? 3 : 5));
    case 2: return max_pool(net, input, filter);
    case 3: return resize(net, input, side, 1 + choice, size - 1);
    case 4: return pad_channels(net, input, choice);
    case 5: {
        const int gate = channel_means(net, random_match(net, made, count, input), TFLITE_MEAN);
        return combine(net, TFLITE_MUL, choice % 2 ? gate : input, choice % 2 ? input : gate, filter.fused);
    }
    case 6:
    case 7: return combine(net, TFLITE_ADD, random_match(net, made, count, input), input, filter.fused);
    case 8:
    case 9: return activation(net, input, activations[choice % COUNT_OF(activations)]);
    default: return pointwise(net, input, choice % 2 ? side : channels_of(net, input), filter.fused);
    }
}

/* Fusion, grouping and the sharing of memory must hold for any graph, and not only for those of three models. */
static void random_networks_match_the_reference(void **state)
{
    for (uint32_t seed = 1; seed <= RANDOM_NETWORKS; seed++) {
        MadeUp *net = made_up_start(1 + (int)seed % 23, 1 + (int)seed % 29, seed);
        int made[RANDOM_STEPS] = {convolution(net, 0, 1 + (int)seed % 19, random_filter(net, 0, 1 + (int)seed % 5))};
        for (int i = 1; i < RANDOM_STEPS; i++) made[i] = random_operator(net, made, i);
        add_output(net, made[RANDOM_STEPS - 1]);
        add_output(net, made[made_up_below(net, RANDOM_STEPS)]);
        for (int w = 0; w < COUNT_OF(widths); w++) check_against_reference(net, widths[w]);
        made_up_free(net);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_selfie_model_agrees_with_litert),
        cmocka_unit_test(the_palm_model_agrees_with_litert),
        cmocka_unit_test(the_hand_model_agrees_with_litert),
        cmocka_unit_test(random_networks_match_the_reference),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
