// The functions that check a command's arguments: Tcl_GetIndexFromObj, Tcl_ParseArgsObjv and
// Tcl_WrongNumArgs.

#include "bridge/adapters.hpp"
#include "bridge/containers.hpp"
#include "bridge/patch_level.hpp"
#include "bridge/text.hpp"

namespace tclshim::bridge {
namespace {

tcl9::Tcl_Size callGeneralHandler(void* option, Tcl_Interp* interp, tcl9::Tcl_Size objc,
                                  Tcl_Obj* const* objv, void* destination) {
    const auto& info = *static_cast<const Tcl_ArgvInfo*>(option);
    const int count = reinterpret_cast<Tcl_ArgvGenFuncProc*>(info.srcPtr)(
        info.clientData, interp, static_cast<int>(objc), objv, destination);
    return count < 0 || argumentHandlerCountsTaken ? count : objc - count;
}

/// Takes the argument of a TCL_ARGV_INT or TCL_ARGV_FLOAT option, as 8.6 reads numbers.
tcl9::Tcl_Size takeNumber(void* option, Tcl_Interp* interp, tcl9::Tcl_Size objc,
                          Tcl_Obj* const* objv, void* destination) {
    const auto& info = *static_cast<const Tcl_ArgvInfo*>(option);
    if (objc == 0) {
        host::setResult(interp, Tcl_ObjPrintf("\"%s\" option requires an additional argument",
                                              host::text(objv[-1]).data()));
        return -1;
    }
    const bool isInteger = info.type == TCL_ARGV_INT;
    if ((isInteger
             ? Tcl_GetIntFromObj(interp, *objv, static_cast<int*>(destination))
             : Tcl_GetDoubleFromObj(interp, *objv, static_cast<double*>(destination))) == TCL_OK) {
        return 1;
    }
    host::setResult(interp, Tcl_ObjPrintf(R"(expected %s argument for "%s" but got "%s")",
                                          isInteger ? "integer" : "floating-point", info.keyStr,
                                          host::text(*objv).data()));
    return -1;
}

/// Answers a TCL_ARGV_HELP option from the extension's own table, in which Tcl can still see which
/// options are numbers, and so gives their defaults.
tcl9::Tcl_Size giveHelp(void* options, Tcl_Interp* interp, tcl9::Tcl_Size, Tcl_Obj* const* objv,
                        void*) {
    tcl9::Tcl_Size count = 2; // A word in the place of the command's name, and the option.
    tcl9::Tcl_ParseArgsObjv(interp, static_cast<const tcl9::Tcl_ArgvInfo*>(options), &count,
                            objv - count, nullptr);
    return -1;
}

using OptionHandler = decltype(takeNumber);

tcl9::Tcl_ArgvInfo handledBy(OptionHandler* handler, Tcl_ArgvInfo option, const void* data) {
    option.type = TCL_ARGV_GENFUNC;
    option.srcPtr = reinterpret_cast<void*>(handler);
    option.clientData = const_cast<void*>(data);
    return {option};
}

/// Removes the quoting of the first word in a list of words.
String withFirstUnquoted(std::string_view words) {
    const char* start = nullptr;
    const char* next = nullptr;
    tcl9::Tcl_Size size = 0;
    int isLiteral = 0;
    if (words.empty() || tcl9::TclFindElement(nullptr, words.data(), std::ssize(words), &start,
                                              &next, &size, &isLiteral) != TCL_OK) {
        return String(words);
    }
    String first(start, size);
    if (!isLiteral) {
        first.resize(tcl9::TclCopyAndCollapse(size, start, first.data()));
    }
    const std::size_t quotes = start != words.data() ? 2 : 0;
    return first.append(words.substr(size + quotes));
}

} // namespace

void Tcl_WrongNumArgs(Tcl_Interp* interp, int objc, Tcl_Obj* const* objv, const char* usage) {
    // 8.6 never quotes the first word, because object systems pass "object method" as that. Only
    // Tcl knows which words an ensemble has replaced, so it lists them, and the list is mended.
    constexpr std::string_view opening = "wrong # args: should be \"";
    tcl9::Tcl_WrongNumArgs(interp, std::max(objc, 0), objv, nullptr);
    std::string_view words = host::text(host::result(interp)).substr(opening.size());
    words.remove_suffix(1);
    String message = String(opening) + withFirstUnquoted(words);
    if (usage != nullptr) {
        message.append(words.empty() ? "" : " ").append(Joined(usage).view());
    }
    host::setResult(interp, host::newString(message + '"'));
}

int Tcl_GetIndexFromObjStruct(Tcl_Interp* interp, Tcl_Obj* value, const void* table, int stride,
                              const char* what, int flags, int* index) {
    // Pass on only TCL_EXACT. 8.6 ignores the other bits, and Tcl 9 reads the size of *index from
    // some of them.
    return tcl9::Tcl_GetIndexFromObjStruct(interp, value, table, stride, what, flags & TCL_EXACT,
                                           index);
}

int Tcl_GetIndexFromObj(Tcl_Interp* interp, Tcl_Obj* value, const char* const* table,
                        const char* what, int flags, int* index) {
    return Tcl_GetIndexFromObjStruct(interp, value, table, sizeof *table, what, flags, index);
}

int Tcl_ParseArgsObjv(Tcl_Interp* interp, const Tcl_ArgvInfo* options, int* objc,
                      Tcl_Obj* const* objv, Tcl_Obj*** rest) {
    Vector<tcl9::Tcl_ArgvInfo> table;
    const Tcl_ArgvInfo* option = options;
    do {
        if (option->type == TCL_ARGV_GENFUNC) {
            table.push_back(handledBy(callGeneralHandler, *option, option));
        } else if (option->type == TCL_ARGV_INT || option->type == TCL_ARGV_FLOAT) {
            table.push_back(handledBy(takeNumber, *option, option));
        } else if (option->type == TCL_ARGV_HELP) {
            table.push_back(handledBy(giveHelp, *option, options));
        } else {
            table.push_back({*option});
        }
    } while (option++->type != TCL_ARGV_END);

    tcl9::Tcl_Size count = *objc;
    const int code = tcl9::Tcl_ParseArgsObjv(interp, table.data(), &count, objv, rest);
    *objc = static_cast<int>(count);
    return code;
}

} // namespace tclshim::bridge
