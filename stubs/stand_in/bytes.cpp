// The file of the stand-in, as data. The assembler finds it in the build folder.

asm(R"(
    .pushsection .rodata.stand_in, "a"
    .globl tclshimStandInStart, tclshimStandInEnd
    .hidden tclshimStandInStart, tclshimStandInEnd
tclshimStandInStart:
    .incbin "stand-in.so"
tclshimStandInEnd:
    .popsection
)");
