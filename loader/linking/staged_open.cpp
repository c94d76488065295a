#include "loader/linking/staged_open.hpp"

#include "analysis/elf/library_search.hpp"
#include "analysis/tcl/symbols.hpp"
#include "loader/linking/memory_file.hpp"
#include "loader/linking/stand_ins.hpp"

#include <algorithm>
#include <utility>

#include <dlfcn.h>

namespace tclshim::loader {
namespace {

std::string_view lastPartOf(std::string_view path) {
    return path.substr(path.rfind('/') + 1);
}

/// The libraries of the process, while a carrier is being relocated. The dynamic linker appends to
/// its list, so those after the carrier are new.
class ProcessLibraries {
public:
    explicit ProcessLibraries(std::string_view carrierPath)
        : all_(MappedImage::all()),
          carrier_(std::ranges::find(all_, carrierPath, &MappedImage::path) - all_.begin()) {}

    /// The carrier's first DT_NEEDED entry is `name`.
    Mapping mappingFor(std::string_view name) const {
        Mapping mapping;
        mapping.carrier = all_.at(carrier_).extent().first;
        Dl_info ignored;
        dladdr1(reinterpret_cast<void*>(mapping.carrier), &ignored, &mapping.scope,
                RTLD_DL_LINKMAP);
        std::vector<std::size_t> found;
        for (std::size_t i = carrier_ + 1; i < all_.size(); ++i) {
            found.push_back(i);
        }
        if (found.empty()) {
            addNeeded(name, found);
        }
        for (std::size_t i = 0; i < found.size(); ++i) {
            const MappedImage& image = all_[found[i]];
            const bool isNew = found[i] > carrier_;
            const analysis::Abi tcl = analysis::abiOfLibrary(image.soname());
            if (tcl == analysis::Abi::tcl8 && isNew) {
                mapping.realTcl8 = image.path();
            }
            if (i == 0 ||
                (tcl == analysis::Abi::none && !analysis::isRunTimeLibrary(image.soname()))) {
                mapping.entries.push_back({image, isNew});
                for (const std::string_view needed : image.names(DT_NEEDED)) {
                    addNeeded(needed, found);
                }
            }
        }
        return mapping;
    }

private:
    void addNeeded(std::string_view name, std::vector<std::size_t>& found) const {
        const std::size_t index = indexOf(name);
        if (index < all_.size() && std::ranges::count(found, index) == 0) {
            found.push_back(index);
        }
    }

    /// The library that the dynamic linker has taken for a name. It takes the first that has it as
    /// its path or soname, or that an earlier search for it found. Otherwise it finds a file.
    std::size_t indexOf(std::string_view name) const {
        const auto isNamed = [name](const MappedImage& image) {
            return image.path() == name || image.soname() == name;
        };
        const auto isThatFile = [name](const MappedImage& image) {
            if (name.find('/') == std::string_view::npos ||
                name.find('$') != std::string_view::npos) {
                return lastPartOf(image.path()) == lastPartOf(name);
            }
            std::error_code ignored;
            return std::filesystem::equivalent(image.path(), name, ignored);
        };
        auto found = std::ranges::find_if(all_, isNamed);
        for (const std::size_t start : {carrier_, std::size_t{0}}) {
            if (found == all_.end()) {
                found = std::find_if(all_.begin() + static_cast<std::ptrdiff_t>(start), all_.end(),
                                     isThatFile);
            }
        }
        return found - all_.begin();
    }

    std::vector<MappedImage> all_;
    std::size_t carrier_;
};

/// One dlopen of a carrier.
class Carrier {
public:
    /// With no `need`, it is the program that is inspected.
    Carrier(std::vector<TinyLibrary::Name> need, const Inspection& inspect, std::uint64_t answer)
        : name_(need.empty() ? MappedImage::all().front().path() : need[0].text), inspect_(inspect),
          answer_(answer), standIns_(StandIns::open()), file_(bytesFor(std::move(need))) {}

