// Any bytes at all must end in a verdict or in Unreadable, and what the loader would write to must
// lie inside the file's image.

#include "analysis/elf/image.hpp"
#include "analysis/tcl/verdict.hpp"
#include "analysis/tcl/versions.hpp"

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

void checkTypes(const analysis::Analysis& analysis) {
    const analysis::Image image(analysis.path);
    for (const analysis::ObjType& type : analysis.objTypes) {
        require(image.isData({static_cast<analysis::Address>(type.address), 40}));
        for (const std::uint64_t site : type.references) {
            require(!type.isMovable || image.contains({static_cast<analysis::Address>(site), 4}));
        }
    }
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
    try {
        const analysis::Analysis analysis =
            analysis::analyse(fileWith(bytes, size), {}, analysis::Accept::programs);
        checkTypes(analysis);
        require(!analysis::oldestReleaseFor(analysis).empty());
        for (const abi::Version version : {abi::Version::tcl86, abi::Version::tcl90}) {
            for (const bool withShim : {false, true}) {
                const analysis::Verdict verdict = analysis::judge(analysis, {version, withShim});
                require(verdict.reasons.empty() == (verdict.outcome == analysis::Outcome::works));
            }
        }
    } catch (const analysis::Unreadable& error) {
        require(*error.what() != '\0');
    }
    return 0;
}
