// The code of the recipes of BLT and of tkblt, which is derived from it.

#include "bridge/adapters.hpp"
#include "bridge/text.hpp"
#include "host/host.hpp"
#include "loader/recipes/replacements.hpp"

namespace tclshim::loader::blt {

/// BLT's growing buffer for the text of an operand in a vector expression.
struct ParseValue {
    char* buffer;
    char* next;
    char* last; ///< The last byte that there is room for.
    void (*grow)(ParseValue* self, int shortfall);
    void* data;
};

// `script` starts just after an open bracket. BLT's own function relies on Tcl 8.0 to stop at the
// closing one, so it fails in Tcl 8.6 too. This does what it was written to do.
int parseNestedCommand(Tcl_Interp* interp, const char* script, int, const char** end,
                       ParseValue* output) {
    const char* rest = script;
    for (bool isClosed = false; !isClosed;) {
        tcl9::Tcl_Parse parse;
        *end = rest;
        if (*rest == '\0') {
            return host::fail(interp, "missing close-bracket");
        }
        if (tcl9::Tcl_ParseCommand(interp, rest, -1, 1, &parse) != TCL_OK) {
            return TCL_ERROR;
        }
        rest = parse.commandStart + parse.commandSize;
        isClosed = parse.term < parse.end && *parse.term == ']';
        tcl9::Tcl_FreeParse(&parse);
    }
    *end = rest;
    const int code = bridge::Tcl_EvalEx(interp, script, static_cast<int>(rest - script) - 1, 0);
    if (code != TCL_OK) {
        return code;
    }
    const std::string_view result = host::text(host::result(interp));
    if (const auto shortfall = std::ssize(result) + 1 - (output->last - output->next);
        shortfall > 0) {
        output->grow(output, host::narrow(shortfall, "Blt_ParseNestedCmd"));
    }
    output->next = std::ranges::copy(result, output->next).out;
    *output->next = '\0';
    bridge::Tcl_ResetResult(interp);
    return TCL_OK;
}

// A qualified name gives its namespace whether or not the variable exists. Any other is looked for
// in the global namespace alone.
Tcl_Namespace* namespaceOfVariable(Tcl_Interp* interp, const char* name) {
    const bridge::Joined joined(name);
    const std::string path(static_cast<const char*>(joined));
    const std::size_t separator = path.rfind("::");
    if (separator == std::string::npos) {
        return tcl9::Tcl_FindNamespaceVar(interp, joined, nullptr, TCL_GLOBAL_ONLY) != nullptr
                   ? tcl9::Tcl_GetGlobalNamespace(interp)
                   : nullptr;
    }
    return tcl9::Tcl_FindNamespace(interp, path.substr(0, separator + 2).c_str(), nullptr,
                                   TCL_LEAVE_ERR_MSG);
}

} // namespace tclshim::loader::blt
