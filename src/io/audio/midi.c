#include "io/audio/midi.h"

#include <rtmidi_c.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core/base/clock.h"
#include "io/system/log.h"

enum { NAME_BYTES = 256, MOST_WAITING = 4096 };
/* Status bytes. The first four have the channel in their low half. */
enum { NOTE_OFF = 0x80, NOTE_ON = 0x90, CONTROL_CHANGE = 0xb0, PROGRAM_CHANGE = 0xc0 };
enum { CLOCK_PULSE = 0xf8, CLOCK_START = 0xfa, CLOCK_CONTINUE = 0xfb, CLOCK_STOP = 0xfc };

static const double scan_period = 1; /* s */

struct Midi {
    enum RtMidiApi api;
    char requested[NAME_BYTES], port[NAME_BYTES]; /* `port` is empty while none is open */
    RtMidiInPtr client;
    double next_scan, stamp;
};

static RtMidiInPtr start_client(enum RtMidiApi api)
{
    /* Without its sequencer, ALSA would fill the log at each try. */
    if (api == RTMIDI_API_LINUX_ALSA && access("/dev/snd/seq", R_OK | W_OK) != 0) return NULL;
    RtMidiInPtr client = rtmidi_in_create(api, "Undine", MOST_WAITING);
    if (client->ok) return client;
    rtmidi_in_free(client);
    return NULL;
}

static bool port_name(RtMidiInPtr client, unsigned port, char name[NAME_BYTES])
{
    return client && port < rtmidi_get_port_count(client) &&
           rtmidi_get_port_name(client, port, name, &(int){NAME_BYTES}) >= 0;
}

static void scan_ports(Midi *midi)
{
    char name[NAME_BYTES];
    if (!midi->client) midi->client = start_client(midi->api);
    for (unsigned port = 0; port_name(midi->client, port, name); port++) {
        if (strcmp(name, midi->port) == 0) return;
        if (midi->port[0] ||
            !(strcmp(midi->requested, "auto") == 0 ? !strstr(name, "Through") : !!strcasestr(name, midi->requested)))
            continue;
        rtmidi_in_ignore_types(midi->client, true, false, true); /* takes the clock; not SysEx or active sensing */
        rtmidi_open_port(midi->client, port, "in");
        if (!midi->client->ok) { /* the client stays failed, so the next scan needs a new one */
            rtmidi_in_free(midi->client);
            midi->client = NULL;
            break;
        }
        memcpy(midi->port, name, sizeof name);
        log_note("listening to the MIDI port %s", name);
        return;
    }
    if (midi->port[0]) log_note("the MIDI port %s is lost; waiting for it", midi->port);
    if (midi->port[0]) rtmidi_close_port(midi->client);
    if (midi->next_scan == 0)
        log_note("waiting for the MIDI port \"%s\"; `undine doctor` lists those that there are", midi->requested);
    midi->port[0] = '\0';
}

Midi *midi_open(const char *requested, Error *error)
{
    Midi *midi = calloc(1, sizeof *midi);
    if (!midi) return OUT_OF_MEMORY(error), NULL;
    const bool is_jack = strncmp(requested, "jack:", 5) == 0;
    midi->api = is_jack ? RTMIDI_API_UNIX_JACK : RTMIDI_API_LINUX_ALSA;
    snprintf(midi->requested, sizeof midi->requested, "%s", requested + (is_jack ? 5 : 0));
    return midi;
}

void midi_close(Midi *midi)
{
    if (midi && midi->client) rtmidi_in_free(midi->client);
    free(midi);
}

static bool decode(const unsigned char *bytes, size_t size, MidiMessage *message)
{
    const int status = bytes[0] < 0xf0 ? bytes[0] & 0xf0 : bytes[0];
    *message = (MidiMessage){.number = size > 1 ? bytes[1] & 127 : 0,
                             .channel = 1 + (bytes[0] & 15),
                             .level = status == NOTE_OFF ? 0
                                      : size > 2         ? (bytes[2] & 127) / 127.0
                                                         : 1};
    switch (status) {
    case NOTE_OFF:
    case NOTE_ON: message->kind = MIDI_NOTE; return size == 3;
    case CONTROL_CHANGE: message->kind = MIDI_CONTROL; return size == 3;
    case PROGRAM_CHANGE: message->kind = MIDI_PROGRAM; return size == 2;
    case CLOCK_PULSE: message->kind = MIDI_PULSE; return true;
    case CLOCK_START: message->kind = MIDI_START; return true;
    case CLOCK_CONTINUE: message->kind = MIDI_CONTINUE; return true;
    case CLOCK_STOP: message->kind = MIDI_STOP; return true;
    default: return false;
    }
}

bool midi_next(Midi *midi, MidiMessage *message)
{
    if (clock_seconds() > midi->next_scan) {
        scan_ports(midi);
        midi->next_scan = clock_seconds() + scan_period;
    }
    for (unsigned char bytes[8]; midi->port[0];) {
        size_t size = sizeof bytes;
        const double since_last = rtmidi_in_get_message(midi->client, bytes, &size);
        if (since_last < 0 || size == 0) return false;
        midi->stamp += since_last;
        if (size > sizeof bytes || !decode(bytes, size, message)) continue;
        message->stamp = midi->stamp;
        return true;
    }
    return false;
}

void midi_list(Text *lines)
{
    char name[NAME_BYTES];
    RtMidiInPtr client = start_client(RTMIDI_API_LINUX_ALSA);
    for (unsigned port = 0; port_name(client, port, name); port++) text_print(lines, "  %s\n", name);
    if (client) rtmidi_in_free(client);
}