    /// Null if dlopen fails, with the reason in dlerror.
    void* open(int flags) {
        Carrier* const outer = std::exchange(opening_, this);
        void* handle = dlopen(file_.path().c_str(), flags);
        opening_ = outer;
        if (fault_) {
            dlerror();
            std::rethrow_exception(fault_);
        }
        return handle;
    }

    bool wasInspected() const { return wasInspected_; }

private:
    std::string bytesFor(std::vector<TinyLibrary::Name> names) const {
        std::erase_if(names, [](const TinyLibrary::Name& name) { return name.text.empty(); });
        if (standIns_ != nullptr) {
            names.push_back({DT_NEEDED, StandIns::mainSoname});
        }
        return TinyLibrary{std::move(names), hook}.bytes();
    }

    static std::uint64_t hook() noexcept {
        Carrier& self = *opening_;
        try {
            const Mapping mapping = ProcessLibraries(self.file_.path()).mappingFor(self.name_);
            if (mapping.entries.empty()) {
                return TinyLibrary::abandon;
            }
            self.wasInspected_ = true;
            self.inspect_(mapping);
            return self.answer_;
        } catch (...) {
            self.fault_ = std::current_exception();
            return TinyLibrary::abandon;
        }
    }

    static inline thread_local Carrier* opening_ = nullptr;

    std::string name_;
    const Inspection& inspect_;
    std::uint64_t answer_;
    std::shared_ptr<StandIns> standIns_;
    MemoryFile file_;
    std::exception_ptr fault_;
    bool wasInspected_ = false;
};

/// A library that is in the process already may be known there by another name, such as that of a
/// symbolic link. This gives its own path, and otherwise the name unchanged.
std::string pathIfLoaded(const std::string& name) {
    try {
        const MappedImage image(name, RTLD_LAZY | RTLD_NOLOAD);
        return image.isProgram() ? "" : image.path();
    } catch (const std::runtime_error&) {
        return name;
    }
}

[[noreturn]] void throwLinkersError() {
    const char* error = dlerror();
    throw std::runtime_error(error != nullptr ? error : "the dynamic linker gave no reason");
}

} // namespace

MappedImage openStaged(const std::filesystem::path& file, int flags, const Inspection& inspect) {
    Carrier carrier({{DT_NEEDED, pathIfLoaded(file)}}, inspect, TinyLibrary::proceed);
    void* handle = carrier.open(flags & (RTLD_LAZY | RTLD_NOW | RTLD_DEEPBIND));
    if (handle == nullptr) {
        throwLinkersError();
    }
    // With RTLD_DEEPBIND it is the carrier's list of libraries that comes before the global one, so
    // that carrier has to stay.
    const std::shared_ptr<void> owner(
        (flags & RTLD_DEEPBIND) != 0 ? nullptr : handle,
        [](void* open) { return open != nullptr ? dlclose(open) : 0; });
    return {file, flags | RTLD_NOLOAD};
}

void inspectProgram(const Inspection& inspect) {
    Carrier carrier({}, inspect, TinyLibrary::proceed);
    void* handle = carrier.open(RTLD_LAZY);
    if (handle == nullptr) {
        throwLinkersError();
    }
    dlclose(handle);
}

bool tryMapping(const std::vector<TinyLibrary::Name>& need, const Inspection& inspect) {
    const auto attempt = [&inspect](const std::vector<TinyLibrary::Name>& names) {
        Carrier carrier(names, inspect, TinyLibrary::abandon);
        carrier.open(RTLD_LAZY);
        dlerror();
        return carrier.wasInspected();
    };
    if (attempt(need)) {
        return true;
    }
    const std::string path = pathIfLoaded(need.at(0).text);
    return path != need[0].text && !path.empty() && attempt({{DT_NEEDED, path}});
}

} // namespace tclshim::loader
