// Replacing the C procedure of a command in place, on any host.
//
// A Tcl_CmdInfo of Tcl 9 has two procedures, objProc and objProc2, which differ in the type of
// their word count. One is the command's own and the other only wraps it. Tcl's built-in commands
// own an objProc in 9.0, and an objProc2 from 9.1 on.
#pragma once

#include "host/host.hpp"

namespace tclshim::host {

/// Whether the command's own procedure is its objProc2, so that setting objProc has no effect.
inline bool ownsObjProc2(const tcl9::Tcl_CmdInfo& info) {
    constexpr int madeByCreateObjCommand = 1;
    constexpr int madeByCreateObjCommand2 = 2;
    return info.isNativeObjectProc == madeByCreateObjCommand2 ||
           (info.isNativeObjectProc != madeByCreateObjCommand &&
            host::state.version >= abi::Version::tcl91);
}

/// A command's own C procedure, of either type, which takes no client data. It may be empty.
class Procedure {
public:
    using Words = std::span<Tcl_Obj* const>;

    Procedure() = default;
    explicit Procedure(Tcl_ObjCmdProc* objProc) : objProc_(objProc) {}
    explicit Procedure(tcl9::Tcl_ObjCmdProc2* objProc2) : objProc2_(objProc2) {}

    /// Empty unless the command exists, is written in C and has no client data, as Tcl's own do.
    static Procedure of(Tcl_Interp* interp, const char* name);

    int operator()(Tcl_Interp* interp, Words words) const;

    /// On Tcl 9, makes one more command that has this procedure.
    void createCommand(Tcl_Interp* interp, const char* name) const;

    void* address() const {
        return objProc_ != nullptr ? reinterpret_cast<void*>(objProc_)
                                   : reinterpret_cast<void*>(objProc2_);
    }
    explicit operator bool() const { return address() != nullptr; }
    bool operator==(const Procedure&) const = default;

private:
    Tcl_ObjCmdProc* objProc_ = nullptr;
    tcl9::Tcl_ObjCmdProc2* objProc2_ = nullptr;
};

/// Runs in place of a command's procedure, and may call it.
using Replacement = int(Procedure original, Tcl_Interp* interp, Procedure::Words words);

/// A replacement in both of Tcl's forms. Its client data is the procedure that it has replaced.
struct Interceptor {
    Tcl_ObjCmdProc* objProc;
    tcl9::Tcl_ObjCmdProc2* objProc2;
};

template <Replacement* replacement, typename Count>
int enterReplacement(void* original, Tcl_Interp* interp, Count count,
                     Tcl_Obj* const* words) noexcept {
    using Original = int(void*, Tcl_Interp*, Count, Tcl_Obj* const*);
    return replacement(Procedure(reinterpret_cast<Original*>(original)), interp,
                       Procedure::Words(words, count));
}

template <Replacement* replacement>
inline constexpr Interceptor interceptorFor{enterReplacement<replacement, int>,
                                            enterReplacement<replacement, tcl9::Tcl_Size>};

/// On Tcl 9, puts the interceptor in place of a command's procedure, and says whether the command
/// now has it. Only a command with no client data is changed, and if `expected` is not empty, only
/// one with that procedure. The command keeps its compiler, but can no longer yield.
bool intercept(Tcl_Interp* interp, const char* name, Interceptor interceptor,
               Procedure expected = {});

} // namespace tclshim::host
