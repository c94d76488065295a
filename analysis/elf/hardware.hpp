// What this machine's processor and C library add to the dynamic linker's search.
#pragma once

#include <string>
#include <vector>

namespace tclshim::analysis {

struct Hardware {
    std::string platform; ///< What $PLATFORM stands for.
    /// The subfolders that are tried in each folder of a search, best first. The last is empty.
    std::vector<std::string> subfolders;
};

const Hardware& thisHardware();

} // namespace tclshim::analysis
