#include "tools/conform/conform.hpp"

#include "tools/conform/report.hpp"
#include "tools/installation.hpp"
#include "tools/terminal.hpp"

#include <cerrno>
#include <cstring>
#include <fstream>

namespace tclshim::tools {

Status conform(const ConformOptions& options) {
    const Examination examination = examine(findTclsh(options.tclsh), !options.withoutShim,
                                            loadCases(), std::chrono::seconds(options.timeout));
    if (options.json) {
        printAsJson(examination);
    } else {
        printAsText(examination);
    }
    if (!examination.obstacle.empty()) {
        complain(examination.obstacle);
    }
    if (!options.junit.empty()) {
        std::ofstream file(options.junit);
        writeJunit(examination, file);
        if (!file.flush()) {
            throw Trouble("cannot write " + options.junit + ": " + std::strerror(errno));
        }
    }
    return statusOf(examination);
}

} // namespace tclshim::tools
