/* QEMU's MPS2-AN386 board, a Cortex-M4. On real hardware, your vendor's start-up code takes the place of board.c. */
#ifndef BOARD_H
#define BOARD_H

#include <stdint.h>

void board_print(const char *text);
void board_print_number(uint32_t number);
/* The most stack that was used since the last call, in bytes. */
uint32_t board_stack_used(void);

#endif
