#include "host/built_ins.hpp"

namespace tclshim::host {

void findBuiltIns(Tcl_Interp* interp) {
    const std::pair<PerLife<Original>&, const char*> commands[] = {
        {builtIn::infoCmdtype, "tcl::info::cmdtype"},
        {builtIn::infoCommands, "tcl::info::commands"},
        {builtIn::infoCoroutine, "tcl::info::coroutine"},
        {builtIn::infoGlobals, "tcl::info::globals"},
        {builtIn::infoScript, "tcl::info::script"},
        {builtIn::interp, "interp"},
        {builtIn::namespaceChildren, "tcl::namespace::children"},
        {builtIn::package, "package"},
        {builtIn::source, "source"},
    };
    for (const auto& [command, name] : commands) {
        *command = Original::builtIn(interp, name);
    }
}

std::string askText(Tcl_Interp* interp, const Original& command,
                    std::initializer_list<std::string_view> arguments) {
    const Ref answer = command.ask(interp, arguments);
    return std::string(answer ? text(answer) : "");
}

Tcl_Obj* peekVariable(Tcl_Interp* interp, const char* name) {
    const auto* record = reinterpret_cast<const tcl9::Var*>(
        tcl9::Tcl_FindNamespaceVar(interp, name, nullptr, TCL_GLOBAL_ONLY));
    while (record != nullptr && (record->flags & tcl9::Var::isLink) != 0) {
        record = static_cast<const tcl9::Var*>(record->value);
    }
    return record != nullptr && (record->flags & tcl9::Var::isArray) == 0
               ? static_cast<Tcl_Obj*>(record->value)
               : nullptr;
}

} // namespace tclshim::host
