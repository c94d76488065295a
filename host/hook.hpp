// Puts a command in front of one of Tcl's own, which must stay able to yield.
#pragma once

#include "host/host.hpp"

namespace tclshim::host {

using Words = std::span<Tcl_Obj* const>;

/// Tcl accepts any abbreviation of a subcommand that is at least `shortest` long.
inline bool isSubcommand(Words words, std::string_view name, std::size_t shortest) {
    const std::string_view word = host::text(words[1]);
    return word.size() >= shortest && name.starts_with(word);
}

/// Runs a script at the global level.
inline int evaluate(Tcl_Interp* interp, std::string_view script) {
    return tcl9::Tcl_EvalEx(interp, script.data(), std::ssize(script), TCL_EVAL_GLOBAL);
}

class Hook {
public:
    /// It runs in Tcl's non-recursive engine.
    using Handler = int(const Hook& hook, Tcl_Interp* interp, Words words);

    /// Does nothing if there is no such command.
    static void install(Tcl_Interp* interp, const char* name, Handler* handler);

    /// Has the engine run the original command once the caller returns.
    int forward(Tcl_Interp* interp, Words words) const;

    /// The same for words that nothing else keeps alive.
    int forward(Tcl_Interp* interp, std::initializer_list<Tcl_Obj*> words) const;

private:
    Hook(Tcl_Command original, Handler* handler) : original_(original), handler_(handler) {}

    static int run(void* data, Tcl_Interp* interp, int count, Tcl_Obj* const* words) noexcept;

    Tcl_Command original_;
    Handler* handler_;
};

} // namespace tclshim::host
