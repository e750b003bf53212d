/* QEMU's micro:bit. It has SysTick, which a real nRF51 lacks. */
MEMORY {
  flash (rx) : ORIGIN = 0, LENGTH = 256K
  ram (rw) : ORIGIN = 0x20000000, LENGTH = 16K
}
ENTRY(reset)

SECTIONS {
  .text : { KEEP(*(.vectors)) *(.text*) *(.rodata*) } > flash
  .init_array : ALIGN(4) { constructorsStart = .; KEEP(*(.init_array*)) constructorsEnd = .; } > flash
  .ARM.exidx : { *(.ARM.exidx*) } > flash
  .data : { dataStart = .; *(.data*) dataEnd = .; } > ram AT > flash
  .bss : { *(.bss*) bssEnd = .; } > ram
  dataInFlash = LOADADDR(.data);
  stackTop = ORIGIN(ram) + LENGTH(ram);
}
