/* A model is refused, or its layers stay in bounds. The input is tried as a file, and then as changes to a sound one,
 * which is longer than the fuzzer's inputs may be. */
#include "fuzz/fuzz.h"
#include "io/neural/bounds.h"
#include "io/neural/made_up.h"

static Text sound;

int LLVMFuzzerInitialize(int *count, char ***words)
{
    MadeUp *net = every_operator();
    sound = made_up_file(net);
    made_up_free(net);

    net = made_up_start(9, 4, 1);
    const int stem = convolution(net, 0, 2, (Filter){3, 2, SAME, FUSE_RELU});
    const int detail = depthwise(net, stem, (Filter){3, 1, SAME, FUSE_NONE});
    add_output(net,
               as_list(net, resize(net, combine(net, TFLITE_ADD, stem, detail, FUSE_NONE), 7, 3, CORNERS_PLAIN), 2));
    add_seed(*words, "small", made_up_file(net));
    made_up_free(net);
    return 0;
}

static void load(const uint8_t *bytes, size_t size, int lanes)
{
    Error error = {0};
    Graph *graph = graph_create(bytes, size, lanes, 2, &error);
    REQUIRE(graph ? graph_stays_in_bounds(graph) : error.status == STATUS_BAD_INPUT);
    graph_destroy(graph);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    const int lanes = max_int((int)(size % 3) * 8, 1);
    load(bytes, size, lanes);
    uint8_t *changed = memcpy(malloc(sound.length), sound.chars, sound.length);
    for (size_t i = 0; i + 3 <= size && i < 24; i += 3)
        changed[(size_t)(bytes[i] | bytes[i + 1] << 8) % sound.length] = bytes[i + 2];
    load(changed, sound.length, lanes);
    free(changed);
    return 0;
}
