/* The memory of QEMU's MPS2-AN386 board. */
MEMORY {
    FLASH (rx) : ORIGIN = 0x00000000, LENGTH = 4M
    RAM (rw) : ORIGIN = 0x20000000, LENGTH = 4M
}

ENTRY(reset)

SECTIONS {
    .text : { KEEP(*(.vectors)) *(.text*) *(.rodata*) } > FLASH
    .data : { data_start = .; *(.data*) data_end = .; } > RAM AT > FLASH
    .bss (NOLOAD) : { bss_start = .; *(.bss*) *(COMMON) bss_end = .; end = .; } > RAM
    /* Nothing unwinds, so leave out the tables and the unwinder that they name. */
    /DISCARD/ : { *(.ARM.exidx*) *(.ARM.extab*) }
    __aeabi_unwind_cpp_pr0 = abort;
    __aeabi_unwind_cpp_pr1 = abort;

    data_image = LOADADDR(.data);
    stack_top = ORIGIN(RAM) + LENGTH(RAM);
    stack_bottom = stack_top - 64K;
}
