/* The blocks and kernels in this library, and which of them the processor can run. */
#include <string.h>

#include "engine.h"

/* Written only while a library loads. */
static ug_block *blocks;
static ug_kernel *kernels;

void ug_add_block(ug_block *block)
{
    block->next = blocks;
    blocks = block;
}

void ug_add_kernel(ug_kernel *kernel)
{
    kernel->next = kernels;
    kernels = kernel;
}

__attribute__((visibility("default"))) void ug_hand_over(void (*add_block)(ug_block *),
                                                         void (*add_kernel)(ug_kernel *))
{
    for (ug_block *block; (block = blocks); add_block(block))
        blocks = block->next;
    for (ug_kernel *kernel; (kernel = kernels); add_kernel(kernel))
        kernels = kernel->next;
}

ug_path ug_best_path(void)
{
#if UG_X86
    if (__builtin_cpu_supports("avx2"))
        return __builtin_cpu_supports("avx512bw") ? UG_AVX512 : UG_AVX2;
#endif
    return UG_PLAIN;
}

const ug_block *ug_find_block(const char *name)
{
    const ug_block *block = blocks;
    while (block && strcmp(block->name, name) != 0)
        block = block->next;
    return block;
}

const ug_kernel *ug_find_kernel(const ug_block *block, ug_path limit, int bits)
{
    const ug_kernel *best = NULL;
    for (const ug_kernel *kernel = kernels; kernel; kernel = kernel->next) {
        const bool fits = kernel->path <= limit && (!kernel->max_bits || bits <= kernel->max_bits);
        if (fits && strcmp(kernel->block, block->name) == 0 && (!best || kernel->path > best->path))
            best = kernel;
    }
    return best;
}
