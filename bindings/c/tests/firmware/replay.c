/* The replay runner on the board, with its 16 MiB of external RAM as the block. */
#define main replay
#include "../replay/replay.c"
#undef main

void initialise_monitor_handles(void);

int main(void) {
    initialise_monitor_handles();
    MUST(shopfront_heap_init((void *)0x21000000, 16 << 20));
    return replay(0, NULL) || fflush(stdout);
}
