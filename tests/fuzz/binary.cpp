// Any bytes at all must end in a verdict or in Unreadable, and what the loader would write to must
// lie inside the file's image.

#include "stubs/binary/image.hpp"
#include "stubs/binary/verdict.hpp"
#include "stubs/binary/versions.hpp"

#include <cstdlib>

#include <sys/mman.h>
#include <unistd.h>

namespace {

using namespace tclshim;

void require(bool condition) {
    if (!condition) {
        std::abort();
    }
}

std::filesystem::path fileWith(const std::uint8_t* bytes, std::size_t size) {
    static const int file = memfd_create("input", 0);
    require(ftruncate(file, 0) == 0 && pwrite(file, bytes, size, 0) == static_cast<ssize_t>(size));
    return "/proc/self/fd/" + std::to_string(file);
}

void checkTypes(const binary::Analysis& analysis) {
    const binary::Image image(analysis.path);
    for (const binary::ValueType& type : analysis.valueTypes) {
        require(image.isData({static_cast<binary::Address>(type.address), 40}));
        for (const auto& [kind, site] : type.references) {
            require(kind == binary::Reference::Kind::pointer
                        ? image.contains({static_cast<binary::Address>(site), 8})
                        : image.bytesAt(site).size() >= 4);
        }
    }
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
    try {
        const binary::Analysis analysis = binary::analyse(fileWith(bytes, size));
        checkTypes(analysis);
        require(!binary::oldestReleaseFor(analysis).empty());
        for (const abi::Version version : {abi::Version::tcl86, abi::Version::tcl90}) {
            for (const bool withShim : {false, true}) {
                const binary::Verdict verdict = binary::judge(analysis, {version, withShim});
                require(verdict.reasons.empty() == (verdict.outcome == binary::Outcome::works));
            }
        }
    } catch (const binary::Unreadable& error) {
        require(*error.what() != '\0');
    }
    return 0;
}
