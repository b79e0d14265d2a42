#include "core/compute/program_list.h"

#include <stdlib.h>

void program_list_release(struct Program *first)
{
    while (first) {
        struct Program *program = first;
        first = program->next;
        for (int i = 0; i < program->kernel_count; i++) {
            group_trials_free(program->kernels[i].trials);
            clReleaseKernel(program->kernels[i].handle);
        }
        if (program->handle) clReleaseProgram(program->handle);
        free(program->kernels);
        free(program);
    }
}
