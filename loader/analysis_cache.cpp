#include "loader/analysis_cache.hpp"

#include "host/lifetime.hpp"

#include <map>
#include <tuple>

#include <sys/stat.h>

namespace tclshim::loader {

std::shared_ptr<const analysis::Analysis> analysisOf(const std::filesystem::path& file) {
    using Identity = std::tuple<dev_t, ino_t, off_t, time_t, long>;
    struct Entry {
        Identity identity;
        std::shared_ptr<const analysis::Analysis> analysis;
    };
    // An analysis describes only the file, so it holds in every life of the host.
    static host::PerProcess<std::map<std::filesystem::path, Entry>> known;

    struct stat status {};
    stat(file.c_str(), &status);
    const Identity identity{status.st_dev, status.st_ino, status.st_size, status.st_ctim.tv_sec,
                            status.st_ctim.tv_nsec};
    Entry& entry = (*known)[file];
    if (entry.analysis == nullptr || entry.identity != identity) {
        entry = {identity, std::make_shared<const analysis::Analysis>(analysis::analyse(file))};
    }
    return entry.analysis;
}

} // namespace tclshim::loader
