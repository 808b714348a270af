#include "allocator.h"

#include <errno.h>
#include <stddef.h>

void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);
int __real_posix_memalign(void **block, size_t alignment, size_t size);
void __real_free(void *block);

unsigned long first_failure, last_failure;
long live_blocks;

static int fails(void) {
    unsigned long request = __sync_add_and_fetch(&allocations, 1);
    return first_failure <= request && request <= last_failure;
}

static void *counted(void *block) {
    if (block) __sync_add_and_fetch(&live_blocks, 1);
    return block;
}

void *__wrap_malloc(size_t size) { return fails() ? NULL : counted(__real_malloc(size)); }

void *__wrap_calloc(size_t count, size_t size) { return fails() ? NULL : counted(__real_calloc(count, size)); }

void *__wrap_realloc(void *block, size_t size) {
    if (!block) return __wrap_malloc(size);
    return fails() ? NULL : __real_realloc(block, size);
}

int __wrap_posix_memalign(void **block, size_t alignment, size_t size) {
    int status = fails() ? ENOMEM : __real_posix_memalign(block, alignment, size);
    if (status == 0) counted(*block);
    return status;
}

void __wrap_free(void *block) {
    if (block) __sync_sub_and_fetch(&live_blocks, 1);
    __real_free(block);
}
