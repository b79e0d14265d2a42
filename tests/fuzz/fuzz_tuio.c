/* OSC packets, as TUIO and as requests. Each finger that presses must lift once. */
#include <lo/lo.h>

#include "app/remote/requests.h"
#include "fuzz/fuzz.h"
#include "io/net/osc.h"
#include "io/net/tuio.h"

static Tuio tuio;
static Requests requests;
static int fingers;

int LLVMFuzzerInitialize(int *count, char ***words)
{
    lo_bundle bundle = lo_bundle_new(LO_TT_IMMEDIATE);
    for (int i = 0; i < 7; i++) {
        lo_message message = lo_message_new();
        if (i == 0) lo_message_add(message, "ss", "source", "table");
        if (i == 1 || i == 4) lo_message_add(message, "sii", "alive", i, 2);
        if (i == 2) lo_message_add(message, "siffdh", "set", 1, 0.5, 0.5, 0.0, (int64_t)0);
        if (i == 3 || i == 5) lo_message_add(message, "si", "fseq", i);
        if (i == 6) lo_message_add(message, "ffff", 0.5, 0.5, 1.0, 0.0);
        lo_bundle_add_message(bundle, i == 6 ? "/undine/splat" : "/tuio/2Dcur", message);
    }
    Text bytes = {0};
    bytes.chars = lo_bundle_serialise(bundle, NULL, &bytes.length);
    lo_bundle_free_recursive(bundle);
    add_seed(*words, "bundle", bytes);
    return 0;
}

static void count_finger(void *context, int tracker, Cursor cursor, CursorChange change)
{
    fingers += (change == CURSOR_PRESSES) - (change == CURSOR_LIFTS);
    REQUIRE(fingers >= 0 && cursor.position[0] >= 0 && cursor.position[0] <= 1 && cursor.position[1] >= 0 &&
            cursor.position[1] <= 1);
}

static bool hear(void *context, const Message *message)
{
    requests_add_message(&requests, message);
    return tuio_handle_message(&tuio, message);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    uint8_t *packet = memcpy(malloc(size + !size), bytes, size);
    tuio.tell = count_finger;
    requests.setting_count = requests.splat_count = requests.query_count = requests.cue_count =
        requests.complaint_count = 0;
    for (uint32_t sender = 0; sender < 3; sender++) {
        tuio_begin_packet(&tuio, sender / 2, 1);
        osc_unpack(packet, size, hear, NULL);
    }
    tuio_expire(&tuio, 100);
    REQUIRE(fingers == 0);
    free(packet);
    return 0;
}
