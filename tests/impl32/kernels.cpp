// Compares each vector kernel that this CPU supports with the scalar kernel, and tests how a kernel
// is chosen. No Tcl is involved. On a CPU with no vector kernel the comparisons are skipped, and
// the program tells Meson so.

#include "impl32/kernel_choice.hpp"
#include "impl32/kernels/kernel.hpp"
#include "tests/support/guarded.hpp"

#include <gtest/gtest.h>

#include <cstdlib>
#include <cstring>
#include <optional>
#include <random>

namespace tclshim::test {
namespace {

using impl32::Kernel;
using impl32::scalarKernel;
using impl32::UtfForm;

/// The length of the sample texts: more than three of the largest blocks, plus the largest margin
/// that a kernel needs at the end of a text.
constexpr std::size_t longest = 270;

class Kernels : public testing::Test {
protected:
    /// Skipping here, rather than in SetUp, lets a test still check the scalar kernel by itself.
    void TearDown() override {
        if (kernels_.empty()) {
            GTEST_SKIP() << "this CPU has no vector kernel to compare with the scalar one";
        }
    }

    /// Compares the kernels on `bytes`. The input is placed to end at an unreadable page, or to
    /// start `offset` bytes after one. The output buffer has exactly the size of the result.
    void checkText(std::string_view bytes, std::optional<std::size_t> offset = {}) {
        const std::string_view text(offset ? input_.atStart(bytes, *offset) : input_.atEnd(bytes),
                                    bytes.size());
        checkDecoding<char16_t>(text, UtfForm::whole);
        checkDecoding<char32_t>(text, UtfForm::whole);
        checkDecoding<char32_t>(text, UtfForm::surrogates);
    }

    template <typename Unit>
    void checkUnits(std::basic_string_view<Unit> given, std::optional<std::size_t> offset) {
        const std::string_view raw(reinterpret_cast<const char*>(given.data()),
                                   given.size() * sizeof(Unit));
        const char* placed =
            offset ? input_.atStart(raw, *offset * sizeof(Unit)) : input_.atEnd(raw);
        const std::basic_string_view units(reinterpret_cast<const Unit*>(placed), given.size());
        for (const UtfForm utfForm : {UtfForm::surrogates, UtfForm::whole}) {
            std::string expected(6 * units.size(), '\0');
            expected.resize(scalarKernel.routines<Unit>(utfForm).encode(units, expected.data()));
            for (const Kernel* kernel : kernels_) {
                char* out = output_.atEnd(std::string(expected.size(), '?'));
                const std::size_t size = kernel->routines<Unit>(utfForm).encode(units, out);
                ASSERT_TRUE(std::string_view(out, size) == expected && output_.hasItsCanary())
                    << kernel->name << ' ' << testing::PrintToString(std::basic_string(units));
            }
        }
    }

    /// A random text made of the first `variety` pieces of `pool`. For each piece that is drawn at
    /// random, about `plainness` more are pool[0].
    template <typename Text, typename Pool>
    Text sample(const Pool& pool, std::size_t variety, unsigned plainness) {
        Text text;
        while (text.size() < longest) {
            text += pool[random_() % (plainness + 1) != 0 ? 0 : random_() % variety];
        }
        return text.substr(0, longest);
    }

    /// Calls `check` on every prefix of `text`, placed to end at an unreadable page, and on every
    /// suffix, placed at varying alignments.
    template <typename Text, typename Check>
    void atEveryPlace(const Text& text, Check check) {
        for (std::size_t size = 0; size <= text.size() && !HasFailure(); ++size) {
            check(text.substr(0, size), std::nullopt);
            check(text.substr(size), size * 37 % 64);
        }
    }

    const std::vector<const Kernel*> kernels_ = vectorKernels();
    Guarded input_;
    Guarded output_;

private:
    static std::vector<const Kernel*> vectorKernels() {
        std::vector<const Kernel*> found;
        for (const Kernel* kernel : impl32::allKernels()) {
            if (kernel != &scalarKernel && kernel->isSupported()) {
                found.push_back(kernel);
            }
        }
        return found;
    }

    template <typename Unit>
    void checkDecoding(std::string_view text, UtfForm utfForm) {
        std::basic_string<Unit> expected(text.size(), 0);
        expected.resize(scalarKernel.routines<Unit>(utfForm).decode(text, expected.data()));
        ASSERT_EQ(scalarKernel.routines<Unit>(utfForm).count(text), expected.size());
        const std::size_t size = expected.size() * sizeof(Unit);
        // An odd length misaligns the output, as a Tcl_DString can.
        const std::string after(text.size() % 2, '!');
        for (const Kernel* kernel : kernels_) {
            const impl32::Routines<Unit>& routines = kernel->routines<Unit>(utfForm);
            char* out = output_.atEnd(std::string(size, '?') + after);
            ASSERT_TRUE(routines.count(text) == expected.size() &&
                        routines.decode(text, reinterpret_cast<Unit*>(out)) == expected.size() &&
                        std::memcmp(out, expected.data(), size) == 0 &&
                        std::string_view(out + size, after.size()) == after &&
                        output_.hasItsCanary())
                << kernel->name << " to units of " << sizeof(Unit) << " bytes in UTF form "
                << static_cast<int>(utfForm) << ": " << testing::PrintToString(std::string(text));
        }
    }

