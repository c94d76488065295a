// The means by which the files of this folder serve a command. commands.hpp has the overview.
#pragma once

#include "dialect/provenance/running_code.hpp"
#include "dialect/reading/words.hpp"
#include "host/interception.hpp"

#include <algorithm>

namespace tclshim::dialect {

using host::Original;
using host::Words;

// One for each file of this folder.
void serveBytes(Tcl_Interp* interp);
void serveChannels(Tcl_Interp* interp);
void serveDefinitions(Tcl_Interp* interp);
void serveExpressions(Tcl_Interp* interp);
void serveFiles(Tcl_Interp* interp);
void serveNumbers(Tcl_Interp* interp);
void serveRemovedForms(Tcl_Interp* interp);
void serveStrings(Tcl_Interp* interp);
void serveSubst(Tcl_Interp* interp);
void serveTraces(Tcl_Interp* interp);

/// The words of a running command, some of which a handler may replace before it calls Tcl's own.
class Arguments {
public:
    explicit Arguments(Words words) : words_(words) {}
    Arguments(const Arguments&) = delete;
    Arguments& operator=(const Arguments&) = delete;

    Tcl_Obj* operator[](std::size_t at) const { return words_[at]; }
    operator Words() const { return words_; }

    void set(std::size_t at, Tcl_Obj* word) {
        if (word != words_[at]) {
            splice(at, 1, {&word, 1});
        }
    }
    void set(std::size_t at, std::string_view word) { set(at, host::newString(word)); }
    /// Puts `words` in place of `count` words.
    void splice(std::size_t at, std::size_t count, Words words);

    int passTo(const Original& original, Tcl_Interp* interp) const {
        return list_ ? original.withNewWords(interp, words_) : original(interp, words_);
    }

private:
    Words words_;
    host::Ref list_; ///< Holds the words once one has changed.
};

/// A command that Tcl is about to compile. For a subcommand, the words start with that.
struct Compilation {
    /// Whether the script may be old. This takes longer than a look at the words.
    bool isOld() const { return environment == patched || mayCompileOldCode(interp, *environment); }
    /// Compiles it as Tcl would.
    int inPlace() const { return original.compiler()(interp, parse, command, environment); }
    /// Compiles it as a call of its procedure.
    int asCall() const;

    const Original& original;
    Tcl_Interp* interp;
    tcl9::Tcl_Parse* parse;
    Tcl_Command command;
    tcl9::CompileEnv* environment;

    /// An old script whose text has been changed for now, and so could not be recognised by it.
    static inline thread_local const tcl9::CompileEnv* patched = nullptr;
};

using Compiler = int(const Compilation&);

/// A Compiler that makes a call in old code, if `differs` is true of the words.
template <bool differs(std::span<const Word>)>
int callIf(const Compilation& compilation) {
    return compilation.isOld() && differs(wordsOf(*compilation.parse)) ? compilation.asCall()
                                                                       : compilation.inPlace();
}

/// For callIf. A command with a wrong number of words is left to Tcl, which words the error.
template <std::size_t fewest, std::size_t most = fewest>
bool hasWords(std::span<const Word> words) {
    return words.size() >= fewest && words.size() <= most;
}

/// The name of a command as an argument of a template.
template <std::size_t size>
struct Name {
    constexpr Name(const char (&name)[size]) { std::copy_n(name, size, text); }
    char text[size]{};
};

template <Name name>
inline host::PerLife<Original> originalOf;

/// A safe interpreter lacks many subcommands, and a search for each under other names would be
/// slow.
bool isMissingSubcommand(Tcl_Interp* interp, const char* name);

/// Fills in `original` if that has not been done in this life. Returns false if this Tcl has no
/// such command.
bool findOriginal(Tcl_Interp* interp, const char* name, Original& original);

template <host::Handler* handler>
int forOldCode(const Original& original, Tcl_Interp* interp, Words words) {
    return isCallerOld(interp) ? handler(original, interp, words) : original(interp, words);
}

/// Makes `handler` run in place of a built-in command, for every caller.
template <Name name, host::Handler* handler, Compiler* compiler = nullptr>
void serveAll(Tcl_Interp* interp) {
    tcl9::CompileProc* compile = nullptr;
    if constexpr (!std::is_same_v<std::integral_constant<Compiler*, compiler>,
                                  std::integral_constant<Compiler*, nullptr>>) {
        compile = [](Tcl_Interp* in, tcl9::Tcl_Parse* parse, Tcl_Command command,
                     tcl9::CompileEnv* environment) noexcept {
            return compiler({*originalOf<name>, in, parse, command, environment});
        };
    }
    if (!isMissingSubcommand(interp, name.text) &&
        findOriginal(interp, name.text, *originalOf<name>)) {
        host::intercept<handler, originalOf<name>>(interp, compile);
    }
}

/// Makes `handler` run in place of a built-in command when its caller is old.
template <Name name, host::Handler* handler, Compiler* compiler = nullptr>
void serve(Tcl_Interp* interp) {
    serveAll<name, forOldCode<handler>, compiler>(interp);
}

/// Whether the word is `option`, or an abbreviation of it with at least `shortest` characters.
inline bool abbreviates(Tcl_Obj* word, std::string_view option, std::size_t shortest) {
    return host::text(word).size() >= shortest && option.starts_with(host::text(word));
}

/// Sets the interpreter's result, and returns TCL_OK.
inline int answer(Tcl_Interp* interp, Tcl_Obj* result) {
    tcl9::Tcl_SetObjResult(interp, result);
    return TCL_OK;
}

} // namespace tclshim::dialect
