/* Files that are no usable model are refused by name and cause. Whatever is accepted stays in bounds. */
#include <sys/stat.h>
#include <unistd.h>

#include "io/neural/bounds.h"
#include "io/neural/model_files.h"
#include "io/neural/running.h"

enum { UNITS = 2, CORRUPTIONS = 4000, WRONG_NUMBERS = 4000 };

static void check_refused(const Network *network, const Error *error, const char *file, const char *cause)
{
    assert_null(network);
    assert_int_equal(error->status, STATUS_BAD_INPUT);
    assert_contains(error->message, file);
    assert_contains(error->message, cause);
}

static void check_path_refused(const char *path, const char *cause)
{
    Error error;
    check_refused(network_load(shared_compute(0), path, &error), &error, path, cause);
}

static void files_of_other_kinds_are_refused(void **state)
{
    check_path_refused(scratch_path("absent.tflite"), "No such file");
    check_path_refused(scratch_file("empty.tflite", ""), "not a TensorFlow Lite file");
    check_path_refused(scratch_file("page.tflite", "<html>Not found</html>"), "not a TensorFlow Lite file");
    check_path_refused(scratch_file("stub.tflite", "zzzzTFL3"), "cut off or damaged");
    check_path_refused(scratch_path("."), "not a regular file");
    assert_int_equal(mkfifo(scratch_path("pipe.tflite"), 0600), 0);
    check_path_refused(scratch_path("pipe.tflite"), "not a regular file");
    assert_int_equal(truncate(scratch_file("huge.tflite", "zzzzTFL3"), 1 << 30), 0);
    check_path_refused(scratch_path("huge.tflite"), "larger than the limit");
}

static void check_made_up_refused(MadeUp *net, const char *cause)
{
    Error error;
    check_refused(load_made_up(shared_compute(0), net, &error), &error, "made-up.tflite", cause);
    made_up_free(net);
}

#define CHECK_SPOILED(change, cause)                                                                                   \
    do {                                                                                                               \
        MadeUp *net = every_operator();                                                                                \
        (change);                                                                                                      \
        check_made_up_refused(net, cause);                                                                             \
    } while (0)

/* Operator 0 is a convolution of tensor 0 by the weights in tensor 1, into tensor 3. */
static void each_fault_is_named(void **state)
{
    enum { INT8 = 9, SOFTMAX = 25, FUSE_TANH = 4 };
    CHECK_SPOILED(net->tensors[1].type = INT8, "tensor 1 is quantised");
    CHECK_SPOILED(net->tensors[1].values[7] = NAN, "not a finite number");
    CHECK_SPOILED(net->tensors[1].shape[0] = 6, "tensor 1 has 540 bytes for 162 values");
    CHECK_SPOILED(net->tensors[0].shape[CHANNEL_AXIS] = 1, "not one RGB picture");
    CHECK_SPOILED(net->tensors[0].shape[WIDTH_AXIS] = INT32_MAX, "tensor 0 is too large");
    CHECK_SPOILED(net->tensors[3].shape[WIDTH_AXIS] = 11, "operator 0 has shapes that do not fit");
    CHECK_SPOILED(net->operators[1].code = SOFTMAX, "operator 1 has the built-in code 25, which is not implemented");
    CHECK_SPOILED(net->operators[1].code = TFLITE_TRANSPOSED_CONVOLUTION, "operator 1 is '', which is not implemented");
    CHECK_SPOILED(net->operators[1].inputs[0] = net->operators[1].output, "no earlier operator computes");
    CHECK_SPOILED(net->operators[1].output = 3, "has a value already");
    CHECK_SPOILED(net->operators[0].inputs[1] = 999, "the tensor 999, which does not exist");
    CHECK_SPOILED(net->operators[0].options[1] = 0, "stride or filter of 0");
    CHECK_SPOILED(net->operators[0].options[3] = FUSE_TANH, "the activation 4");
    CHECK_SPOILED(net->operators[0].options[4] = 2, "is dilated");
    CHECK_SPOILED(net->outputs[2] = 1, "output 2 is not computed");
}

/* A tiny network whose tensors are then declared `side` pixels wide and high. */
static MadeUp *enlarged(int side, int channels, int size, int layers)
{
    MadeUp *net = made_up_start(1, 1, 1);
    int last = 0;
    for (int i = 0; i < layers; i++) last = convolution(net, last, channels, (Filter){size, 1, SAME, FUSE_NONE});
    add_output(net, last);
    for (MadeUpTensor *tensor = net->tensors; tensor < net->tensors + net->tensor_count; tensor++)
        if (!tensor->is_constant) tensor->shape[HEIGHT_AXIS] = tensor->shape[WIDTH_AXIS] = side;
    return net;
}

static void a_small_file_cannot_ask_for_huge_work_or_memory(void **state)
{
    check_made_up_refused(enlarged(512, 32, 7, 2), "multiply-adds");
    Error error;
    MadeUp *net = enlarged(1600, 1, 3, 3);
    check_refused(load_made_up(shared_compute(16), net, &error), &error, "made-up.tflite", "need more than 256 MB");
    made_up_free(net);
}

/* True if it is accepted. The bytes get memory of their own, so that the sanitizer sees a read past their end. */
static bool is_accepted(const void *bytes, size_t size, int lanes)
{
    Error error = {0};
    uint8_t *copy = memcpy(malloc(size), bytes, size);
    Graph *graph = graph_create(copy, size, lanes, UNITS, &error);
    const bool accepted = graph != NULL;
    assert_true(accepted ? graph_stays_in_bounds(graph) : error.status == STATUS_BAD_INPUT && *error.message);
    graph_destroy(graph);
    free(copy);
    return accepted;
}

