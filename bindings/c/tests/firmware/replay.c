/* The replay runner on the board, with its 16 MiB of external RAM as the block. The emulator is slow, so its
 * runs are shorter; scripts/cross gives the host the same flag. */
#define main replay
#include "../replay/replay.c"
#undef main

void initialise_monitor_handles(void);

int main(void) {
    char *words[] = {"replay", "--shorter", "5", NULL};
    initialise_monitor_handles();
    MUST(shopfront_heap_init((void *)0x21000000, 16 << 20));
    return replay(3, words) || fflush(stdout);
}
