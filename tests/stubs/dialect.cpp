// Compiles dialect.c as C++, to check that the headers and the stub library work from C++ too.

#include "dialect.c"
