/* Watches and fails the static library's allocations. Link with the linker's --wrap for each function of allocator.c. */
#ifndef ALLOCATOR_H
#define ALLOCATOR_H

/* Defined by the program. Counts every request. */
extern unsigned long allocations;
/* Requests whose count lies from `first_failure` to `last_failure` fail. */
extern unsigned long first_failure, last_failure;
extern long live_blocks;

#endif
