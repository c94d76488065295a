#include "dialect/old_program.hpp"

#include "dialect/escaped_pairs.hpp"
#include "dialect/scripts.hpp"
#include "host/lists.hpp"

namespace tclshim::dialect {
namespace {

/// A list. It is set before the program's script runs, and so before it has other threads.
host::PerLife<std::string> restartArguments;

} // namespace

bool isProgramOld() {
    return host::isDropIn || !restartArguments->empty();
}

int programCommand(void*, Tcl_Interp* interp, int count, Tcl_Obj* const* words) noexcept {
    if (count != 3) {
        return host::failUsage(interp, {words, 1}, "file arguments");
    }
    *restartArguments = host::text(words[2]);
    makeAllOld(interp);
    return answer(interp, host::newString(encodingForOldFile(host::text(words[1]))));
}

void keepChildrenOld(Arguments& pipeline, std::size_t first) {
    const char* tclsh = !restartArguments->empty() ? tcl9::Tcl_GetNameOfExecutable() : nullptr;
    for (std::size_t at = first; tclsh != nullptr && at < Words(pipeline).size(); ++at) {
        const std::string_view before = at != first ? host::text(pipeline[at - 1]) : "|";
        if ((before == "|" || before == "|&") && host::text(pipeline[at]) == tclsh) {
            const host::Ref arguments(host::newString(*restartArguments));
            pipeline.splice(at + 1, 0, host::elementsOf(arguments));
        }
    }
}

} // namespace tclshim::dialect
