// Tests the conversions between kinds of position that the bridge uses. They are in no stubs table,
// so this program links them and calls them directly.

#include "impl32/offsets.hpp"

#include "host/host.hpp"
#include "impl32/kernel_choice.hpp"
#include "tests/support/samples.hpp"

#include <gtest/gtest.h>

namespace tclshim::test {
namespace {

using impl32::ByteOffset;
using impl32::CodePointIndex;
using impl32::convert;
using impl32::Utf16Index;

struct Position {
    ByteOffset bytes;
    Utf16Index units;
    CodePointIndex codePoints;
};

/// Checks the character that starts at `at`, and takes `size` bytes and `units` UTF-16 units. Every
/// position inside it must convert to its start.
void expectCharacterAt(std::string_view text, Position at, std::size_t size, std::size_t units) {
    EXPECT_EQ(convert<ByteOffset>(text, at.codePoints), at.bytes);
    EXPECT_EQ(convert<Utf16Index>(text, at.codePoints), at.units);
    for (std::size_t inside = 0; inside < size; ++inside) {
        const ByteOffset offset{static_cast<std::size_t>(at.bytes) + inside};
        EXPECT_EQ(convert<Utf16Index>(text, offset), at.units);
        EXPECT_EQ(convert<CodePointIndex>(text, offset), at.codePoints);
    }
    for (std::size_t inside = 0; inside < units; ++inside) {
        const Utf16Index index{static_cast<std::size_t>(at.units) + inside};
        EXPECT_EQ(convert<ByteOffset>(text, index), at.bytes);
        EXPECT_EQ(convert<CodePointIndex>(text, index), at.codePoints);
    }
}

TEST(Offsets, EachKindOfPositionConvertsToEachOther) {
    // This program links its own copy of the string engine, separate from the loaded package. All
    // that this copy needs to know about the host is which UTF form it uses.
    host::state.isTcl9 = hostTcl().isTcl9();
    ASSERT_EQ(impl32::chooseKernel(), "");
    Sampler sampler(376);
    for (int round = 0; round < 200 && !HasFailure(); ++round) {
        const std::u32string model = sampler.characters(TextKind::astral, sampler.size());
        const std::string text = encodedFor(hostTcl(), model);
        SCOPED_TRACE(hexOf(text));
        for (std::size_t index = 0; index <= model.size(); ++index) {
            const std::u32string before = model.substr(0, index);
            const std::u32string c = index < model.size() ? model.substr(index, 1) : U"\U0010FFFF";
            expectCharacterAt(text,
                              {ByteOffset{encodedFor(hostTcl(), before).size()},
                               Utf16Index{toUtf16(before).size()}, CodePointIndex{index}},
                              encodedFor(hostTcl(), c).size(), toUtf16(c).size());
        }
    }
}

} // namespace
} // namespace tclshim::test
