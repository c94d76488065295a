// Intercepting a command of the host: a handler of tclshim's runs in its place, and may call the
// original command. host::intercept is the only way in which tclshim does that.
#pragma once

#include "host/host.hpp"

namespace tclshim::host {

/// The command that a handler has replaced, or one of Tcl's built-in commands. It may be empty.
class Original {
public:
    Original() = default;
    explicit Original(Tcl_ObjCmdProc* objProc) : objProc_(objProc) {}
    explicit Original(tcl9::Tcl_ObjCmdProc2* objProc2) : objProc2_(objProc2) {}
    explicit Original(Tcl_Command token) : token_(token) {}

    /// The C procedure of one of Tcl's built-in commands, on either host, even if a script has
    /// replaced the command. Throws std::runtime_error if this Tcl has none.
    static Original builtIn(Tcl_Interp* interp, const char* name);

    /// Runs the command. With Needs::yielding, the command is only scheduled in Tcl's non-recursive
    /// engine: the handler must return this result at once, and use Tcl_NRAddCallback for any work
    /// that follows the command.
    int operator()(Tcl_Interp* interp, Words words) const;

    /// The same, but holds a reference to each word until the command has ended.
    int withNewWords(Tcl_Interp* interp, std::initializer_list<Tcl_Obj*> words) const;

    /// On Tcl 9, creates another command with the same C procedure. Not with Needs::yielding.
    void copyAs(Tcl_Interp* interp, const char* name) const;

    /// The address of the C procedure. It is null with Needs::yielding.
    void* procedure() const {
        return objProc_ != nullptr ? reinterpret_cast<void*>(objProc_)
                                   : reinterpret_cast<void*>(objProc2_);
    }

private:
    // At most one of these is set.
    Tcl_ObjCmdProc* objProc_ = nullptr;
    tcl9::Tcl_ObjCmdProc2* objProc2_ = nullptr;
    Tcl_Command token_ = nullptr;
};

/// Runs in place of a command. With Needs::yielding, `original` lasts as long as the interpreter.
using Handler = int(const Original& original, Tcl_Interp* interp, Words words);

/// What a caller of intercept needs. By default only the command's C procedure is replaced. That
/// keeps the command's compiler and all byte code, but the command can no longer yield, and it must
/// be a plain C command: one with no client data, like those that are built into Tcl.
struct Needs {
    /// The original must stay able to yield in a coroutine. It is hidden as tclshim:NAME, and a new
    /// command takes its name. Any global command will do, even a proc, but moving a command that
    /// has a compiler discards all byte code.
    bool yielding = false;

    /// With `yielding`: `interp hidden` must not list the original, so it is renamed to
    /// ::tclshim::internal::NAME instead. There it would survive Tcl_MakeSafe, so this suits only
    /// a command that safe interpreters have too. It must be a plain C command, because a proc
    /// depends on its namespace.
    bool unlisted = false;

    /// Without `yielding`: only this built-in command will do. It is found even if it is hidden, or
    /// has been renamed within the global namespace, as by a script that wraps it.
    const Original* builtIn = nullptr;
};

namespace detail {

/// A handler, and the two types of command procedure that call it.
struct Entries {
    Handler* handler;
    Tcl_ObjCmdProc* objProc;
    tcl9::Tcl_ObjCmdProc2* objProc2;
};

/// The client data is the address of the procedure that this one has replaced.
template <Handler* handler, typename Count>
int enter(void* original, Tcl_Interp* interp, Count count, Tcl_Obj* const* words) noexcept {
    using Procedure = int(void*, Tcl_Interp*, Count, Tcl_Obj* const*);
    return handler(Original(reinterpret_cast<Procedure*>(original)), interp, Words(words, count));
}

void intercept(Tcl_Interp* interp, const char* name, Entries entries, Needs needs);

} // namespace detail

/// On Tcl 9, makes `handler` run in place of a command, whose name is relative to the global
/// namespace. It does nothing if there is no such command, or if the command does not fit `needs`.
template <Handler* handler>
void intercept(Tcl_Interp* interp, const char* name, Needs needs = {}) {
    detail::intercept(
        interp, name,
        {handler, detail::enter<handler, int>, detail::enter<handler, tcl9::Tcl_Size>}, needs);
}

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
