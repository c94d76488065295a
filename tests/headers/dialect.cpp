// The same source as C++.

// NOLINTBEGIN(modernize-*, bugprone-suspicious-include): it must stay C89 as well.
#include "dialect.c"
// NOLINTEND(modernize-*, bugprone-suspicious-include)
