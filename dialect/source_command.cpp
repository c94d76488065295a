#include "dialect/source_command.hpp"

#include "dialect/commands/paths.hpp"
#include "dialect/escaped_pairs.hpp"
#include "dialect/paths.hpp"
#include "dialect/provenance/provenance.hpp"
#include "host/log.hpp"

namespace tclshim::dialect {
namespace {

bool asksForUtf8(host::Words words) {
    return words.size() == 2 || isUnrecorded(words) ||
           (words.size() == 4 && host::text(words[1]) == "-encoding" &&
            host::text(words[2]) == "utf-8");
}

int sourceLeniently(const host::Original& original, Tcl_Interp* interp, host::Words words) {
    return original.withNewWords(
        interp, {words.front(), host::newString("-encoding"),
                 host::newString(encodingForOldFile(host::text(words.back()))), words.back()});
}

} // namespace

bool isUnrecorded(host::Words words) {
    return words.size() == 3 && host::text(words[1]) == "-nopkg";
}

int sourceFile(const host::Original& original, Tcl_Interp* interp, host::Words words) {
    const auto provenance = Provenance::of(interp);
    if (provenance == nullptr || !provenance->hasOldCode() || words.size() < 2) {
        return original(interp, words);
    }
    Arguments arguments(words);
    const std::size_t last = words.size() - 1;
    if (host::text(words[last]).starts_with('~') && isCallerOfWrapperOld(interp, "source") &&
        !expandPaths(interp, arguments, last, last)) {
        return TCL_ERROR;
    }
    const std::string file = normalFile(host::text(arguments[last]));
    const bool isOld = provenance->judgeFile(file);
    const Scope* outer = provenance->innermost();
    Scope::Traits traits = outer != nullptr ? outer->traits() : Scope::Traits{};
    if (traits.isOld != isOld) {
        traits = {.isOld = isOld};
    }
    if (isOld && !traits.offers) {
        host::log(file + ": sourced as a script for Tcl 8.6");
    }
    Scope::holdForCommand(interp, std::move(traits));
    return isOld && asksForUtf8(words) ? sourceLeniently(original, interp, arguments)
                                       : arguments.passTo(original, interp);
}

} // namespace tclshim::dialect
