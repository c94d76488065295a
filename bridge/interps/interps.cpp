// Parent and child interpreters, aliases, and safe interpreters.

#include "bridge/adapters.hpp"
#include "bridge/interps/legacy_result.hpp"
#include "bridge/text.hpp"
#include "bridge/values/strings.hpp"

namespace tclshim::bridge {
namespace {

constexpr int safeFlag = 0x80;

/// Finds which int of an interpreter holds its flags. The struct is private, so this asks
/// Tcl_IsSafe about a block of zeros with the safe flag set in each int in turn. Returns the index
/// of that int, or 0 if there is none; the flags are never first.
std::size_t findFlagsWord() {
    std::array<int, 512> blank{};
    for (std::size_t word = 0; word < blank.size(); ++word) {
        blank[word] = safeFlag;
        if (host::Tcl_IsSafe(reinterpret_cast<Tcl_Interp*>(blank.data()))) {
            return word;
        }
        blank[word] = 0;
    }
    return 0;
}

/// Makes interp->result usable before an extension is handed the interpreter. In an interpreter
/// that a script made, that field is null until the bridge first sets it.
Tcl_Interp* withField(Tcl_Interp* interp) {
    if (interp != nullptr && reinterpret_cast<abi::InterpHeader*>(interp)->result == nullptr) {
        legacy_result::reset(interp);
    }
    return interp;
}

} // namespace

Tcl_Interp* Tcl_GetSlave(Tcl_Interp* parent, const char* path) {
    return withField(tcl9::Tcl_GetChild(parent, Joined(path)));
}

Tcl_Interp* Tcl_GetMaster(Tcl_Interp* child) {
    return withField(tcl9::Tcl_GetParent(child));
}

int Tcl_MakeSafe(Tcl_Interp* interp) {
    static const std::size_t flagsWord = findFlagsWord();
    if (flagsWord == 0) {
        host::panic("Tcl_MakeSafe cannot mark an interpreter of this Tcl as safe");
    }
    if (host::Tcl_IsSafe(interp)) {
        return TCL_OK;
    }
    tcl9::TclHideUnsafeCommands(interp);
    reinterpret_cast<int*>(interp)[flagsWord] |= safeFlag;

    for (const char* name :
         {"env", "tcl_platform(os)", "tcl_platform(osVersion)", "tcl_platform(machine)",
          "tcl_platform(user)", "tclDefaultLibrary", "tcl_library", "tcl_pkgPath"}) {
        Tcl_UnsetVar(interp, name, TCL_GLOBAL_ONLY);
    }
    for (const int stream : {TCL_STDIN, TCL_STDOUT, TCL_STDERR}) {
        if (Tcl_Channel channel = host::Tcl_GetStdChannel(stream)) {
            host::Tcl_UnregisterChannel(interp, channel);
        }
    }
    return TCL_OK;
}

int Tcl_CreateAlias(Tcl_Interp* interp, const char* name, Tcl_Interp* target, const char* command,
                    int argc, const char* const* argv) {
    const Words words(argc, argv);
    return tcl9::Tcl_CreateAliasObj(interp, Joined(name), target, Joined(command), argc,
                                    words.values().data());
}

int Tcl_GetAliasObj(Tcl_Interp* interp, const char* name, Tcl_Interp** target, const char** command,
                    int* objc, Tcl_Obj*** objv) {
    tcl9::Tcl_Size count = 0;
    const int code = tcl9::Tcl_GetAliasObj(interp, Joined(name), target, command, &count, objv);
    if (code == TCL_OK && target != nullptr) {
        withField(*target);
    }
    if (code == TCL_OK && objc != nullptr) {
        *objc = host::narrow(count, __func__);
    }
    return code;
}

int Tcl_GetAlias(Tcl_Interp* interp, const char* name, Tcl_Interp** target, const char** command,
                 int* argc, const char*** argv) {
    int count = 0;
    Tcl_Obj** words = nullptr;
    if (Tcl_GetAliasObj(interp, name, target, command, &count, &words) != TCL_OK) {
        return TCL_ERROR;
    }
    if (argc != nullptr) {
        *argc = count;
    }
    if (argv != nullptr) {
        *argv = static_cast<const char**>(host::allocate(count * sizeof(char*)));
        for (int i = 0; i < count; ++i) {
            (*argv)[i] = host::text(words[i]).data();
        }
    }
    return TCL_OK;
}

} // namespace tclshim::bridge
