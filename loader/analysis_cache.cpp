#include "loader/analysis_cache.hpp"

#include "host/lifetime.hpp"
#include "loader/recipes/catalogue.hpp"

#include <map>
#include <mutex>

namespace tclshim::loader {

std::shared_ptr<const analysis::Analysis> analysisOf(std::span<const analysis::Library> libraries) {
    struct Entry {
        std::vector<analysis::FileIdentity> identities;
        std::shared_ptr<const analysis::Analysis> analysis;
    };
    // An analysis describes only files, so it holds in every life of the host.
    static host::PerProcess<std::map<std::vector<std::string>, Entry>> known;
    static std::mutex mutex;

    const std::vector<analysis::Library> members = analysis::withHelpersOnly(libraries);
    std::vector<std::string> paths;
    Entry entry;
    for (const analysis::Library& member : members) {
        paths.push_back(member.path.string() + (member.hasRun ? "/has run" : ""));
        entry.identities.push_back(member.image.identity());
    }
    if (const std::scoped_lock lock(mutex); (*known)[paths].identities == entry.identities) {
        return (*known)[paths].analysis;
    }
    entry.analysis = std::make_shared<const analysis::Analysis>(
        analysis::analyse(members, analysis::Abi::tcl8, recipes()));
    const std::scoped_lock lock(mutex);
    (*known)[paths] = entry;
    return entry.analysis;
}

} // namespace tclshim::loader
