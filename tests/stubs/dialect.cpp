// The same source as C++.

#include "dialect.c"
