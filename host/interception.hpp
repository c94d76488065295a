// Calling and intercepting the commands that are built into Tcl.
//
// To "intercept" a command is to have a handler of tclshim's run in place of its C procedure. The
// command itself stays: its name, traces, client data and ability to yield, and whether it is
// hidden. So a script cannot tell, and may rename, wrap or trace the command before or afterwards.
#pragma once

#include "abi/frames9.hpp"
#include "host/host.hpp"
#include "host/lifetime.hpp"

#include <string>

namespace tclshim::host {

/// The C procedures of one of Tcl's built-in commands. Calling them runs no trace, and does not
/// depend on what a script has done to the command.
class Original {
public:
    /// Finds them on either host, even if a script has replaced the command. The name is relative
    /// to the global namespace, and must stay valid. Throws std::runtime_error if this Tcl has no
    /// such command.
    static Original builtIn(Tcl_Interp* interp, const char* name);

    /// On Tcl 9, takes them from the command that has this name now, whoever made it. They are null
    /// if there is none.
    static Original named(Tcl_Interp* interp, const char* name);

    /// Runs the command. A command that can yield, such as `source`, may only schedule its work in
    /// Tcl's non-recursive engine. So its handler must return this result at once, and use
    /// Tcl_NRAddCallback for whatever follows the command.
    int operator()(Tcl_Interp* interp, Words words) const {
        void* const procedure = nrProcedure_ != nullptr ? nrProcedure_ : procedure_;
        if (state.version >= abi::Version::tcl91) {
            return reinterpret_cast<tcl9::Tcl_ObjCmdProc2*>(procedure)(
                clientData_, interp, std::ssize(words), words.data());
        }
        return reinterpret_cast<Tcl_ObjCmdProc*>(procedure)(
            clientData_, interp, static_cast<int>(words.size()), words.data());
    }

    /// The same, but holds a reference to each word until the command has ended.
    int withNewWords(Tcl_Interp* interp, Words words) const;
    int withNewWords(Tcl_Interp* interp, std::initializer_list<Tcl_Obj*> words) const {
        return withNewWords(interp, Words(words));
    }

    /// On Tcl 9, runs a form of the command that evaluates no script, and leaves the interpreter's
    /// result and error state alone. Gives the command's result, which is null if it failed.
    Ref ask(Tcl_Interp* interp, std::initializer_list<std::string_view> arguments = {}) const;

    /// On Tcl 9, creates another command with the same C procedure.
    void copyAs(Tcl_Interp* interp, const char* name) const;

    /// The same procedures, to be called with this client data.
    Original withClientData(void* data) const {
        Original copy = *this;
        copy.clientData_ = data;
        return copy;
    }

    const char* name() const { return name_; }
    void* procedure() const { return procedure_; }
    bool canYield() const { return nrProcedure_ != nullptr; }
    /// Null if Tcl does not compile the command.
    tcl9::CompileProc* compiler() const { return compiler_; }

private:
    const char* name_ = nullptr;
    void* procedure_ = nullptr;
    void* nrProcedure_ = nullptr; ///< Null unless the command can yield.
    void* clientData_ = nullptr;
    tcl9::CompileProc* compiler_ = nullptr;
};

/// Runs in place of a command's procedure.
using Handler = int(const Original& original, Tcl_Interp* interp, Words words);

/// On Tcl 9, runs the command procedure `procedure` to its end, with all the work that it schedules
/// in Tcl's non-recursive engine.
int runToEnd(tcl9::Tcl_ObjCmdProc2* procedure, void* data, Tcl_Interp* interp, Words words);

namespace detail {

/// The two procedures that lead to a handler. Their word count is an int in Tcl 9.0, and a Tcl_Size
/// from 9.1 on.
template <Handler* handler, PerLife<Original>& command, typename Count>
struct Entries {
    static int schedule(void* data, Tcl_Interp* interp, Count count,
                        Tcl_Obj* const* words) noexcept {
        return handler(command->withClientData(data), interp, Words(words, count));
    }
    static int run(void* data, Tcl_Interp* interp, Count count, Tcl_Obj* const* words) noexcept {
        return runToEnd(Entries<handler, command, tcl9::Tcl_Size>::schedule, data, interp,
                        Words(words, count));
    }
};

void intercept(Tcl_Interp* interp, const Original& command, void* schedule, void* run,
               tcl9::CompileProc* compiler);

} // namespace detail

/// On Tcl 9, makes `handler` run in place of a built-in command, wherever a script has renamed or
/// hidden it. It does nothing if the command is intercepted already, has been deleted, or has got
/// another procedure from an extension. `compiler`, if it is given, likewise runs in place of the
/// procedure that compiles the command.
template <Handler* handler, PerLife<Original>& command>
void intercept(Tcl_Interp* interp, tcl9::CompileProc* compiler = nullptr) {
    const auto install = [=]<typename Entries>(Entries) {
        detail::intercept(interp, *command, reinterpret_cast<void*>(Entries::schedule),
                          reinterpret_cast<void*>(Entries::run), compiler);
    };
    if (state.version >= abi::Version::tcl91) {
        install(detail::Entries<handler, command, tcl9::Tcl_Size>{});
    } else {
        install(detail::Entries<handler, command, int>{});
    }
}

/// On Tcl 9, the client data of a command. For a procedure, that is its Proc. It is null if the
/// command is.
const void* clientDataOf(Tcl_Command command);

/// Says why commands cannot be intercepted in this Tcl 9. It is empty if they can.
std::string findFaultInInterception(Tcl_Interp* interp);

/// Whether the second word is `name`, or an abbreviation of it with at least `shortest` characters.
inline bool isSubcommand(Words words, std::string_view name, std::size_t shortest) {
    const std::string_view word = text(words[1]);
    return word.size() >= shortest && name.starts_with(word);
}

/// Whether a command's own procedure is its objProc2, so that setting its objProc has no effect.
///
/// A Tcl_CmdInfo of Tcl 9 has both, and they differ in the type of their word count. One is the
/// command's own and the other only wraps it. Tcl's built-in commands own an objProc in 9.0, and an
/// objProc2 from 9.1 on.
inline bool ownsObjProc2(const tcl9::Tcl_CmdInfo& info) {
    constexpr int madeByCreateObjCommand = 1;
    constexpr int madeByCreateObjCommand2 = 2;
    return info.isNativeObjectProc == madeByCreateObjCommand2 ||
           (info.isNativeObjectProc != madeByCreateObjCommand &&
            state.version >= abi::Version::tcl91);
}

} // namespace tclshim::host
