#include "tools/run/run.hpp"

#include "tools/installation.hpp"
#include "tools/process.hpp"

namespace tclshim::tools {

Status run(const RunOptions& options) {
    if (!options.dialect.empty() && options.dialect != "8.6") {
        throw Trouble("--dialect must be 8.6, not \"" + options.dialect + '"');
    }
    std::vector<std::string> command{findTclsh(options.tclsh),
                                     shippedFile("run.tcl"),
                                     packageFolder(),
                                     shippedFile("launcher.so"),
                                     options.encoding,
                                     options.dialect,
                                     options.script};
    command.insert(command.end(), options.arguments.begin(), options.arguments.end());
    become(command);
}

} // namespace tclshim::tools
