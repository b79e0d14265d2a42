/* Saved input is refused, or all its events can be read. */
#include <sys/mman.h>
#include <unistd.h>

#include "app/runtime/saved_input.h"
#include "fuzz/fuzz.h"

int LLVMFuzzerInitialize(int *count, char ***words)
{
    Text text = {0};
    text_print(&text, SAVED_INPUT_HEADING
               "3\n0 scene 0 1 1 1 1\n| [water]\n| [fill]\n| box = 0 0 1 1\n"
               "1 stroke 0 0 1 1 0.1 0 1 2\n2 set view.bloom=1\n2 signal 3 0.5\n2 screen 2.5\n3 quality 1 "
               "1 1 0.5\n3 beat 2.5\n3 master 0.5\n3 drives\n| [water]\n4 time 0.2\n5 reset\n9 end 1\n");
    add_seed(*words, "every-event", text);
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    char path[64];
    const int file = memfd_create("input", 0);
    REQUIRE(write(file, bytes, size) == (ssize_t)size);
    snprintf(path, sizeof path, "/proc/self/fd/%d", file);
    Error error;
    InputReader *reader = input_reader_open(path, (Overrides){0}, &error);
    for (Event event; reader && input_reader_due(reader) >= 0;) {
        input_reader_due_seconds(reader);
        REQUIRE(input_reader_next(reader, &event, &error));
    }
    input_reader_close(reader);
    close(file);
    return 0;
}
