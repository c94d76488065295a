// The start of every table, as the stub libraries inside built extensions read it. It only has to
// compile.

#include "abi/table.hpp"

using namespace tclshim::abi;

static_assert(offsetof(TableHeader, magic) == 0 && offsetof(TableHeader, hooks) == 8);
static_assert(static_cast<std::uint32_t>(magic8) == 0xFCA3BACF);
static_assert(static_cast<std::uint32_t>(magicUtf32) == 0xFCA3B622);