    std::mt19937 random_{622};
};

TEST_F(Kernels, CountAndDecodeAtEveryAlignmentAndLength) {
    const std::vector<std::string> pieces = {"a",
                                             "\xC3\xA9",
                                             "\xC0\x80",
                                             "\xE4\xB8\xAD",
                                             "\xED\x95\x9C",
                                             "\xF0\x9F\xA4\x9D",
                                             "\xF4\x8F\xBF\xBF",
                                             "\xED\xA0\xBE\xED\xB4\x9D",
                                             "\xED\xAF\xBF\xED\xBF\xBF",
                                             "\xED\xA0\xBE",
                                             "\xED\xB4\x9D",
                                             "\x9F\xA4\x9D",
                                             "\xF0\x9F\xA4",
                                             "\xE4\xB8",
                                             "\x80",
                                             "\x9E",
                                             "\xBF",
                                             "\xC0",
                                             "\xFF",
                                             std::string(1, '\0')};
    const auto check = [this](const std::string& text, auto offset) { checkText(text, offset); };
    for (std::size_t variety = 1; variety <= pieces.size(); ++variety) {
        for (const unsigned plainness : {0, 0, 2, 60}) {
            atEveryPlace(sample<std::string>(pieces, variety, plainness), check);
        }
        atEveryPlace(sample<std::string>(&pieces[variety - 1], 1, 0), check);
    }
}

TEST_F(Kernels, ReadEveryPairOfFirstBytesAlike) {
    for (unsigned first = 0x7F; first <= 0xFF && !HasFailure(); ++first) {
        for (const std::string_view rest : {"a", "\x80z", "\xBF\xBFz", "\xA4\x9F\xA4\x9D"}) {
            std::string text(first % 7, 'x');
            for (unsigned second = 0; second <= 0xFF; ++second) {
                text.append({static_cast<char>(first), static_cast<char>(second)}).append(rest);
            }
            checkText(text);
        }
    }
}

TEST_F(Kernels, EncodeAtEveryAlignmentAndLength) {
    const std::u32string pool = {'a',     0x7F,     0x80,     0,          0x7FF,      0x800,
                                 0xFFFF,  0xD83E,   0xDD1D,   0xDBFF,     0xDC00,     0x10000,
                                 0x1F91D, 0x10FFFF, 0x110000, 0x7FFFFFFF, 0x80000041, 0xFFFFFFFF};
    for (std::size_t variety = 1; variety <= pool.size(); ++variety) {
        for (const unsigned plainness : {0, 2, 60}) {
            atEveryPlace(sample<std::u32string>(pool, variety, plainness).substr(120),
                         [this](const std::u32string& units, auto offset) {
                             checkUnits<char32_t>(units, offset);
                             checkUnits<char16_t>(std::u16string(units.begin(), units.end()),
                                                  offset);
                         });
        }
    }
}

TEST_F(Kernels, EncodeAndDecodeEveryCodePoint) {
    for (char32_t start = 0; start <= impl32::lastCodePoint && !HasFailure(); start += 0x8000) {
        std::u32string all;
        std::u16string units;
        for (char32_t c = start; c < start + 0x8000; ++c) {
            all += c;
            units += c > 0xFFFF
                         ? std::u16string{impl32::highSurrogateOf(c), impl32::lowSurrogateOf(c)}
                         : std::u16string{static_cast<char16_t>(c)};
        }
        checkUnits<char32_t>(all, std::nullopt);
        checkUnits<char16_t>(u"x" + units, std::nullopt);
        for (const UtfForm utfForm : {UtfForm::surrogates, UtfForm::whole}) {
            std::string text(6 * all.size(), '\0');
            text.resize(scalarKernel.routines<char32_t>(utfForm).encode(all, text.data()));
            checkText(text);
        }
    }
}

TEST_F(Kernels, FindTheFirstDifference) {
    for (std::size_t size = 0; size <= 200; ++size) {
        const char* a = input_.atEnd(std::string(size, 'a'));
        for (std::size_t same = 0; same <= size; ++same) {
            const char* b = output_.atEnd(std::string(same, 'a').append(size - same, 'b'));
            for (const Kernel* kernel : kernels_) {
                ASSERT_EQ(kernel->commonPrefix(a, b, size), same) << kernel->name;
            }
            ASSERT_EQ(scalarKernel.commonPrefix(a, b, size), same);
        }
    }
}

TEST(KernelChoice, TakesTheNamedKernelOrElseTheFastest) {
    const char* fastest = nullptr;
    for (const Kernel* kernel : impl32::allKernels()) {
        setenv("TCLSHIM_KERNEL", kernel->name, 1);
        const std::string error = impl32::chooseKernel();
        if (kernel->isSupported()) {
            EXPECT_EQ(error, "");
            EXPECT_STREQ(impl32::kernelName(), kernel->name);
            fastest = fastest != nullptr ? fastest : kernel->name;
        } else {
            EXPECT_TRUE(error.starts_with("unsupported kernel")) << error;
        }
    }
    unsetenv("TCLSHIM_KERNEL");
    EXPECT_EQ(impl32::chooseKernel(), "");
    EXPECT_STREQ(impl32::kernelName(), fastest);
}

TEST(KernelChoice, RefusesAnUnknownName) {
    setenv("TCLSHIM_KERNEL", "avx3", 1);
    const std::string error = impl32::chooseKernel();
    EXPECT_TRUE(error.starts_with("unknown kernel \"avx3\" in TCLSHIM_KERNEL")) << error;
    EXPECT_TRUE(error.ends_with("scalar")) << error;
}

} // namespace
} // namespace tclshim::test

int main(int argc, char** argv) {
    constexpr int skippedInMeson = 77;
    testing::InitGoogleTest(&argc, argv);
    if (RUN_ALL_TESTS() != 0) {
        return EXIT_FAILURE;
    }
    // Only the comparisons can be skipped, and they are all skipped for the same reason.
    return testing::UnitTest::GetInstance()->skipped_test_count() > 0 ? skippedInMeson
                                                                      : EXIT_SUCCESS;
}
