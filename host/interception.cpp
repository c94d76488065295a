#include "host/interception.hpp"

#include "host/lists.hpp"

#include <stdexcept>
#include <string>
#include <vector>

#include <dlfcn.h>

namespace tclshim::host {
namespace {

/// The command's own procedure. It is empty if the command has client data.
Original plainCommandIn(const tcl9::Tcl_CmdInfo& info) {
    if (ownsObjProc2(info)) {
        return info.objClientData2 == nullptr ? Original(info.objProc2) : Original();
    }
    return info.objClientData == nullptr ? Original(info.objProc) : Original();
}

/// The same by name, on either host. It is also empty if there is no such command.
Original plainCommandNamed(Tcl_Interp* interp, const char* name) {
    if (isTcl9()) {
        tcl9::Tcl_CmdInfo info{};
        return tcl9::Tcl_GetCommandInfo(interp, name, &info) ? plainCommandIn(info) : Original();
    }
    Tcl_CmdInfo info{};
    const bool isPlain =
        tcl86::Tcl_GetCommandInfo(interp, name, &info) && info.objClientData == nullptr;
    return isPlain ? Original(info.objProc) : Original();
}

/// Whether the address is in the same library or program as the host's stubs table.
bool isInHost(const void* address) {
    Dl_info file{};
    Dl_info hostFile{};
    return dladdr(address, &file) != 0 && dladdr(state.table, &hostFile) != 0 &&
           file.dli_fbase == hostFile.dli_fbase;
}

std::string qualified(const char* name) {
    return std::string("::") + name;
}

/// Replaces the procedure of a plain C command, if it is `expected` or that is null. Returns
/// whether the command now runs the handler, which an earlier call may have arranged.
bool replaceProcedure(Tcl_Interp* interp, const char* name, detail::Entries entries,
                      const Original* expected) {
    tcl9::Tcl_CmdInfo info{};
    if (!tcl9::Tcl_GetCommandInfo(interp, name, &info)) {
        return false;
    }
    void* const original = plainCommandIn(info).procedure();
    if (original == nullptr || (expected != nullptr && original != expected->procedure())) {
        return info.objProc == entries.objProc || info.objProc2 == entries.objProc2;
    }
    if (ownsObjProc2(info)) {
        info.objProc2 = entries.objProc2;
        info.objClientData2 = original;
    } else {
        info.objProc = entries.objProc;
        info.objClientData = original;
    }
    return tcl9::Tcl_SetCommandInfo(interp, name, &info) != 0;
}

/// Replaces the procedure of a built-in command that is hidden, or has another global name.
void replaceMovedProcedure(Tcl_Interp* interp, const char* name, detail::Entries entries,
                           const Original& builtIn) {
    Tcl_InterpState saved = tcl9::Tcl_SaveInterpState(interp, TCL_OK);
    constexpr const char* exposed = "tclshim exposed";
    if (tcl9::Tcl_ExposeCommand(interp, name, exposed) == TCL_OK) {
        replaceProcedure(interp, qualified(exposed).c_str(), entries, &builtIn);
        tcl9::Tcl_HideCommand(interp, exposed, name);
    } else if (invoke(interp, {"::tcl::info::commands", "::*"}) == TCL_OK) {
        const Ref names(result(interp));
        for (Tcl_Obj* other : elementsOf(names)) {
            replaceProcedure(interp, text(other).data(), entries, &builtIn);
        }
    }
    tcl9::Tcl_RestoreInterpState(interp, saved);
}

/// The client data of a command that has taken the name of the original. It lasts as long as the
/// interpreter, since either of the two commands may be deleted first.
struct Front {
    Original original;
    Handler* handler;
};

int runFront(void* data, Tcl_Interp* interp, int count, Tcl_Obj* const* words) noexcept {
    const auto& front = *static_cast<const Front*>(data);
    return front.handler(front.original, interp, Words(words, count));
}

int runFrontRecursively(void* data, Tcl_Interp* interp, int count, Tcl_Obj* const* words) {
    return tcl9::Tcl_NRCallObjProc(interp, runFront, data, count, words);
}

/// Tcl_SetCommandInfo drops a command's non-recursive procedure, and no public function reads or
/// sets that. So a command that must yield is kept whole under another name, behind a new one.
void putInFront(Tcl_Interp* interp, const char* name, Handler* handler, bool isUnlisted) {
    const std::string fullName = qualified(name);
    Tcl_Command token = tcl9::Tcl_FindCommand(interp, fullName.c_str(), nullptr, 0);
    if (token == nullptr ||
        (isUnlisted && plainCommandNamed(interp, fullName.c_str()).procedure() == nullptr)) {
        return;
    }
    auto* front = new Front{Original(token), handler};
    tcl9::Tcl_CallWhenDeleted(
        interp, [](void* data, Tcl_Interp*) { delete static_cast<Front*>(data); }, front);
    tcl9::Tcl_TraceCommand(
        interp, fullName.c_str(), TCL_TRACE_DELETE,
        [](void* data, Tcl_Interp*, const char*, const char*, int) {
            static_cast<Front*>(data)->original = {};
        },
        front);
    const std::string newName =
        std::string(isUnlisted ? "::tclshim::internal::" : "tclshim:") + name;
    const int code = isUnlisted ? tcl9::TclRenameCommand(interp, fullName.c_str(), newName.c_str())
                                : tcl9::Tcl_HideCommand(interp, fullName.c_str(), newName.c_str());
    if (code == TCL_OK) {
        tcl9::Tcl_NRCreateCommand(interp, fullName.c_str(), runFrontRecursively, runFront, front,
                                  nullptr);
    }
}

} // namespace

Original Original::builtIn(Tcl_Interp* interp, const char* name) {
    Original command = plainCommandNamed(interp, qualified(name).c_str());
    if (!isInHost(command.procedure())) {
        Tcl_Interp* untouched = common::Tcl_CreateInterp();
        command = plainCommandNamed(untouched, name);
        Tcl_DeleteInterp(untouched);
    }
    if (command.procedure() == nullptr) {
        throw std::runtime_error("its \"" + std::string(name) +
                                 "\" is not the plain C command that tclshim expects");
    }
    return command;
}

int Original::operator()(Tcl_Interp* interp, Words words) const {
    if (objProc_ != nullptr) {
        return objProc_(nullptr, interp, static_cast<int>(words.size()), words.data());
    }
    if (objProc2_ != nullptr) {
        return objProc2_(nullptr, interp, std::ssize(words), words.data());
    }
    if (token_ != nullptr) {
        return tcl9::Tcl_NRCmdSwap(interp, token_, std::ssize(words), words.data(), 0);
    }
    return fail(interp, "tclshim: Tcl's own \"" + std::string(text(words[0])) +
                            "\" command has been deleted");
}

int Original::withNewWords(Tcl_Interp* interp, std::initializer_list<Tcl_Obj*> words) const {
    if (token_ == nullptr) {
        const Ref owner(newList(words));
        return (*this)(interp, words);
    }
    auto* kept = new std::vector<Tcl_Obj*>(words);
    for (Tcl_Obj* word : words) {
        retain(word);
    }
    const auto releaseWords = [](void** data, Tcl_Interp*, int code) {
        auto* held = static_cast<std::vector<Tcl_Obj*>*>(data[0]);
        for (Tcl_Obj* word : *held) {
            discard(word);
        }
        delete held;
        return code;
    };
    tcl9::Tcl_NRAddCallback(interp, releaseWords, kept, nullptr, nullptr, nullptr);
    return (*this)(interp, *kept);
}

void Original::copyAs(Tcl_Interp* interp, const char* name) const {
    if (objProc_ != nullptr) {
        tcl9::Tcl_CreateObjCommand(interp, name, objProc_, nullptr, nullptr);
    } else {
        tcl9::Tcl_CreateObjCommand2(interp, name, objProc2_, nullptr, nullptr);
    }
}

void detail::intercept(Tcl_Interp* interp, const char* name, Entries entries, Needs needs) {
    if (needs.yielding) {
        putInFront(interp, name, entries.handler, needs.unlisted);
    } else if (!replaceProcedure(interp, qualified(name).c_str(), entries, needs.builtIn) &&
               needs.builtIn != nullptr) {
        replaceMovedProcedure(interp, name, entries, *needs.builtIn);
    }
}

} // namespace tclshim::host
