#include "board.h"

#include <string.h>

#define PAINT 0xdeadbeefu
#define COPROCESSOR_ACCESS (*(volatile uint32_t *)0xe000ed88u)

enum { WRITE_TEXT = 0x04, EXIT = 0x18, EXIT_SUCCESS_REASON = 0x20026, EXIT_FAILURE_REASON = 0x20023 };

/* From link.ld. */
extern char data_image[], data_start[], data_end[], bss_start[], bss_end[];
extern uint32_t stack_bottom[], stack_top[];

int main(void);

/* Asks the debugger, or QEMU, to do something. */
static void semihost(uint32_t operation, uintptr_t argument) {
    register uint32_t r0 __asm__("r0") = operation;
    register uintptr_t r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xab" : "+r"(r0) : "r"(r1) : "memory");
}

void board_print(const char *text) { semihost(WRITE_TEXT, (uintptr_t)text); }

void board_print_number(uint32_t number) {
    char digits[11], *first = digits + sizeof digits;
    *--first = '\0';
    do *--first = (char)('0' + number % 10);
    while (number /= 10);
    board_print(first);
}

uint32_t board_stack_used(void) {
    volatile uint32_t *word = stack_bottom, *here;
    uint32_t used;
    while (*word == PAINT) word++;
    used = (uint32_t)(stack_top - word) * sizeof *word;
    __asm__ volatile("mov %0, sp" : "=r"(here));
    while (word < here) *word++ = PAINT;
    return used;
}

/* The library calls this only if it has a defect. Faults end here too. */
void abort(void) {
    for (;;) semihost(EXIT, EXIT_FAILURE_REASON);
}

void reset(void) {
    COPROCESSOR_ACCESS |= 0xfu << 20;
    __asm__ volatile("dsb\nisb");
    memcpy(data_start, data_image, (size_t)(data_end - data_start));
    memset(bss_start, 0, (size_t)(bss_end - bss_start));
    board_stack_used();
    if (main() == 0) semihost(EXIT, EXIT_SUCCESS_REASON);
    abort();
}

__attribute__((section(".vectors"), used)) static const struct {
    uint32_t *stack;
    void (*handlers[6])(void);
} VECTORS = {stack_top, {reset, abort, abort, abort, abort, abort}};
