#include "tools/run/run.hpp"

#include "tools/installation.hpp"
#include "tools/process.hpp"

namespace tclshim::tools {

Status run(const RunOptions& options) {
    std::vector<std::string> command{findTclsh(options.tclsh), shippedFile("run.tcl"),
                                     packageFolder(),          shippedFile("launcher.so"),
                                     options.encoding,         options.script};
    command.insert(command.end(), options.arguments.begin(), options.arguments.end());
    become(command);
}

} // namespace tclshim::tools
