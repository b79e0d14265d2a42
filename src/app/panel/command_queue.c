#include "app/panel/command_queue.h"

#include <stdlib.h>
#include <string.h>

static bool make_room(CommandQueue *queue)
{
    if (queue->count < queue->capacity) return true;
    const int capacity = 2 * queue->capacity + 4;
    PanelCommand *grown = realloc(queue->at, (size_t)capacity * sizeof *grown);
    if (!grown) return false;
    queue->at = grown;
    queue->capacity = capacity;
    return true;
}

void command_queue_add(CommandQueue *queue, PanelCommand command)
{
    char *name = strdup(command.name ? command.name : ""), *text = strdup(command.text ? command.text : "");
    if (name && text && make_room(queue)) {
        queue->at[queue->count++] = (PanelCommand){command.kind, name, text, command.section, command.index};
        return;
    }
    free(name);
    free(text);
    queue->failed = true;
}

void command_queue_clear(CommandQueue *queue)
{
    for (int i = 0; i < queue->count; i++) {
        free((char *)queue->at[i].name);
        free((char *)queue->at[i].text);
    }
    free(queue->at);
    *queue = (CommandQueue){0};
}
