#include "dialect/commands/serve.hpp"

#include "dialect/commands/commands.hpp"
#include "host/lists.hpp"
#include "host/log.hpp"

#include <mutex>
#include <stdexcept>

namespace tclshim::dialect {
namespace {

host::PerLife<std::recursive_mutex> originalsMutex;

/// Tcl compiles this subcommand as a plain call, with a procedure that will do the same for any.
constexpr Name plainSubcommand = "tcl::namespace::export";

} // namespace

void Arguments::splice(std::size_t at, std::size_t count, Words words) {
    if (!list_) {
        list_ = host::Ref(host::newList(words_));
    }
    tcl9::Tcl_ListObjReplace(nullptr, list_, static_cast<tcl9::Tcl_Size>(at),
                             static_cast<tcl9::Tcl_Size>(count), std::ssize(words), words.data());
    words_ = host::elementsOf(list_);
}

int Compilation::asCall() const {
    // If a subcommand is not compiled, Tcl calls it in a slower way than it calls a command.
    const bool isSubcommand = std::string_view(original.name()).starts_with("tcl::");
    tcl9::CompileProc* compile = originalOf<plainSubcommand>->compiler();
    return isSubcommand && compile != nullptr ? compile(interp, parse, command, environment)
                                              : TCL_ERROR;
}

bool isMissingSubcommand(Tcl_Interp* interp, const char* name) {
    return std::string_view(name).starts_with("tcl::") &&
           tcl9::Tcl_FindCommand(interp, name, nullptr, TCL_GLOBAL_ONLY) == nullptr;
}

bool findOriginal(Tcl_Interp* interp, const char* name, Original& original) {
    const std::scoped_lock lock(*originalsMutex);
    try {
        if (original.procedure() == nullptr) {
            original = Original::builtIn(interp, name);
        }
        return true;
    } catch (const std::runtime_error& fault) {
        host::log(std::string("old code gets Tcl 9's behaviour where ") + fault.what());
        return false;
    }
}

void serveCommands(Tcl_Interp* interp) {
    findOriginal(interp, plainSubcommand.text, *originalOf<plainSubcommand>);
    for (const auto serveGroup :
         {serveBytes, serveChannels, serveDefinitions, serveExpressions, serveFiles, serveNumbers,
          serveRemovedForms, serveStrings, serveSubst, serveTraces}) {
        serveGroup(interp);
    }
}

} // namespace tclshim::dialect
