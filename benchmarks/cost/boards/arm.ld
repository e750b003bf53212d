/* One map serves QEMU's microbit, mps2-an385 and mps2-an386. */
MEMORY {
  flash (rx) : ORIGIN = 0, LENGTH = 256K
  ram (rw) : ORIGIN = 0x20000000, LENGTH = 16K
}
ENTRY(reset)
stackTop = ORIGIN(ram) + LENGTH(ram);

SECTIONS {
  .text : {
    KEEP(*(.vectors))
    *(.text* .rodata*)
    . = ALIGN(4);
    constructorsStart = .;
    KEEP(*(.init_array*))
    constructorsEnd = .;
  } > flash
  /DISCARD/ : { *(.ARM.exidx*) }
  .data : { dataStart = .; *(.data*) dataEnd = .; } > ram AT > flash
  dataInFlash = LOADADDR(.data);
  .bss (NOLOAD) : { *(.bss* COMMON) bssEnd = .; } > ram
}
