// The commands, subcommands and abbreviations that Tcl 9 has dropped.

#include "dialect/commands/removed.hpp"

#include "dialect/commands/commands.hpp"
#include "dialect/commands/octal_arguments.hpp"
#include "dialect/reading/abbreviations.hpp"
#include "host/built_ins.hpp"
#include "host/lists.hpp"
#include "impl32/text.hpp"

#include <cstring>

namespace tclshim::dialect {
namespace {

/// Whether the pattern of an arm of `case`, which may be a list of patterns, matches the text.
std::optional<bool> matchesArm(Tcl_Interp* interp, const char* text, Tcl_Obj* patterns) {
    const auto matches = [text](Tcl_Obj* pattern) {
        return tcl9::Tcl_StringCaseMatch(text, host::text(pattern).data(), 0) != 0;
    };
    if (host::text(patterns).find_first_of(" \t\n\v\f\r\\") == std::string_view::npos) {
        return matches(patterns);
    }
    tcl9::Tcl_Size count = 0;
    if (tcl9::Tcl_ListObjLength(interp, patterns, &count) != TCL_OK) {
        return std::nullopt;
    }
    return std::ranges::any_of(host::elementsOf(patterns), matches);
}

int caseCommand(void*, Tcl_Interp* interp, int count, Tcl_Obj* const* objv) noexcept {
    const Words words(objv, count);
    if (!isCallerOld(interp)) { // Tcl 9 code has got hold of a name that old code has looked up.
        return host::fail(interp, "invalid command name \"case\"",
                          {"TCL", "LOOKUP", "COMMAND", "case"});
    }
    if (words.size() < 3) {
        return host::failUsage(interp, words.first(1),
                               "string ?in? ?pattern body ...? ?default body?");
    }
    Words arms = words.subspan(host::text(words[2]) == "in" ? 3 : 2);
    arms = arms.size() == 1 ? host::elementsOf(arms[0]) : arms;
    std::optional<std::size_t> chosen;
    for (std::size_t at = 0; at < arms.size(); at += 2) {
        if (at + 1 == arms.size()) {
            return host::fail(interp, "extra case pattern with no body");
        }
        const std::optional<bool> isMatch =
            matchesArm(interp, host::text(words[1]).data(), arms[at]);
        if (!isMatch) {
            return TCL_ERROR;
        }
        if (*isMatch || host::text(arms[at]) == "default") {
            chosen = at;
        }
        if (*isMatch) {
            break;
        }
    }
    if (!chosen) {
        return TCL_OK;
    }
    const host::Ref pattern(arms[*chosen]);
    const int code = tcl9::Tcl_EvalObjEx(interp, arms[*chosen + 1], 0);
    if (code == TCL_ERROR) {
        tcl9::Tcl_AppendObjToErrorInfo(interp, tcl9::Tcl_ObjPrintf("\n    (\"%.50s\" arm line %d)",
                                                                   host::text(pattern).data(),
                                                                   tcl9::Tcl_GetErrorLine(interp)));
    }
    return code;
}

int readOctal(void*, Tcl_Interp* interp, int count, Tcl_Obj* const* words) noexcept {
    return count == 2 ? answer(interp, withOctalRead(words[1]))
                      : host::failUsage(interp, {words, 1}, "value");
}

Tcl_Command commandNamed(Tcl_Interp* interp, const char* name, Tcl_ObjCmdProc* procedure) {
    Tcl_Command command = tcl9::Tcl_FindCommand(interp, name, nullptr, TCL_GLOBAL_ONLY);
    return command != nullptr
               ? command
               : tcl9::Tcl_CreateObjCommand(interp, name, procedure, nullptr, nullptr);
}

/// `string bytelength`. 8.6 stores a character above U+FFFF in 6 bytes.
int byteLength(Tcl_Interp* interp, Words words) {
    if (words.size() != 3) {
        return host::fail(interp, "wrong # args: should be \"string bytelength string\"",
                          {"TCL", "WRONGARGS"});
    }
    const std::string_view text = host::text(words[2]);
    const std::size_t pairs = impl32::count<char16_t>(text) - impl32::count<char32_t>(text);
    return answer(interp,
                  tcl9::Tcl_NewWideIntObj(std::ssize(text) + 2 * static_cast<Tcl_WideInt>(pairs)));
}

int ensemble(const Original& original, Tcl_Interp* interp, Words words) {
    const std::string_view command = original.name();
    if (words.size() > 1 && command == "string" && abbreviates(words[1], "bytelength", 1)) {
        return byteLength(interp, words);
    }
    Arguments arguments(words);
    if (const auto meaning =
            meaningOfAbbreviation(command, words.size() > 1 ? host::text(words[1]) : "");
        !meaning.empty()) {
        arguments.set(1, meaning);
    }
    return arguments.passTo(original, interp);
}

/// `info vars`. In a namespace, 8.6 lists the global variables too.
int listVariables(const Original& original, Tcl_Interp* interp, Words words) {
    const tcl9::CallFrame& level = *host::framesOf(interp).varFramePtr;
    const std::string_view pattern = words.size() == 2 ? host::text(words[1]) : "*";
    const int code = original(interp, words);
    if (code != TCL_OK || host::isProcedureFrame(level) || level.nsPtr->parentPtr == nullptr ||
        pattern.find("::") != std::string_view::npos) {
        return code;
    }
    const host::Ref own(host::result(interp));
    Tcl_Obj* all = host::newList(host::elementsOf(own));
    const host::Ref globals = host::builtIn::infoGlobals->ask(interp, {pattern});
    for (Tcl_Obj* name : host::elementsOf(globals)) {
        if (std::ranges::count(host::elementsOf(own), host::text(name), host::text) == 0) {
            tcl9::Tcl_ListObjAppendElement(nullptr, all, name);
        }
    }
    return answer(interp, all);
}

} // namespace

int resolveRemovedCommand(Tcl_Interp* interp, const char* name, Tcl_Namespace* context, int flags,
                          Tcl_Command* command) {
    // This is set while the resolver asks Tcl whether a script has made a `case` of its own.
    static thread_local bool isAsking = false;
    if (name[0] == 't' && std::strcmp(name, octalCommand) == 0) {
        *command = commandNamed(interp, "::tclshim::internal::octal", readOctal);
    } else if (std::strcmp(name + (name[0] == ':' && name[1] == ':' ? 2 : 0), "case") == 0 &&
               !isAsking && (flags & TCL_NAMESPACE_ONLY) == 0 && isCallerOld(interp)) {
        isAsking = true;
        const bool exists =
            tcl9::Tcl_FindCommand(interp, name, context, flags & ~TCL_LEAVE_ERR_MSG) != nullptr;
        isAsking = false;
        *command =
            exists ? nullptr : commandNamed(interp, "::tclshim::internal::case", caseCommand);
    } else {
        return TCL_CONTINUE;
    }
    return *command != nullptr ? TCL_OK : TCL_CONTINUE;
}

void serveRemovedForms(Tcl_Interp* interp) {
    serve<"array", ensemble>(interp);
    serve<"dict", ensemble>(interp);
    serve<"file", ensemble>(interp);
    serve<"info", ensemble>(interp);
    serve<"string", ensemble>(interp);
    serve<"tcl::info::vars", listVariables>(interp);
}

} // namespace tclshim::dialect
