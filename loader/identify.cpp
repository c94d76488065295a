#include "loader/identify.hpp"

#include "analysis/libraries.hpp"
#include "analysis/tcl/symbols.hpp"
#include "host/host.hpp"
#include "host/log.hpp"
#include "loader/linking/mapped_files.hpp"
#include "loader/patch.hpp"

#include <algorithm>
#include <system_error>

namespace tclshim::loader {
namespace {

bool mayHaveHelpers(const analysis::Image& image) {
    return std::ranges::any_of(image.needed(), [](std::string_view name) {
        return !analysis::isRunTimeLibrary(name) &&
               analysis::abiOfLibrary(name) == analysis::Abi::none;
    });
}

/// A Tcl 9 binary must load even on a system where no carrier can be made.
bool tryMappingFile(const std::filesystem::path& file, const Inspection& inspect) {
    try {
        return tryMapping({{DT_NEEDED, file}}, inspect);
    } catch (const std::system_error&) {
        return false;
    }
}

bool needsTcl8Library(const std::filesystem::path& file) {
    bool isNeeded = false;
    tryMappingFile(file, [&isNeeded](const Mapping& mapping) {
        for (const Mapping::Entry& entry : mapping.entries) {
            for (const std::string_view name : entry.image.names(DT_NEEDED)) {
                isNeeded |= analysis::abiOfLibrary(name) == analysis::Abi::tcl8;
            }
        }
    });
    return isNeeded;
}

} // namespace

void withLibrariesOf(const std::filesystem::path& file,
                     const std::function<void(std::span<const analysis::Library>)>& read) {
    const analysis::Library binary(file);
    if (!mayHaveHelpers(binary.image)) {
        read({&binary, 1});
        return;
    }
    const bool isMapped = tryMappingFile(file, [&read](const Mapping& mapping) {
        const auto lock = lockPatching();
        read(MappedFiles(mapping).files);
    });
    if (!isMapped) { // It will not load. The libraries that can be found may help to say why.
        read(analysis::findDependencies(file).libraries);
    }
}

std::optional<std::string> findAdaptedHelper(const std::filesystem::path& file) {
    if (!*hasAdaptedHelpers) {
        return std::nullopt;
    }
    const analysis::Image image(file);
    std::optional<std::string> found;
    if (mayHaveHelpers(image) && analysis::identifyAlone(image) == analysis::Abi::tcl9) {
        tryMappingFile(file, [&found](const Mapping& mapping) {
            const auto lock = lockPatching();
            for (const Mapping::Entry& entry : std::span(mapping.entries).subspan(1)) {
                if (isAdapted(entry) && importsTcl(entry.image)) {
                    found = entry.image.path();
                }
            }
        });
    }
    return found;
}

std::optional<analysis::Abi> identify(const std::filesystem::path& file, analysis::Abi assumed) {
    try {
        analysis::Abi abi = analysis::identifyAlone(analysis::Image(file));
        if (abi == analysis::Abi::none) {
            withLibrariesOf(file,
                            [&](auto libraries) { abi = analysis::identify(libraries, assumed); });
        }
        return abi;
    } catch (const analysis::Unloadable&) {
        throw;
    } catch (const analysis::Unreadable& fault) {
        if (host::isTcl9() && needsTcl8Library(file)) {
            throw;
        }
        host::log(file.string() + ": left to Tcl, because it " + fault.what());
        return std::nullopt;
    }
}

} // namespace tclshim::loader