static void a_file_that_is_cut_off_is_refused(void **state)
{
    MadeUp *net = every_operator();
    const Text file = made_up_file(net);
    assert_true(is_accepted(file.chars, file.length, 16));
    /* The last word is a field that nothing reads. */
    for (size_t size = 1; size < file.length - 4; size += 7) assert_false(is_accepted(file.chars, size, 16));
    free(file.chars);
    made_up_free(net);
}

static void a_real_model_that_is_cut_off_is_refused(void **state)
{
    static const char *const models[] = {SELFIE_MODEL, PALM_MODEL, HAND_MODEL};
    for (int i = 0; i < COUNT_OF(models); i++) {
        Error error;
        char path[PATH_SIZE];
        size_t size;
        if (!model_file_find(NULL, models[i], path, &error)) skip();
        char *bytes = file_read(path, 1 << 24, &size, &error);
        assert_ok(bytes, error);
        assert_true(is_accepted(bytes, size, 8));
        for (size_t tenths = 1; tenths < 10; tenths++)
            check_refused(load_bytes(shared_compute(0), bytes, size * tenths / 10, &error), &error, "made-up.tflite",
                          "cut off");
        free(bytes);
    }
}

static int random_lanes(MadeUp *net)
{
    return max_int(8 * made_up_below(net, 3), 1);
}

/* Both outcomes must be common, or the damage would be too light or too heavy to test anything. */
static void corrupted_bytes_are_refused_or_harmless(void **state)
{
    MadeUp *net = every_operator();
    const Text file = made_up_file(net);
    uint8_t *changed = malloc(file.length);
    int accepted = 0;
    for (int trial = 0; trial < CORRUPTIONS; trial++) {
        memcpy(changed, file.chars, file.length);
        for (int i = 0; i <= trial % 3; i++) {
            const int at = made_up_below(net, (int)file.length);
            changed[at] = (uint8_t)(trial % 2 ? made_up_below(net, 256) : changed[at] ^ 1 << made_up_below(net, 8));
        }
        accepted += is_accepted(changed, file.length, random_lanes(net));
    }
    assert_in_range(accepted, CORRUPTIONS / 20, CORRUPTIONS * 19 / 20);
    free(changed);
    free(file.chars);
    made_up_free(net);
}

static int *random_number_in(MadeUp *net)
{
    MadeUpOperator *op = &net->operators[made_up_below(net, net->operator_count)];
    MadeUpTensor *tensor = &net->tensors[made_up_below(net, net->tensor_count)];
    int *const numbers[] = {&op->code,
                            &op->output,
                            &op->inputs[made_up_below(net, op->input_count)],
                            &op->options[made_up_below(net, MADE_UP_OPTIONS)],
                            &tensor->shape[made_up_below(net, tensor->rank)],
                            &net->outputs[op->output % 4]};
    return numbers[made_up_below(net, COUNT_OF(numbers))];
}

/* A well-formed file with a wrong index, shape or option gets past the reader, which damaged bytes seldom do. */
static void wrong_numbers_are_refused_or_harmless(void **state)
{
    static const int extremes[] = {-1, 0, INT32_MAX, INT32_MIN + 1, TFLITE_MAX_SIDE};
    MadeUp *net = every_operator();
    int accepted = 0;
    for (int trial = 0; trial < WRONG_NUMBERS; trial++) {
        int *number = random_number_in(net);
        const int was = *number;
        *number = trial % 4 ? made_up_below(net, trial % 2 ? net->tensor_count : 8) : extremes[trial % 5];
        const Text file = made_up_file(net);
        accepted += is_accepted(file.chars, file.length, random_lanes(net));
        free(file.chars);
        *number = was;
    }
    assert_in_range(accepted, WRONG_NUMBERS / 20, WRONG_NUMBERS * 19 / 20);
    made_up_free(net);
}

static void a_named_folder_is_the_only_place_searched(void **state)
{
    Error error;
    char path[PATH_SIZE];
    const char *file = scratch_file("own.tflite", "");
    assert_ok(model_file_find(scratch_path("."), "own.tflite", path, &error), error);
    assert_int_equal(unlink(path), 0);
    assert_false(file_exists(file));
    assert_false(model_file_find(scratch_path("."), SELFIE_MODEL, path, &error));
    assert_contains(error.message, SELFIE_MODEL " is not in");

    setenv("UNDINE_MODELS", "/no/such/folder", true);
    assert_false(model_file_find(NULL, SELFIE_MODEL, path, &error));
    assert_contains(error.message, "/no/such/folder");
    unsetenv("UNDINE_MODELS");
    assert_false(model_file_find(NULL, "own.tflite", path, &error));
    assert_contains(error.message, "./run models");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(files_of_other_kinds_are_refused),
        cmocka_unit_test(each_fault_is_named),
        cmocka_unit_test(a_small_file_cannot_ask_for_huge_work_or_memory),
        cmocka_unit_test(a_file_that_is_cut_off_is_refused),
        cmocka_unit_test(a_real_model_that_is_cut_off_is_refused),
        cmocka_unit_test(corrupted_bytes_are_refused_or_harmless),
        cmocka_unit_test(wrong_numbers_are_refused_or_harmless),
        cmocka_unit_test(a_named_folder_is_the_only_place_searched),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
