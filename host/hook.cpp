#include "host/hook.hpp"

#include <string>
#include <vector>

namespace tclshim::host {

void Hook::install(Tcl_Interp* interp, const char* name, Handler* handler) {
    Tcl_Command original = tcl9::Tcl_FindCommand(interp, name, nullptr, TCL_GLOBAL_ONLY);
    if (original == nullptr) {
        return;
    }
    // The original is hidden rather than renamed, or it would outlive Tcl_MakeSafe in plain view.
    // The hook lives as long as the interpreter, since either command may be deleted first.
    const std::string hiddenName = std::string("tclshim:") + name;
    const std::string fullName = std::string("::") + name;
    auto* hook = new Hook(original, handler);
    tcl9::Tcl_CallWhenDeleted(
        interp, [](void* data, Tcl_Interp*) { delete static_cast<Hook*>(data); }, hook);
    tcl9::Tcl_TraceCommand(
        interp, fullName.c_str(), TCL_TRACE_DELETE,
        [](void* data, Tcl_Interp*, const char*, const char*, int) {
            static_cast<Hook*>(data)->original_ = nullptr;
        },
        hook);
    if (tcl9::Tcl_HideCommand(interp, fullName.c_str(), hiddenName.c_str()) != TCL_OK) {
        return;
    }
    const auto runRecursively = [](void* data, Tcl_Interp* in, int count, Tcl_Obj* const* words) {
        return tcl9::Tcl_NRCallObjProc(in, run, data, count, words);
    };
    tcl9::Tcl_NRCreateCommand(interp, fullName.c_str(), runRecursively, run, hook, nullptr);
}

int Hook::run(void* data, Tcl_Interp* interp, int count, Tcl_Obj* const* words) noexcept {
    const auto& hook = *static_cast<const Hook*>(data);
    const Words all(words, count);
    return tcl9::Tcl_IsSafe(interp) ? hook.forward(interp, all) : hook.handler_(hook, interp, all);
}

int Hook::forward(Tcl_Interp* interp, Words words) const {
    if (original_ == nullptr) {
        return host::fail(interp, "tclshim: Tcl's own \"" + std::string(host::text(words[0])) +
                                      "\" command has been deleted");
    }
    return tcl9::Tcl_NRCmdSwap(interp, original_, std::ssize(words), words.data(), 0);
}

int Hook::forward(Tcl_Interp* interp, std::initializer_list<Tcl_Obj*> words) const {
    auto* kept = new std::vector<Tcl_Obj*>(words);
    for (Tcl_Obj* word : words) {
        host::retain(word);
    }
    const auto release = [](void** data, Tcl_Interp*, int code) {
        auto* held = static_cast<std::vector<Tcl_Obj*>*>(data[0]);
        for (Tcl_Obj* word : *held) {
            host::discard(word);
        }
        delete held;
        return code;
    };
    tcl9::Tcl_NRAddCallback(interp, release, kept, nullptr, nullptr, nullptr);
    return forward(interp, Words(*kept));
}

} // namespace tclshim::host
